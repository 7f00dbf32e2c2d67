import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ViolationDetail as Detail, ViolationGroup } from '#shared/answers';
import { VIOLATION_KIND_NAMES } from '#shared/labels';
import type { ViolationsQuery } from '#shared/queries';
import { formatCount, formatTime } from '#shared/units';
import { Facts } from '../components/Facts';
import { Unanswered } from '../components/Placeholder';
import { StackList } from '../components/StackList';
import { useQuery } from '../engine/use-query';

export function ViolationDetail({ query, group }: { query: ViolationsQuery; group: ViolationGroup }): ReactNode {
  const [chosen, choose] = useState(0);
  const occurrence = Math.min(chosen, group.count - 1);
  const { data: detail, error } = useQuery('violation', { ...query, group: group.key, occurrence });
  if (!detail) return <Unanswered error={error} />;

  const blamed = detail.frames.findIndex(({ origin }) => origin === 'app');
  return (
    <section className="violation" aria-label="Violation" tabIndex={0}>
      <header>
        <div>
          <p className="violation-kind">{VIOLATION_KIND_NAMES[detail.kind]}</p>
          <h2>{detail.title}</h2>
        </div>
        {group.count > 1 && (
          <div className="pager">
            <button
              className="icon-button"
              aria-label="Previous occurrence"
              disabled={occurrence === 0}
              onClick={() => choose(occurrence - 1)}
            >
              <ChevronLeft />
            </button>
            {formatCount(occurrence + 1)} of {formatCount(group.count)}
            <button
              className="icon-button"
              aria-label="Next occurrence"
              disabled={occurrence === group.count - 1}
              onClick={() => choose(occurrence + 1)}
            >
              <ChevronRight />
            </button>
          </div>
        )}
      </header>
      <p className="muted">{adviceFor(detail, blamed >= 0)}</p>
      <Facts
        facts={{
          Time: detail.time === null ? null : `${detail.timeIsLowerBound ? 'after ' : ''}${formatTime(detail.time, 3)}`,
          Thread: detail.thread,
          Queue: detail.queue,
          Log: `${detail.file}, line ${formatCount(detail.line)}`,
        }}
      />
      <StackList frames={detail.frames} current={blamed} />
    </section>
  );
}

function adviceFor({ frames }: Detail, hasAppFrame: boolean): string {
  if (frames.length === 0) return 'This UI API was called on a background thread. The log holds no stack for it.';
  return hasAppFrame
    ? 'This UI API was called on a background thread. Make the call on the main actor or the main queue.'
    : 'This UI API was called on a background thread by system code alone, so it may not be yours to fix.';
}
