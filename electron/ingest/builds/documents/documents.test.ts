import { describe, expect, it } from 'vitest';
import { noticesOf, readFixture } from '../../../testing/read-fixture';
import { folderOf, readFolder } from '../activity-log/fixtures/folder';

const slice = (name: string, ts: number, dur: number, detail?: string): object => ({
  pid: 1,
  tid: 1,
  ph: 'X',
  name,
  ts,
  dur,
  args: { detail },
});

const include = (detail: string, begin: number, end: number): object[] => [
  { pid: 1, tid: 1, ph: 'b', cat: 'Source', id: 0, name: 'Source', ts: begin, args: { detail } },
  { pid: 1, tid: 1, ph: 'e', cat: 'Source', id: 0, name: 'Source', ts: end },
];

const timeTrace = (source: string, beginningOfTime?: number): string =>
  JSON.stringify({
    traceEvents: [
      ...include('pip.h', 2000, 3000),
      ...include('core.h', 1000, 5000),
      slice('InstantiateFunction', 6000, 1000, 'grow<int>'),
      slice('InstantiateFunction', 5000, 3000, 'grow<int>'),
      slice('OptModule', 8000, 1000, source),
      slice('ExecuteCompiler', 0, 10_000),
      { pid: 1, tid: 2, ph: 'X', name: 'Total Source', ts: 0, dur: 4000, args: { count: 1, 'avg ms': 4 } },
    ],
    beginningOfTime,
  });

describe('time traces of clang', () => {
  it('gives a step and costs beside the profile, counting recursion once', async () => {
    const run = await readFixture(timeTrace('/src/tree.cpp', 1.7e15));
    expect(run).toMatchObject({ formats: ['clang-time-trace'], startedAt: 1.7e12 });
    expect(run.profiles[0].name).toBe('Trace Events');
    expect(run.build?.steps).toMatchObject([{ title: 'tree.cpp', span: { start: 0, duration: 1e7 } }]);
    expect(run.build?.costs.map(({ kind, subject, count, totalMs }) => [kind, subject, count, totalMs])).toEqual([
      ['header', 'core.h', 1, 4],
      ['template', 'grow<int>', 1, 3],
      ['header', 'pip.h', 1, 1],
    ]);
  });

  it('places the units of a folder by their clocks', async () => {
    const files = {
      'a.json': timeTrace('a.cpp', 1.7e15 + 5000),
      'b.json': timeTrace('b.cpp', 1.7e15),
      'map.json': '{"a":1}',
      'a.o': '',
    };
    const { build } = await readFolder(folderOf(files));
    expect(build).toMatchObject({ durationSeconds: 0.015, steps: [{ span: { start: 5e6 } }, { span: { start: 0 } }] });
    expect(build?.costs[0]).toMatchObject({ subject: 'core.h', count: 2, totalMs: 8 });
  });

  it.each([undefined, 1.6e15])('invents no timeline when a unit began at %s', async (began) => {
    const run = await readFolder(
      folderOf({ 'a.json': timeTrace('a.cpp', 1.7e15), 'b.json': timeTrace('b.cpp', began) }),
    );
    expect(run.build).toMatchObject({ durationSeconds: null, steps: [{ span: null }, { span: null }] });
    expect(run.build?.timingSummary[1]).toEqual({ task: 'b.cpp', count: 1, seconds: 0.01 });
    expect(noticesOf(run)).toContain('no timeline');
  });

  it('leaves a folder of other JSON to the other readers', async () => {
    const run = await readFolder(
      folderOf({ 'map.json': '{"a":1}', 'run.log': 'Orchard/Tree.swift:12: Fatal error: Index out of range\n' }),
    );
    expect([run.build, run.violations.length]).toEqual([null, 1]);
  });
});

const at = (line: number): string =>
  `<key>location</key><dict><key>line</key><integer>${line}</integer><key>col</key><integer>3</integer><key>file</key><integer>0</integer></dict>`;

const findings = (file: string): string => `<plist><dict><key>diagnostics</key><array><dict>
<key>path</key><array><dict><key>kind</key><string>control</string></dict>
<dict><key>kind</key><string>event</string>${at(2)}<key>message</key><string>Memory is allocated</string></dict></array>
<key>description</key><string>Potential leak</string><key>check_name</key><string>unix.Malloc</string>${at(6)}
</dict></array><key>files</key><array><string>${file}</string></array></dict></plist>`;

describe('findings of the analyzer', () => {
  it('gives the path as notes', async () => {
    expect((await readFixture(findings('pit.c'))).build?.diagnostics).toMatchObject([
      {
        message: 'Potential leak',
        category: 'unix.Malloc',
        isFromAnalyzer: true,
        place: { file: 'pit.c', line: 6, column: 3 },
        notes: [{ message: 'Memory is allocated', place: { line: 2 } }],
      },
    ]);
  });

  it('reads a folder', async () => {
    const { build } = await readFolder(folderOf({ 'a.plist': findings('a.c'), 'b.plist': findings('b.c') }));
    expect(build?.diagnostics.map(({ place }) => place?.file)).toEqual(['a.c', 'b.c']);
  });
});

const step = (type: string, identifier: string, parentIdentifier: string, more: object): object => ({
  type,
  identifier,
  parentIdentifier,
  detailStepType: 'none',
  startTimestamp: 1.7e9,
  duration: 9,
  ...more,
});

describe('reports of XCLogParser', () => {
  const main = step('main', 'a', '', { buildStatus: 'failed' });
  const target = step('target', 'b', 'a', { title: 'Build target App' });
  const where = { startingLineNumber: 4, startingColumnNumber: 2, documentURL: 'file:///src/Fig%20Tree.swift' };
  const detail = step('detail', 'c', 'b', {
    signature: 'CompileSwift normal arm64 /src/Fig\\ Tree.swift',
    startTimestamp: 1.7e9 + 1,
    duration: 2,
    errors: [{ title: 'No figs', ...where }],
    swiftFunctionTimes: [
      { durationMS: 30, occurrences: 2, signature: 'ripen()', file: where.documentURL, startingLine: 8 },
    ],
  });

  it.each([
    ['tree', { ...main, subSteps: [{ ...target, subSteps: [detail] }] }],
    ['flat', [main, target, detail]],
    ['millisecond', [main, target, detail].map((one) => ({ ...one, startTimestamp: one.startTimestamp * 1000 }))],
  ])('reads the %s layout', async (_, report) => {
    const run = await readFixture(JSON.stringify(report));
    expect(run.formats).toEqual(['xclogparser-json']);
    expect(run.build).toMatchObject({
      result: 'failed',
      durationSeconds: 9,
      targets: [{ name: 'App' }],
      steps: [{ title: 'Fig Tree.swift', target: 0, isFailed: true, span: { start: 1e9, duration: 2e9 } }],
      diagnostics: [{ severity: 'error', place: { file: '/src/Fig Tree.swift', line: 4, column: 2 } }],
      costs: [{ subject: 'ripen()', count: 2, totalMs: 60, longestMs: 30 }],
    });
  });
});
