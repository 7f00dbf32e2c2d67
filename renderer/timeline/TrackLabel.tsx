import type { MouseEvent, ReactNode } from 'react';
import type { ProfileSummary, TrackFigures } from '#shared/answers';
import { threadLabel } from '#shared/labels';
import type { ThreadIndex } from '#shared/model';
import { formatCount, formatWeight } from '#shared/units';
import { updateRunView, type OpenRun } from '../state/runs';
import type { Track } from './tracks';

interface TrackLabelProps {
  run: OpenRun;
  track: Track;
  profile: ProfileSummary | null;
  figures: TrackFigures | undefined;
}

export function TrackLabel({ run, track, profile, figures }: TrackLabelProps): ReactNode {
  const weight = (value: number | undefined): string =>
    profile && value !== undefined ? formatWeight(value, profile.unit) : '';
  if (track.kind === 'violations')
    return <PlainLabel name="Violations" figure={figures ? formatCount(figures.violationCount) : ''} />;
  if (track.kind === 'total')
    return (
      <PlainLabel
        name={profile?.kind === 'cpu' ? 'CPU' : (profile?.name ?? '')}
        figure={weight(figures?.totalWeight)}
      />
    );

  const thread = run.threads[track.thread];
  return (
    <button
      className="track-label"
      aria-pressed={run.chosenThreads?.includes(track.thread) === true}
      title={`${threadLabel(thread)}${thread.process ? ` in ${thread.process}` : ''}\nClick to show only this thread; with Ctrl or ⌘, to add it.`}
      onClick={(event) => chooseThread(run, track.thread, event)}
    >
      <span className="cut">{thread.name || threadLabel(thread)}</span>
      <span className="numeric muted">{weight(figures?.threadWeights[track.thread])}</span>
    </button>
  );
}

function PlainLabel({ name, figure }: { name: string; figure: string }): ReactNode {
  return (
    <div className="track-label">
      <strong className="cut">{name}</strong>
      <span className="numeric muted">{figure}</span>
    </div>
  );
}

function chooseThread(
  { id, chosenThreads }: OpenRun,
  thread: ThreadIndex,
  { ctrlKey, metaKey, shiftKey }: MouseEvent,
): void {
  const before = chosenThreads ?? [];
  const others = before.filter((other) => other !== thread);
  const wasChosen = others.length < before.length;
  const isAdding = ctrlKey || metaKey || shiftKey;
  const after = isAdding
    ? wasChosen
      ? others
      : [...others, thread]
    : wasChosen && others.length === 0
      ? []
      : [thread];
  updateRunView(id, { chosenThreads: after.length > 0 ? after : null });
}
