import type { ReactNode } from 'react';
import { useReorientedTree } from '../call-tree/reveal';
import { VerdictStrip } from '../compare/VerdictStrip';
import { Placeholder } from '../components/Placeholder';
import { Split } from '../components/Split';
import { NoteList } from '../notes/Notes';
import type { OpenRun } from '../state/runs';
import { Timeline } from '../timeline/Timeline';
import { preferredTimelineHeight } from '../timeline/tracks';
import { Columns } from './Columns';
import { RunHeader } from './RunHeader';
import { StatusBar } from './StatusBar';
import { ViewTabs } from './ViewTabs';
import { Warnings } from './Warnings';

/** One run, or two side by side. It is the same layout either way, with one column or two in each band. */
export function Workspace({ runs }: { runs: OpenRun[] }): ReactNode {
  useReorientedTree(runs);
  const timelineHeight = Math.min(Math.max(...runs.map(preferredTimelineHeight)), window.innerHeight * 0.34);
  return (
    <>
      {runs.map((run) => (
        <Warnings key={run.id} run={run} />
      ))}
      {runs.length === 2 && <VerdictStrip runs={runs} />}
      <Columns runs={runs} part="Range">
        {(run, column) => <RunHeader run={run} column={runs.length === 1 ? null : column} />}
      </Columns>
      {runs.some(({ notes }) => notes.length > 0) && (
        <Columns runs={runs} part="Notes">
          {(run) => <NoteList run={run} />}
        </Columns>
      )}
      <Split
        key={runs.map(({ id }) => id).join()}
        orientation="vertical"
        sized="first"
        size={timelineHeight}
        minSize={44}
      >
        {timelineHeight > 0 && (
          <Columns runs={runs} part="Tracks" isFilling>
            {(run) =>
              preferredTimelineHeight(run) > 0 ? <Timeline run={run} /> : <Placeholder title="This run has no times" />
            }
          </Columns>
        )}
        <ViewTabs runs={runs} />
      </Split>
      <Columns runs={runs} part="Status">
        {(run) => <StatusBar run={run} />}
      </Columns>
    </>
  );
}
