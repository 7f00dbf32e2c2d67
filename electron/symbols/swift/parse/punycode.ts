import { giveUp } from '../give-up';

/** RFC 3492, but with `_` as the delimiter and A to J for the digits 0 to 9. */
const DIGITS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJ';
const BASE = DIGITS.length;
const [MIN_THRESHOLD, MAX_THRESHOLD, SKEW, FIRST_DAMPING, FIRST_BIAS, FIRST_CODE_POINT] = [1, 26, 38, 700, 72, 128];
const LAST_CODE_POINT = 0x10ffff;

/** ASCII that may not stand in a symbol is moved here, among the surrogates. */
const MOVED_ASCII = 0xd800;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/u;

export function decodePunycode(encoded: string): string {
  const delimiter = encoded.lastIndexOf('_');
  const characters = encoded.slice(0, Math.max(delimiter, 0)).split('');
  let [codePoint, bias, place] = [FIRST_CODE_POINT, FIRST_BIAS, 0];
  let damping = FIRST_DAMPING;

  for (let position = delimiter + 1; position < encoded.length;) {
    let delta = 0;
    for (let weight = 1, level = BASE; ; level += BASE) {
      const digit = position < encoded.length ? DIGITS.indexOf(encoded[position++]) : -1;
      if (digit < 0 || weight > Number.MAX_SAFE_INTEGER) giveUp();
      delta += digit * weight;
      const threshold = Math.min(Math.max(level - bias, MIN_THRESHOLD), MAX_THRESHOLD);
      if (digit < threshold) break;
      weight *= BASE - threshold;
    }
    const places = characters.length + 1;
    bias = adaptedBias(Math.floor(delta / damping), places);
    damping = 2;
    codePoint += Math.floor((place + delta) / places);
    place = (place + delta) % places;
    characters.splice(place++, 0, characterAt(codePoint));
  }
  return characters.join('');
}

function adaptedBias(dampedDelta: number, length: number): number {
  const range = BASE - MIN_THRESHOLD;
  let delta = dampedDelta + Math.floor(dampedDelta / length);
  let bias = 0;
  for (; delta > (range * MAX_THRESHOLD) / 2; bias += BASE) delta = Math.floor(delta / range);
  return bias + Math.floor(((range + 1) * delta) / (delta + SKEW));
}

function characterAt(codePoint: number): string {
  if (codePoint > LAST_CODE_POINT) giveUp();
  const isMovedAscii = codePoint >= MOVED_ASCII && codePoint < MOVED_ASCII + FIRST_CODE_POINT;
  const character = String.fromCodePoint(isMovedAscii ? codePoint - MOVED_ASCII : codePoint);
  return UNPRINTABLE.test(character) ? giveUp() : character;
}
