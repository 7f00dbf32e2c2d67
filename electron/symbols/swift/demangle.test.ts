import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { demangleSwift, swiftModuleOf } from './demangle';

const PAGER = '$s7Larkpad5PagerC';
const TURN = `${PAGER}4turnyyF`;
const WITNESS = '$s7Larkpad4HomeV7SwiftUI4ViewAadEP4body4BodyQzvgTW';
const EXTENSION = '$sSa7LarkpadSiRszlE3sumSiyF';

const SHORT_NAMES = [
  [`${PAGER}4turn2to_ySi_SbtF`, 'Pager.turn(to:_:)'],
  [`_${TURN}`, 'Pager.turn()'],
  ['$S7Larkpad4drawyySiF', 'draw(_:)'],
  ['_T07Larkpad4drawySi4page_tF', 'draw(page:)'],
  [`${PAGER}5countSivg`, 'Pager.count.getter'],
  [`${PAGER}5countSivWZ`, 'static Pager.count.didset'],
  [`${PAGER}ySSSicig`, 'Pager.subscript.getter'],
  [`${PAGER}5pagesACSi_tcfC`, 'Pager.__allocating_init(pages:)'],
  ['$s7Larkpad4PageVACycfC', 'Page.init()'],
  [`${PAGER}fD`, 'Pager.__deallocating_deinit'],
  [`${TURN}yycfU0_SbyXEfu_`, 'implicit closure #1 in closure #2 in Pager.turn()'],
  [`${TURN}4stepL_yyF`, 'step #1 () in Pager.turn()'],
  [`${TURN}4StepL_V3runyyF`, 'run() in Step #1 in Pager.turn()'],
  [`${PAGER}4turn4_F00LLyyF`, 'Pager.turn()'],
  [`${PAGER}05resetB0yyF`, 'Pager.resetPager()'],
  ['$s7Larkpad007caf_dmayyF', 'café()'],
  [`${PAGER}2eeoiySbAC_ACtFZ`, 'static Pager.== infix(_:_:)'],
  [EXTENSION, 'Array<A>.sum()'],
  [WITNESS, 'protocol witness for View.body.getter in conformance Home'],
  [`${PAGER}4loadyyYaKFTQ1_`, 'Pager.load()'],
  [`${TURN}To`, '@objc Pager.turn()'],
  [`${TURN}yycfU_TA.12`, 'partial apply for closure #1 in Pager.turn()'],
  ['$s7Larkpad4showyyxlFSi_Tg5Tf4d_n', 'specialized show<A>(_:)'],
  ['$sSSIegg_SSIegn_TR', 'thunk for @escaping @callee_guaranteed (@guaranteed String) -> ()'],
  [`${PAGER}SgWOh`, 'outlined destroy of Pager?'],
  [`${PAGER}5countSivpACTK`, 'key path getter for Pager.count : Pager'],
  [`${PAGER}6shared_WZ`, 'one-time initialization function for shared'],
  [`${PAGER}5countSivpfi`, 'variable initialization expression of Pager.count'],
  ['$s7Larkpad4PageVwxx', 'destroy for Page'],
  ['@__swiftmacro_7Larkpad4HomeV7PreviewfMf_', 'freestanding macro expansion #1 of Preview in Home'],
  ['_TtCV7Larkpad4Home4Cell', 'Home.Cell'],
  ['_TtGC7Larkpad3BoxGSaSS__', 'Box<[String]>'],
  ['_TtGC7Larkpad3BoxSi_$', 'Box<Int>'],
  ['_TtP7Larkpad5Paged_', 'Paged'],
];

