import { readFile } from 'node:fs/promises';
import { VIOLATION_KIND_NAMES } from '#shared/labels';
import type { Run, Violation } from '#shared/model';
import { formatCount, plural } from '#shared/units';
import { parseSuppressions } from '../analysis/suppressions';
import { describeViolation, groupViolations } from '../analysis/violation-groups';
import { explainFailure } from '../ingest/input-error';
import { readFiles, reportWarnings, type InputFlags } from './read-files';
import { amber, bold, dim, plain, print, printJson } from './terminal';
import { UsageError } from './usage-error';

export async function violationsCommand(
  files: string[],
  flags: InputFlags & { suppressions?: string; json?: boolean },
): Promise<void> {
  const isSuppressed = flags.suppressions === undefined ? () => false : await readSuppressions(flags.suppressions);
  const whole = await readFiles(files, flags);
  const run = { ...whole, violations: whole.violations.filter((violation) => !isSuppressed(violation)) };
  const suppressedCount = whole.violations.length - run.violations.length;
  reportWarnings(run);
  if (!flags.json) return print(violationLines(run, suppressedCount));
  return printJson({ violations: run.violations.map((violation) => violationJson(run, violation)), suppressedCount });
}

async function readSuppressions(path: string): Promise<(violation: Violation) => boolean> {
  try {
    return parseSuppressions(await readFile(path, 'utf8'));
  } catch (error) {
    throw new UsageError(`${path}: ${explainFailure(error)}`);
  }
}

function violationJson(run: Run, violation: Violation): object {
  const { kind, title, file, line, thread, queue, frames } = describeViolation(run, violation);
  return {
    kind,
    title,
    file,
    line,
    thread,
    queue,
    frames: frames.map((frame) => ({
      name: frame.name,
      symbol: frame.symbol,
      library: frame.library,
      system: frame.origin !== 'app',
      file: frame.file,
      line: frame.line,
    })),
  };
}

function* violationLines(run: Run, suppressedCount: number): Generator<string> {
  const groups = groupViolations(run);
  for (const { kind, title, caller, count, events } of groups) {
    const { file, line, frames } = describeViolation(run, events[0]);
    yield `${amber(`${formatCount(count)}×`)} ${bold(plain(title))}  ${dim(VIOLATION_KIND_NAMES[kind])}`;
    yield `   ${caller ? `called by ${plain(caller.name)}` : 'no app frame'}, first at ${plain(file)}:${line}`;
    const width = Math.max(...frames.map(({ library }) => library?.length ?? 0));
    for (const { name, library, origin } of frames) {
      const text = plain(`${(library ?? '').padEnd(width)}  ${name}`);
      yield `     ${origin === 'app' ? text : dim(text)}`;
    }
    yield '';
  }
  const found = `${plural(run.violations.length, 'violation')} in ${plural(groups.length, 'group')}`;
  const suppressed = suppressedCount > 0 ? `, and ${formatCount(suppressedCount)} suppressed` : '';
  yield `${groups.length > 0 ? found : 'No Main Thread Checker reports'}${suppressed}.`;
}
