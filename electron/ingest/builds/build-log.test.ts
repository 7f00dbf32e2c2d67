import { expect, test } from 'vitest';
import { TIMING_SUMMARY } from '../../testing/console-fixtures';
import { printTree } from '../../testing/print-tree';
import { noticesOf, read, readFixture } from '../../testing/read-fixture';

const TREE = 'SwiftCompile 30000000000\nSwiftDriver Compilation 9500000000\nLd 500000000';

test('a timing summary is sorted, and weighs the call tree in time', async () => {
  const run = await readFixture(TIMING_SUMMARY);
  expect(run.build).toMatchObject({ result: 'succeeded', durationSeconds: 12.25, targets: [{ name: 'Shop' }] });
  expect(run.build?.timingSummary[0]).toEqual({ task: 'SwiftCompile', count: 12, seconds: 30 });
  expect([printTree(run), run.notices]).toEqual([TREE, []]);
});

test.each([
  ['a CI prefix', TIMING_SUMMARY.replace(/^/gm, '2026-03-09T10:00:00.1234567Z ')],
  ['no-break spaces', TIMING_SUMMARY.replaceAll(' ', '\u00a0')],
  ['decimal commas', TIMING_SUMMARY.replace(/(\d)\.(\d{3})/g, '$1,$2')],
])('%s changes nothing', async (_, log) => {
  expect(printTree(await read(log))).toBe(TREE);
});

test('a diagnostic counts once however often it is printed, and notes and test failures not at all', async () => {
  const error =
    "/src/a b.swift:1:2: error: cannot find 'x'\n  |  `- error: cannot find 'x'\n/src/b.swift:1:1: note: here\n";
  const run = await read(
    `${error}${error}/src/T.swift:9: error: -[T testA] : failed\n** CLEAN SUCCEEDED **\n** BUILD FAILED **\n`,
  );
  expect(run.build).toMatchObject({
    result: 'failed',
    diagnostics: [
      { severity: 'error', message: "cannot find 'x'", place: { file: '/src/a b.swift', line: 1, column: 2 } },
    ],
  });
});

test('the slowest type-check comes from warnings and from timing lines', async () => {
  const warning = '/a.swift:1:1: warning: expression took 412ms to type-check (limit: 100ms)\n';
  expect((await read(`${warning}6.93ms\t/a.swift:9:1\tf()\n`)).build?.costs[0].longestMs).toBe(412);
  expect((await read(`${warning}731.18ms\t/a.swift:9:1\tf()\n`)).build?.costs[0].longestMs).toBe(731.18);
});

test('a log that stops before its verdict says so', async () => {
  const run = await read(TIMING_SUMMARY.slice(0, TIMING_SUMMARY.indexOf('SwiftDriver')));
  expect([run.build?.result, noticesOf(run)]).toEqual([null, expect.stringMatching(/may be cut off/)]);
});

const IN_SHOP = "(in target 'Shop' from project 'Shop')";
const INCREMENTAL = String.raw`Xcode 16.2
Build version 16C5032a
note: Target dependency graph (2 targets)
    Target 'Shop' in project 'Shop'
        ➜ Implicit dependency on target 'Till' in project 'Pods' via file 'Till.framework' in build phase 'Link Binary'
    Target 'Till' in project 'Pods' (no dependencies)
note: Run script build phase 'Lint' will be run during every build because the option is off. ${IN_SHOP}
PhaseScriptExecution Lint /b/Script-1.sh ${IN_SHOP}
    export TOKEN\=hunter2
Copying /src/icons
SwiftDriver Shop normal arm64 com.apple.xcode.tools.swift.compiler ${IN_SHOP}
    builtin-SwiftDriver -- /x/swiftc -module-name Shop -Onone -import-objc-header /src/Bridge.h -incremental
remark: Incremental compilation: Queuing (initial):  {compile: Cart.o <= Cart.swift}
remark: Incremental compilation: Scheduling changed input  {compile: Cart.o <= Cart.swift}
remark: Incremental compilation: Skipping input:  {compile: Menu.o <= Menu.swift}
remark: Incremental compilation: Skipping input:  {compile: Tax.o <= Tax.swift}
remark: Incremental compilation: Queuing because of dependencies discovered later:  {compile: Tax.o <= Tax.swift}
SwiftCompile normal arm64 /src/Tax.swift ${IN_SHOP}
SwiftCompile normal arm64 Compiling\ Cart.swift,\ Tax.swift /src/Cart.swift /src/Tax.swift ${IN_SHOP}
SwiftCompile normal arm64 /src/Cart.swift ${IN_SHOP}
/src/Cart.swift:4:6: error: invalid redeclaration of 'pay()'
func pay() {
     ^
/src/Cart.swift:2:6: note: 'pay()' previously declared here
SwiftMergeGeneratedHeaders /b/Shop-Swift.h /b/arm64/Shop-Swift.h ${IN_SHOP}
CompileC /b/Scan.o /src/Scan.m normal arm64 objective-c com.apple.compilers.llvm.clang.1_0.compiler ${IN_SHOP}
/src/Scan.m:3:5: warning: unused variable 'x' [-Wunused-variable]
    3 | int x;
      |     ^
** BUILD FAILED **

The following build commands failed:
	SwiftCompile normal arm64 /src/Tax.swift ${IN_SHOP}
	Building project Shop with scheme Shop
(2 failures)
`;