const FULL_NAMES = [
  [`${PAGER}4turn2to_ySi_SbtKF`, 'Larkpad.Pager.turn(to: Swift.Int, _: Swift.Bool) throws -> ()'],
  [`${PAGER}4turn4_F00LLyyF`, 'Larkpad.Pager.(turn in _F00)() -> ()'],
  [`${TURN}yyYbScMYccfU_`, 'closure #1 @Swift.MainActor @Sendable () -> () in Larkpad.Pager.turn() -> ()'],
  [`${TURN}.cold.1`, 'Larkpad.Pager.turn() -> () with unmangled suffix ".cold.1"'],
  [EXTENSION, '(extension in Larkpad):Swift.Array<A where A == Swift.Int>.sum() -> Swift.Int'],
  ['$s7Larkpad4HomeV4bodyQrvg', 'Larkpad.Home.body.getter : some'],
  ['$s7Larkpad4showyyxSHRzlF', 'Larkpad.show<A where A: Swift.Hashable>(A) -> ()'],
  ['$s7Larkpad4showyyxxQpRvzlF', 'Larkpad.show<each A>(repeat A) -> ()'],
  ['$s7Larkpad4doneyycSgvp', 'Larkpad.done : (() -> ())?'],
  ['$s7Larkpad3BoxV3LidVySi_SSGN', 'type metadata for Larkpad.Box<Swift.Int>.Lid<Swift.String>'],
  [`${PAGER}4loadyyYaFTY0_`, '(1) suspend resume partial function for Larkpad.Pager.load() async -> ()'],
  [
    `${TURN}Tf4dG_n`,
    'function signature specialization <Arg[0] = Dead and Owned To Guaranteed> of Larkpad.Pager.turn() -> ()',
  ],
  ['_TtuRx7Larkpad5PagedrFxwx4Page', '<A where A: Larkpad.Paged>(A) -> A.Page'],
  ['_TtC7LarkpadP4_F004Cell', 'Larkpad.(Cell in _F00)'],
];

test.each(SHORT_NAMES)('%s is %s for short', (symbol, name) => {
  expect(demangleSwift(symbol, 'short')).toBe(name);
});

test.each(FULL_NAMES)('%s is %s in full', (symbol, name) => {
  expect(demangleSwift(symbol, 'full')).toBe(name);
});

test.each([
  [`${TURN}yycfU_TA`, 'Larkpad'],
  [EXTENSION, 'Larkpad'],
  [WITNESS, 'Larkpad'],
  ['$sSa5countSivg', 'Swift'],
  ['$sSSIegg_SSIegn_TR', null],
  ['main', null],
])('%s is defined in %s', (symbol, module) => {
  expect(swiftModuleOf(symbol)).toBe(module);
});

describe('a name that is not understood', () => {
  const doublings = Array.from({ length: 24 }, (_, index) => `SDyA2${String.fromCharCode(65 + index)}G`);

  test.each([
    ['is cut short', TURN.slice(0, -1)],
    ['has something left over', `${TURN}Si`],
    ['has an unknown operator', `${TURN}T9`],
    ['refers to nothing', '$s7Larkpad4drawyyAZF'],
    ['spells a control character', '$s7Larkpad001ayyF'],
    ['repeats without end', '$sSi_S2000000000itN'],
    ['doubles at every step', `$sSiSg_${doublings.join('')}tN`],
    ['nests types deeply', `$sSi${'Sg'.repeat(5000)}N`],
    ['nests declarations deeply', `$s1a${'1bV'.repeat(5000)}N`],
    ['nests deeply in the old scheme', `_Tt${'C'.repeat(5000)}1a${'1b'.repeat(5000)}`],
  ])('gives null if it %s', (_, symbol) => {
    expect([demangleSwift(symbol, 'short'), demangleSwift(symbol, 'full')]).toEqual([null, null]);
  });

  test('never throws, whatever the damage', () => {
    const symbols = fc.constantFrom(...[...SHORT_NAMES, ...FULL_NAMES].map(([symbol]) => symbol));
    const edit = fc.record({
      place: fc.nat(),
      removed: fc.nat(3),
      inserted: fc.oneof(
        fc.stringMatching(/^[\w$.]{0,3}$/),
        symbols.map((symbol) => symbol.slice(-6)),
      ),
      times: fc.constantFrom(1, 1, 1, 2, 500),
    });
    const property = fc.property(symbols, fc.array(edit, { minLength: 1, maxLength: 3 }), (original, edits) => {
      const damaged = edits.reduce((text, { place, removed, inserted, times }) => {
        const start = place % (text.length + 1);
        return text.slice(0, start) + inserted.repeat(times) + text.slice(start + removed);
      }, original);
      for (const form of ['short', 'full'] as const) {
        expect(demangleSwift(damaged, form) ?? damaged).not.toMatch(/undefined|\[object|NaN/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});
