import type { Figure } from './counted-tree';
import { parseLocalNumber } from './local-numbers';

const SIZE = /^(\d[\d.,]{0,24}) ?(?:([KMGT])i?B?|bytes?)?$/;

/** Reads a size as Apple's memory tools print it: `1,600`, `48 bytes` or `1.50K`. */
export function parseSize(text: string): Figure | null {
  const size = SIZE.exec(text);
  if (!size) return null;
  if (!size[2]) return { value: parseLocalNumber(size[1], null).value, slack: 0 };
  const scale = 1024 ** ('KMGT'.indexOf(size[2]) + 1);
  const { value, slack } = parseLocalNumber(size[1], '.');
  return { value: Math.round(value * scale), slack: slack * scale };
}
