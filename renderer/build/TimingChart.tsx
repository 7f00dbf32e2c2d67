import { max, scaleLinear } from 'd3';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { TaskTiming } from '#shared/build';
import { formatCount, formatDuration, formatPercent } from '#shared/units';
import { shownRunsOf, useRuns } from '../state/runs';

/** A bar for each kind of task, longest first. Two builds side by side share one scale. */
export function TimingChart({ timings, totalSeconds }: { timings: TaskTiming[]; totalSeconds: number }): ReactNode {
  const longest = max(useRuns(useShallow(shownRunsOf)), ({ build }) => build?.timingSummary.at(0)?.seconds);
  const widthOf = scaleLinear([0, longest || 1], [0, 100]);
  return (
    <table className="timing-chart" aria-label="Build timing summary">
      <thead>
        <tr>
          <th>Task</th>
          <th className="numeric">Count</th>
          <th className="numeric">Time</th>
          <th>Share</th>
        </tr>
      </thead>
      <tbody>
        {timings.map(({ task, count, seconds }) => (
          <tr key={task}>
            <th scope="row" className="cut" title={task}>
              {task}
            </th>
            <td className="numeric muted">{formatCount(count)}</td>
            <td className="numeric">{formatDuration(seconds * 1e9)}</td>
            <td>
              <div className="timing-share">
                <span className="timing-bar" style={{ width: `calc((100% - 52px) * ${widthOf(seconds) / 100})` }} />
                <span className="muted">{formatPercent(seconds, totalSeconds)}</span>
              </div>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
