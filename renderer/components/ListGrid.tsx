import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { Grid, type GridColumn } from './Grid';
import { rowAfterKey } from './row-keys';
import { RowLayout, useViewport } from './use-viewport';

export interface ListGridProps<Row> {
  label: string;
  columns: GridColumn<Row>[];
  rows: Row[];
  selected?: Row;
  onSelect?: (row: Row) => void;
  onOpen?: (row: Row) => void;
  empty?: ReactNode;
  isBusy?: boolean;
  /** Starts with the selected row in the middle. */
  isCentred?: boolean;
}

/** A Grid for rows that are all at hand. */
export function ListGrid<Row>({
  label,
  columns,
  rows,
  selected,
  onSelect,
  onOpen,
  empty,
  isBusy,
  isCentred,
}: ListGridProps<Row>): ReactNode {
  const viewport = useViewport();
  const layout = new RowLayout(viewport, rows.length);
  const { start, count } = layout.window;
  const selectedRow = selected === undefined || !rows.includes(selected) ? null : rows.indexOf(selected);
  useScrollToRow(layout, selectedRow, selectedRow, isCentred);

  return (
    <Grid
      {...{ label, columns, viewport, layout, start, selectedRow, empty, isBusy }}
      rowCount={rows.length}
      rows={rows.slice(start, start + count)}
      rowProps={(row) => ({ onMouseDown: () => onSelect?.(row), onDoubleClick: () => onOpen?.(row) })}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && selected !== undefined) onOpen?.(selected);
        const next = onSelect ? rowAfterKey(event.key, selectedRow, rows.length, layout.visibleCount) : null;
        if (next === null) return;
        event.preventDefault();
        onSelect?.(rows[next]);
      }}
    />
  );
}

/** Brings a row into view when it becomes the selected one, and leaves scrolling to the user otherwise. */
export function useScrollToRow(layout: RowLayout, row: number | null, identity: unknown, startsCentred = false): void {
  const isFirst = useRef(true);
  const scroll = useEffectEvent((_: unknown) => {
    if (row === null) return;
    if (startsCentred && isFirst.current) layout.scrollTo(row + (layout.visibleCount >> 1));
    isFirst.current = false;
    layout.scrollTo(row);
  });
  const isReady = row !== null && layout.visibleCount > 1;
  useEffect(() => {
    if (isReady) scroll(identity);
  }, [isReady, identity]);
}
