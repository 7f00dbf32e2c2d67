import { max, scaleLinear } from 'd3';
import { useMemo, useState, type ReactNode } from 'react';
import type { ProfileSummary } from '#shared/answers';
import type { TimeRange } from '#shared/model';
import { formatWeight } from '#shared/units';
import { useViewport } from '../components/use-viewport';
import { useWheelZoom } from '../components/zoom';
import { useQuery } from '../engine/use-query';
import { updateRunView, type OpenRun } from '../state/runs';
import { useSelection } from '../state/selection';
import { RangeBrush } from './RangeBrush';
import { Ruler } from './Ruler';
import { SeriesGraph } from './SeriesGraph';
import './timeline.css';
import { TrackLabel } from './TrackLabel';
import { drawnProfileOf, heightOf, tracksOf, type Track } from './tracks';
import { ViolationMarks } from './ViolationMarks';

/** Tracks this far off screen are drawn too, so that scrolling finds them ready. */
const OVERSCAN_PIXELS = 120;

export function Timeline({ run, extent }: { run: OpenRun; extent: TimeRange }): ReactNode {
  const { attach, width: fullWidth, height: viewportHeight, scrollTop } = useViewport();
  const [plot, attachPlot] = useState<HTMLDivElement | null>(null);
  const labelWidth = fullWidth > 700 ? 196 : 164;
  const width = Math.max(0, fullWidth - labelWidth);
  const view = run.zoom ?? extent;
  const scale = scaleLinear([view.start, view.end], [0, width]);
  useWheelZoom(plot, view, extent, (zoom) => updateRunView(run.id, { zoom }));

  const profileIndex = drawnProfileOf(run);
  const profile = profileIndex === null ? null : run.profiles[profileIndex];
  const tracks = tracksOf(run, profile);
  const height = Math.max(heightOf(tracks), viewportHeight);
  const onScreen = tracks.filter(
    ({ top }) => top > scrollTop - OVERSCAN_PIXELS && top < scrollTop + viewportHeight + OVERSCAN_PIXELS,
  );

  const selected = useSelection(({ call }) => call?.func);
  const highlight = selected?.role === 'function' ? { symbol: selected.symbol, library: selected.library } : null;
  const threads = onScreen.flatMap((track) => (track.kind === 'thread' ? [track.thread] : []));
  const { data: page } = useQuery(
    'timeline',
    width > 0 ? { run: run.id, profile: profileIndex, view, width, threads, highlight } : undefined,
  );

  const { data: figures } = useQuery('trackFigures', { run: run.id, profile: profileIndex, range: run.range });

  const peaks = useMemo(() => {
    const total = max(page?.total?.values ?? []) || 1;
    const thread = max(page?.threads ?? [], ({ values }) => max(values)) || 1;
    // In time, a thread's track is one core high, and the CPU's a whole number of cores.
    return profile?.unit === 'ns' ? { total: Math.max(1, Math.ceil(total - 0.05)), thread: 1 } : { total, thread };
  }, [page, profile]);

  const contentOf = (track: Track): ReactNode => {
    if (track.kind === 'violations') return <ViolationMarks marks={page?.marks ?? []} scale={scale} />;
    const series = track.kind === 'total' ? page?.total : page?.threads.find(({ thread }) => thread === track.thread);
    return series && <SeriesGraph series={series} peak={peaks[track.kind]} width={width} height={track.height - 1} />;
  };
  const isLeftOut = (track: Track): boolean =>
    track.kind === 'thread' && run.chosenThreads?.includes(track.thread) === false;

  return (
    <div ref={attach} className="timeline" role="group" aria-label="Timeline" tabIndex={-1}>
      <div className="timeline-content" style={{ height, gridTemplateColumns: `${labelWidth}px minmax(0, 1fr)` }}>
        <div className="timeline-labels">
          <div className="ruler" />
          {onScreen.map((track) => (
            <div key={track.key} className="track" style={{ top: track.top, height: track.height }}>
              <TrackLabel run={run} track={track} profile={profile} figures={figures} />
            </div>
          ))}
        </div>
        <div ref={attachPlot} className="timeline-plot">
          <Ruler scale={scale} width={width} />
          {onScreen.map((track) => (
            <div
              key={track.key}
              className="track"
              data-left-out={isLeftOut(track) || undefined}
              style={{ top: track.top, height: track.height }}
            >
              {contentOf(track)}
              {track.kind === 'total' && profile && (
                <span className="track-scale">{rateLabel(peaks.total, profile)}</span>
              )}
            </div>
          ))}
          <RangeBrush
            {...{ scale, width, height }}
            range={run.range}
            onChange={(range) => updateRunView(run.id, { range })}
          />
        </div>
      </div>
    </div>
  );
}

/** 100% is one core kept busy. */
function rateLabel(rate: number, { unit }: ProfileSummary): string {
  return unit === 'ns' ? `${Math.round(rate * 100)}%` : `${formatWeight(Math.round(rate), unit)}/s`;
}
