import type { ProfileSummary, RunSummary } from '#shared/answers';
import type { ThreadIndex } from '#shared/model';
import type { OpenRun } from '../state/runs';

export const RULER_HEIGHT = 22;

type TrackContent =
  { kind: 'total' } | { kind: 'violations' } | { kind: 'thread'; thread: ThreadIndex; weight: number };

export type Track = TrackContent & { key: string; top: number; height: number };

const HEIGHTS: Record<Track['kind'], number> = { total: 46, violations: 22, thread: 26 };

const isDrawable = ({ hasTimes, kind }: ProfileSummary): boolean => hasTimes && kind !== 'violations';

/** The chosen profile, or else the first that can be drawn: the CPU stays in view while the tree shows violations. */
export function drawnProfileOf({ profiles, profile }: OpenRun): number | null {
  const index = profiles.at(profile) && isDrawable(profiles[profile]) ? profile : profiles.findIndex(isDrawable);
  return index < 0 ? null : index;
}

/** The run's tracks from top to bottom. */
export function tracksOf(run: RunSummary, profile: ProfileSummary | null): Track[] {
  const contents: TrackContent[] = [];
  if (profile) contents.push({ kind: 'total' });
  if (run.violationCount > 0) contents.push({ kind: 'violations' });
  for (const thread of profile?.threads ?? []) contents.push({ kind: 'thread', ...thread });

  let bottom = RULER_HEIGHT;
  return contents.map((content) => {
    const height = HEIGHTS[content.kind];
    bottom += height;
    return {
      ...content,
      key: content.kind === 'thread' ? `thread ${content.thread}` : content.kind,
      top: bottom - height,
      height,
    };
  });
}

export function heightOf(tracks: Track[]): number {
  const last = tracks.at(-1);
  return last ? last.top + last.height : RULER_HEIGHT;
}

/** The height that shows all of a run's tracks; 0 for a run without times. */
export function preferredTimelineHeight(run: OpenRun): number {
  const profile = drawnProfileOf(run);
  return run.extent ? heightOf(tracksOf(run, profile === null ? null : run.profiles[profile])) + 1 : 0;
}
