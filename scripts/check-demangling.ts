/** Compares the Swift demangler with the answers in a folder that holds Swift's own two lists of test names. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { demangleSwift, type Form } from '../electron/symbols/swift/demangle';

const LISTS: [Form, string][] = [
  ['full', 'manglings.txt'],
  ['short', 'simplified-manglings.txt'],
];
const CURRENT_PREFIXES = '$s and $S';
const PREFIXES: [string, RegExp][] = [
  [CURRENT_PREFIXES, /^_?\$[sS]/],
  ['_T0', /^_?_T0/],
  ['_Tt', /^_?_Tt/],
  ['macros', /^@__swiftmacro_/],
];
const LEAST_EXACT_SHARE = 0.85;

type Counts = { exact: number; unchanged: number; wrong: number };

/** An answer may start with a tag in braces that is no part of the name. */
function readCases(path: string): { symbol: string; expected: string }[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.split(' ---> '))
    .filter((sides) => sides.length === 2)
    .map(([symbol, answer]) => ({ symbol: symbol.trim(), expected: answer.replace(/^\{[^}]*\} /, '').trim() }));
}

const folder = process.argv.at(2);
if (folder === undefined) {
  console.error('Usage: tsx scripts/check-demangling.ts FOLDER');
  process.exit(2);
}

const table: Record<string, Counts> = {};
for (const [form, file] of LISTS) {
  for (const { symbol, expected } of readCases(join(folder, file))) {
    const actual = demangleSwift(symbol, form) ?? symbol;
    const verdict = actual === expected ? 'exact' : actual === symbol ? 'unchanged' : 'wrong';
    const prefix = PREFIXES.find(([, pattern]) => pattern.test(symbol))?.[0] ?? 'other';
    (table[`${form}, ${prefix}`] ??= { exact: 0, unchanged: 0, wrong: 0 })[verdict]++;
    if (verdict === 'wrong') console.error(`${symbol}\n  expected ${expected}\n  but got  ${actual}`);
  }
}
console.table(table);

const { exact, unchanged, wrong } = table[`full, ${CURRENT_PREFIXES}`];
const isAnyWrong = Object.values(table).some((counts) => counts.wrong > 0);
if (isAnyWrong || exact < LEAST_EXACT_SHARE * (exact + unchanged + wrong)) process.exitCode = 1;
