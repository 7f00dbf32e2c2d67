import type { EngineEvents, Method, Params, Result } from '#shared/protocol';
import type { ProfileQuery } from '#shared/queries';
import type { CallTree } from '../analysis/call-tree/call-tree';
import { treePage } from '../analysis/call-tree/page';
import { reveal } from '../analysis/call-tree/reveal';
import { callTreeOf } from '../analysis/call-tree/tree-cache';
import { tablePage } from '../analysis/table-page';
import { timelinePage, trackFigures } from '../analysis/timeline/page';
import { describeViolation, groupViolations } from '../analysis/violation-groups';
import { exportProfile } from '../export/export-profile';
import type { FileAccess } from './file-access';
import type { Loader } from './loader';
import type { OpenRuns } from './open-runs';

export type Handlers = { [M in Method]: (params: Params<M>, events: EngineEvents) => Result<M> | Promise<Result<M>> };

export interface EngineParts {
  runs: OpenRuns;
  loader: Loader;
  access: FileAccess;
}

export function createHandlers({ runs, loader, access }: EngineParts): Handlers {
  const treeOf = ({ run, lens }: ProfileQuery): CallTree => callTreeOf(runs.get(run), lens);
  return {
    runs: () => runs.summaries(),
    open: (request, events) => loader.open(request, events),
    cancel({ load }) {
      loader.cancel(load);
      return null;
    },
    close({ run }) {
      runs.close(run);
      return null;
    },
    takePendingFiles: () => access.takePending(),
    recentFiles: () => access.recent,

    totals(query) {
      const { root, sampleCount } = treeOf(query);
      return { totalWeight: root.total, sampleCount };
    },
    treePage: (query) => treePage(treeOf(query), query),
    reveal: (query) => reveal(treeOf(query), query),
    exportProfile: (query) => asBase64(exportProfile(treeOf(query), query.format)),
    tablePage: (query) => tablePage(runs.get(query.run), query),
    timeline: (query) => timelinePage(runs.get(query.run), query),
    trackFigures: (query) => trackFigures(runs.get(query.run), query),

    violationGroups: ({ run, range, filter }) =>
      groupViolations(runs.get(run), range, filter).map(({ events: _, ...group }) => group),
    violation({ run, range, filter, group, occurrence }) {
      const events = groupViolations(runs.get(run), range, filter).find(({ key }) => key === group)?.events ?? [];
      const event = events.at(Math.min(occurrence, events.length - 1));
      return event ? describeViolation(runs.get(run), event) : null;
    },
  };
}

/** A message is a string, and a string has a limit. */
const MAX_EXPORT_BYTES = 256 << 20;

async function asBase64(chunks: AsyncIterable<Buffer>): Promise<string> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_EXPORT_BYTES)
      throw new RangeError('It is over 256 MiB. Narrow the view, or use "tracedeck export".');
    parts.push(chunk);
  }
  return Buffer.concat(parts).toString('base64');
}
