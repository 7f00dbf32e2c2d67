import { useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { isSameFunction } from '#shared/lens';
import type { TimeRange } from '#shared/model';
import type { Box, Chart, ChartQuery } from '#shared/profile-views';
import { Canvas, fillCutText, type Painter } from '../components/Canvas';
import { NothingInScope, Unanswered } from '../components/Placeholder';
import { SymbolName } from '../components/SymbolName';
import { Tooltip } from '../components/Tooltip';
import type { Viewport } from '../components/use-viewport';
import { panned, useWheelZoom, zoomed } from '../components/zoom';
import { useSelection } from '../state/selection';
import { boxAfterKey, boxAt, colourOf, extentOf, LEVEL_HEIGHT, middleOf, widest } from './boxes';
import './charts.css';

const LEVEL_STEP = 16;
const DRAG_PIXELS = 4;

/** What to ask the engine for, to fill a viewport. Undefined until it has been laid out. */
export function chartFrameOf({ width, height, scrollTop }: Viewport): Pick<ChartQuery, 'width' | 'window'> | undefined {
  const start = Math.max(0, Math.floor(scrollTop / LEVEL_HEIGHT / LEVEL_STEP) - 1) * LEVEL_STEP;
  return width > 0 ? { width, window: { start, count: Math.ceil(height / LEVEL_HEIGHT) + 3 * LEVEL_STEP } } : undefined;
}

interface BoxChartProps {
  label: string;
  viewport: Viewport;
  chart: Chart | undefined;
  error: string | undefined;
  isBusy: boolean;
  view: TimeRange;
  extent: TimeRange;
  onZoom: (view: TimeRange | null) => void;
  onSelect: (box: Box, chart: Chart) => void;
  /** The figures of a box, in words. */
  describe: (box: Box) => string;
  /** The theme's variable, for a chart that is not coloured by library. */
  colourOfBox?: (box: Box) => string;
}

/** Stacks as boxes, callers above callees: the canvas, zooming, panning, selection and keys of both charts. */
export function BoxChart({
  label,
  viewport,
  chart,
  error,
  isBusy,
  view,
  extent,
  onZoom,
  onSelect,
  describe,
  colourOfBox,
}: BoxChartProps): ReactNode {
  const { attach, element, width, height, scrollTop } = viewport;
  const { boxes = [], functions = [], levelCount = 0 } = chart ?? {};
  const call = useSelection((selection) => selection.call);
  const [cursor, setCursor] = useState({ depth: 0, position: NaN });
  const [hover, setHover] = useState<{ x: number; y: number; depth: number; position: number } | null>(null);
  const drag = useRef<{ x: number; view: TimeRange } | null>(null);
  useWheelZoom(element, view, extent, onZoom);

  const related = boxes.filter((box) => call && isSameFunction(functions[box.func], call.func));
  const selected =
    related.find(({ row, change }) => (row ?? change)?.id === call?.id) ??
    boxAt(related, cursor.depth, cursor.position) ??
    widest(related);
  const hovered = hover && boxAt(boxes, hover.depth, hover.position);

  const pointOf = ({ clientX, clientY, currentTarget }: MouseEvent): NonNullable<typeof hover> => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const position = view.start + ((clientX - left) / width) * (view.end - view.start);
    return { x: clientX, y: clientY, depth: Math.floor((clientY - top + scrollTop) / LEVEL_HEIGHT), position };
  };
  const boxUnder = (event: MouseEvent): Box | undefined => boxAt(boxes, pointOf(event).depth, pointOf(event).position);
  const zoomTo = (box: Box | undefined): void => onZoom(box ? { start: box.start, end: box.end } : null);

  const select = (box: Box | undefined): void => {
    if (!box || !chart) return;
    setCursor({ depth: box.depth, position: middleOf(box) });
    onSelect(box, chart);
    element?.scrollTo({
      top: Math.min(Math.max(scrollTop, (box.depth + 1) * LEVEL_HEIGHT - height), box.depth * LEVEL_HEIGHT),
    });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const isZoomed = view.end - view.start < extent.end - extent.start;
    if (event.ctrlKey || event.metaKey) return;
    if (event.shiftKey && (key === 'ArrowLeft' || key === 'ArrowRight'))
      onZoom(panned(view, extent, key === 'ArrowLeft' ? -0.2 : 0.2));
    else if (key.startsWith('Arrow')) select(boxAfterKey(key, boxes, selected));
    else if (key === 'Enter') zoomTo(selected);
    else if (['+', '=', '-'].includes(key)) onZoom(zoomed(view, extent, 0.5, key === '-' ? 2 : 0.5));
    else if (key === 'Escape' && isZoomed) onZoom(null);
    else return;
    event.preventDefault();
  };

  const paint: Painter = (context, palette) => {
    const fills = functions.map((func) => palette(colourOf(func)));
    const [ink, accent] = [palette('--text'), palette('--accent-text')];
    const hasMatches = functions.some(({ isMatch }) => isMatch);
    const topOf = (box: Box): number => box.depth * LEVEL_HEIGHT - scrollTop;
    const isOnScreen = (box: Box): boolean =>
      topOf(box) > -LEVEL_HEIGHT && topOf(box) < height && box.end > view.start && box.start < view.end;
    for (const box of boxes.filter(isOnScreen)) {
      const [left, length] = extentOf(box, view, width);
      const { name, isMatch } = functions[box.func];
      context.globalAlpha = hasMatches && !isMatch ? 0.55 : 1;
      context.fillStyle = isMatch ? palette('--box-match') : colourOfBox ? palette(colourOfBox(box)) : fills[box.func];
      context.fillRect(left, topOf(box), length, LEVEL_HEIGHT - 1);
      context.fillStyle = ink;
      fillCutText(context, name, left + 4, topOf(box) + 12.5, length - 6);
    }
    context.globalAlpha = 1;
    context.strokeStyle = accent;
    for (const box of related.filter(isOnScreen)) {
      const [left, length] = extentOf(box, view, width);
      context.lineWidth = box === selected ? 2 : 1;
      context.strokeRect(left + 0.5, topOf(box) + 0.5, Math.max(0, length - 1), LEVEL_HEIGHT - 2);
    }
  };

  return (
    <>
      <div className="grid-frame">
        <div
          ref={attach}
          className="box-chart"
          role="application"
          aria-label={label}
          aria-busy={isBusy}
          tabIndex={0}
          onKeyDown={onKeyDown}
        >
          <div style={{ height: Math.max(levelCount * LEVEL_HEIGHT, height) }}>
            <Canvas
              {...{ width, height, paint }}
              aria-hidden
              onPointerDown={(event) => {
                select(boxUnder(event));
                drag.current = event.button === 0 ? { x: event.clientX, view } : null;
              }}
              onPointerMove={(event) => {
                const from = event.buttons === 1 ? drag.current : null;
                setHover(event.buttons === 0 ? pointOf(event) : null);
                if (from && Math.abs(event.clientX - from.x) > DRAG_PIXELS)
                  onZoom(panned(from.view, extent, (from.x - event.clientX) / width));
              }}
              onPointerLeave={() => setHover(null)}
              onDoubleClick={(event) => zoomTo(boxUnder(event))}
            />
          </div>
        </div>
        {levelCount === 0 && (chart ? <NothingInScope what="samples" /> : <Unanswered error={error} />)}
      </div>
      <div className="bar chart-status" role="status" aria-label="Selected box">
        {selected ? (
          <>
            <SymbolName func={functions[selected.func]} /> <span className="muted">{describe(selected)}</span>
          </>
        ) : (
          <span className="muted cut">
            Click a box to select it, and double-click to zoom in. Pinch or Ctrl+wheel zooms, and a drag pans.
          </span>
        )}
      </div>
      {hover && hovered && (
        <Tooltip x={hover.x} y={hover.y}>
          <strong>{functions[hovered.func].name.slice(0, 400)}</strong>{' '}
          <span className="muted">{functions[hovered.func].library}</span>
          <p>{describe(hovered)}</p>
        </Tooltip>
      )}
    </>
  );
}