test('a batch is one step, with its place in the log, its failure and why it ran', async () => {
  const { build } = await readFixture(INCREMENTAL);
  expect(build?.steps.map((step) => [step.title, step.position?.line, step.isFailed, step.reason])).toEqual([
    ['Lint', 8, false, ''],
    ['Shop', 11, false, ''],
    ['Cart.swift, Tax.swift', 19, true, 'Scheduling changed input; Queuing because of dependencies discovered later'],
    ['Shop-Swift.h', 25, false, ''],
    ['Scan.m', 26, false, 'After Shop-Swift.h was written'],
  ]);
});

test('targets have their graph and settings, and the environment stays out', async () => {
  const run = await read(INCREMENTAL);
  expect(run.build?.targets).toMatchObject([
    { name: 'Shop', isBuilt: true, dependencies: [1], bridgingHeader: '/src/Bridge.h', sourceCount: 3 },
    { name: 'Till', project: 'Pods', isBuilt: false },
  ]);
  expect(run.environment).toEqual({ xcode: '16.2', xcodeBuild: '16C5032a' });
  expect(JSON.stringify(run.build)).not.toContain('hunter2');
});

test('diagnostics have their snippet, notes, category and target', async () => {
  expect((await read(INCREMENTAL)).build?.diagnostics).toMatchObject([
    { severity: 'note', message: expect.stringMatching(/^Run script .* is off\.$/), target: 0 },
    { snippet: 'func pay() {\n     ^', notes: [{ place: { line: 2 } }], target: 0, position: { line: 21 } },
    { message: "unused variable 'x'", category: '-Wunused-variable', snippet: '    3 | int x;\n      |     ^' },
  ]);
});

test('a legacy header belongs to the target above it, and a silent script is the error', async () => {
  const { build, environment } = await readFixture(`=== CLEAN TARGET Old OF PROJECT Shop WITH CONFIGURATION Debug ===
Check dependencies
=== BUILD TARGET Shop OF PROJECT Shop WITH CONFIGURATION Debug ===
CompileSwift normal x86_64 /src/Price Tag.swift
PhaseScriptExecution Stamp build/Script-1.sh
    export XCODE_VERSION_ACTUAL=0731
Command /bin/sh failed with exit code 1
** TEST FAILED **
`);
  expect(build).toMatchObject({
    result: 'failed',
    targets: [{ name: 'Shop' }],
    steps: [
      { files: ['/src/Price Tag.swift'], target: 0 },
      { title: 'Stamp', target: 0 },
    ],
    diagnostics: [{ severity: 'error', message: 'Command /bin/sh failed with exit code 1' }],
  });
  expect(environment.xcode).toBe('7.3.1');
});

test('swift build gives steps, and the notes in its gutter, and fails without a closing line', async () => {
  const run = await readFixture(`Building for debugging...
[1/3] Compiling Till Coin.swift
[2/3] Emitting module Shop
/p/Sources/Till/Coin.swift:2:5: error: invalid redeclaration of 'a' [#\u001b]8;;https://example.com\u001b\\Twice\u001b]8;;\u001b\\]
1 | let a = 1
  |     \`- note: 'a' previously declared here
2 | let a = 2
  |     \`- error: invalid redeclaration of 'a'
`);
  expect(run.build).toMatchObject({
    result: 'failed',
    steps: [{ kind: 'SwiftCompile', files: ['Coin.swift'] }, { kind: 'SwiftEmitModule' }],
    diagnostics: [
      { category: 'Twice', target: 0, snippet: '2 | let a = 2\n  |     ^', notes: [{ place: { line: 1, column: 5 } }] },
    ],
  });
  expect(run.notices).toEqual([]);
});

test('prettified output gives its verdict, errors and warnings', async () => {
  const { build } = await readFixture(
    "▸ Compiling a.m\n⚠️  /src/a.m:1:2: unused 'x'\n❌  /src/a.m:3:4: no 'y'\n❌ ld: library not found for -lTill\n** BUILD FAILED **\n",
  );
  expect(build?.diagnostics.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    "warning unused 'x'",
    "error no 'y'",
    'error library not found for -lTill',
  ]);
  expect((await read('▸ Build Succeeded\n')).build?.result).toBe('succeeded');
});

test('what tests print is no compile error, and a test run needs no timing summary', async () => {
  const run = await read(
    "Test Suite 'All tests' started at 2026-01-01\nCoreData: error: no store\n** TEST SUCCEEDED **\n",
  );
  expect([run.build?.diagnostics, noticesOf(run)]).toEqual([[], expect.not.stringMatching(/timing/)]);
});

test('a second build that is cut off does not pass for the first', async () => {
  const run = await read(`${TIMING_SUMMARY}Ld /b/Shop normal ${IN_SHOP}\n`);
  expect([run.build?.result, noticesOf(run)]).toEqual([null, expect.stringMatching(/may be cut off/)]);
});

test('a console is not a build', async () => {
  expect((await read('ImageCache /tmp/a error: gone\n[1/2] Linking accounts\n❌ no network\n')).build).toBeNull();
});

test('a documentation warning counts once in all its wordings', async () => {
  const { build } = await read(`CompileDocumentation /src/Shop.docc ${IN_SHOP}
warning: Not a link
/src/a.md:1:1: warning: Not a link. Remove it.
/src/a.md:2:1: warning: Not a link. Remove it.
/src/a.md:1:1: warning: Not a link ${IN_SHOP}
    note: Remove it
/src/a.md:2:1: warning: Not a link ${IN_SHOP}
`);
  expect(build?.diagnostics).toMatchObject([
    { message: 'Not a link', place: { line: 1 }, notes: [{ message: 'Remove it' }] },
    { message: 'Not a link', place: { line: 2 } },
  ]);
});
