import { expect, test } from 'vitest';
import { checkSurvives, damagedCopy, fuzzInputs } from '../testing/fuzzing';

/** `npm run fuzz` tries many more. */
const SEEDS = 30;

test.each(Object.entries(await fuzzInputs()))('damage is refused or shown: %s', async (_, input) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    await expect(checkSurvives(damagedCopy(input, seed)), `seed ${seed}`).resolves.toBeUndefined();
  }
});
