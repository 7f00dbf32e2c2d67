import { leakFacts } from '../../run/violation-profiles';
import type { Sanitizer } from './sanitizer-report';

const ENTRY = /((?:Direct|Indirect) leak) of (\d+) byte\(s\) in (\d+) object\(s\)/;

/** It knows no types, so the title says only whether another leaked block points to this one. */
export const leakSanitizer: Sanitizer = {
  kind: 'leak',
  cue: 'irect leak of ',
  maxStrayLines: 20,
  alwaysHasSummary: true,

  begin(text) {
    const entry = ENTRY.exec(text);
    if (!entry) return null;
    const [message, title, bytes, instances] = entry;
    const facts = leakFacts(Number(bytes), Number(instances));
    return { title, message, facts, stacks: [{ title: 'Allocated', frames: [] }] };
  },

  extend: (_, text) => /^(?:Objects leaked above:|0x[0-9a-f]+ \(\d+ bytes\))$/.test(text),
};
