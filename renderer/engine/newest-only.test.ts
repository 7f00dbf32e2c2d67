import { expect, test, vi } from 'vitest';
import { NewestOnly } from './newest-only';

test('skips all but the newest task that waits, and begins it before it reports the last', async () => {
  const [queue, events] = [new NewestOnly(), []];
  for (const name of ['first', 'skipped', 'newest'])
    queue.run(
      async () => void events.push(`${name} begins`),
      () => events.push(`${name} is done`),
    );
  await vi.waitFor(() => expect(events).toEqual(['first begins', 'newest begins', 'first is done', 'newest is done']));
});
