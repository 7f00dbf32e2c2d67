import type { Build } from '#shared/build';
import { VIOLATION_KIND_NAMES } from '#shared/labels';
import type { Profile, Run, Violation, ViolationKind } from '#shared/model';
import { countTests } from '#shared/tests';
import { formatCount, formatDuration, formatPercent, formatWeight, plural } from '#shared/units';
import { summariseProfile, topSelf } from '../analysis/profile-summary';
import { readFiles, type InputFlags } from './read-files';
import { amber, bold, dim, plain, print, printJson } from './terminal';

const TOP_IN_JSON = 50;
const TOP_IN_TEXT = 10;

export async function summaryCommand(files: string[], flags: InputFlags & { json?: boolean }): Promise<void> {
  const run = await readFiles(files, flags);
  await (flags.json ? printJson(summaryJson(run)) : print(summaryLines(run)));
}

function countByKind(violations: Violation[]): Map<ViolationKind, number> {
  const counts = new Map<ViolationKind, number>();
  for (const { kind } of violations) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return counts;
}

const countOf = ({ diagnostics }: Build, wanted: string): number =>
  diagnostics.filter(({ severity }) => severity === wanted).length;

const builtTargets = ({ targets }: Build): number => targets.filter(({ isBuilt }) => isBuilt).length;

function slowestTypeCheckMs({ costs }: Build): number | null {
  const checks = costs.filter(({ kind }) => kind === 'function' || kind === 'expression');
  return checks.length === 0 ? null : checks.reduce((slowest, { longestMs }) => Math.max(slowest, longestMs), 0);
}

function summaryJson(run: Run): object {
  const { build } = run;
  return {
    formats: run.formats,
    profiles: run.profiles.map((profile) => {
      const { name, unit, totalWeight, sampleCount, threads } = summariseProfile(run, profile);
      const top = topSelf(run, profile, TOP_IN_JSON).map(({ func, weight }) => ({
        name: func.name,
        symbol: func.symbol,
        library: func.library,
        weight,
      }));
      return { name, unit, totalWeight, sampleCount, threadCount: threads.length, topSelf: top };
    }),
    violations: { counts: Object.fromEntries(countByKind(run.violations)) },
    tables: run.tables.map(({ schema, length, columns }) => ({
      schema,
      rowCount: length,
      columns: columns.map(({ title }) => title),
    })),
    lanes: run.lanes.map(({ name, kind, length }) => ({ name, kind, spanCount: length })),
    counters: run.counters.map(({ name, unit, time }) => ({ name, unit, readingCount: time.length })),
    build: build && {
      result: build.result,
      durationSeconds: build.durationSeconds,
      errors: countOf(build, 'error'),
      warnings: countOf(build, 'warning'),
      targetCount: builtTargets(build),
      timingSummary: Object.fromEntries(build.timingSummary.map(({ task, seconds }) => [task, seconds])),
      slowestTypeCheckMs: slowestTypeCheckMs(build),
    },
    tests: run.tests && {
      ...countTests(run.tests),
      measurementCount: run.tests.cases.flatMap(({ attempts }) => attempts.flatMap(({ measurements }) => measurements))
        .length,
    },
    environment: {
      ...run.environment,
      startedAt: run.startedAt === null ? undefined : new Date(run.startedAt).toISOString(),
    },
    notices: run.notices,
  };
}

function* summaryLines(run: Run): Generator<string> {
  yield `${bold(plain(run.name))}  ${dim(plain([...run.formats, ...Object.values(run.environment)].join(' · ')))}`;
  for (const profile of run.profiles) {
    if (profile.kind !== 'violations' && profile.kind !== 'build') yield* profileLines(run, profile);
  }
  if (run.tables.length > 0) yield `\n${bold('Tables')}`;
  for (const { schema, length } of run.tables) yield `${plural(length, 'row').padStart(12)}  ${plain(schema)}`;
  if (run.violations.length > 0) yield `\n${bold('Violations')}`;
  for (const [kind, count] of countByKind(run.violations)) {
    yield `${formatCount(count).padStart(12)}  ${VIOLATION_KIND_NAMES[kind]}`;
  }
  if (run.build) yield* buildLines(run.build);
  if (run.notices.length > 0) yield '';
  for (const { level, message } of run.notices)
    yield `${level === 'warning' ? amber('warning') : 'note'}: ${plain(message)}`;
}

function* profileLines(run: Run, profile: Profile): Generator<string> {
  const { name, unit, totalWeight, sampleCount, threads } = summariseProfile(run, profile);
  const facts = [unit === 'samples' ? plural(totalWeight, 'sample') : formatWeight(totalWeight, unit)];
  if (unit !== 'samples' && profile.time) facts.push(plural(sampleCount, 'sample'));
  if (threads.length > 0) facts.push(plural(threads.length, 'thread'));
  yield `\n${bold(plain(name))}  ${facts.join(' · ')}`;
  yield dim(`${'Self'.padStart(12)}          Symbol`);
  for (const { func, weight } of topSelf(run, profile, TOP_IN_TEXT)) {
    const figures = `${formatWeight(weight, unit).padStart(12)} ${formatPercent(weight, totalWeight).padStart(7)}`;
    yield `${figures}  ${plain(func.name)}  ${dim(plain(func.library ?? ''))}`.trimEnd();
  }
}

function* buildLines(build: Build): Generator<string> {
  const facts = [
    ...(build.durationSeconds === null ? [] : [`${formatDuration(build.durationSeconds * 1e9)} wall time`]),
    plural(builtTargets(build), 'target'),
    plural(countOf(build, 'error'), 'error'),
    plural(countOf(build, 'warning'), 'warning'),
  ];
  yield `\n${bold(build.result ? `Build ${build.result}` : 'Build')}  ${facts.join(' · ')}`;
  if (build.timingSummary.length > 0) yield dim(`${'Task time'.padStart(12)}  summed over all cores`);
  for (const { task, count, seconds } of build.timingSummary) {
    yield `${formatDuration(seconds * 1e9).padStart(12)}  ${plain(task)}  ${dim(plural(count, 'task'))}`;
  }
}
