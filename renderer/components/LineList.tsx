import type { ReactNode } from 'react';
import { ROW_HEIGHT, useViewport } from './use-viewport';

const SPARE_LINES = 4;

interface LineListProps<Item> {
  items: Item[];
  line: (item: Item) => ReactNode;
  /** Follows the last line. */
  children?: ReactNode;
}

/** A scrolling list of one-line items, of which only those near the screen are laid out. */
export function LineList<Item>({ items, line, children }: LineListProps<Item>): ReactNode {
  const { attach, scrollTop, height } = useViewport();
  const start = Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), items.length) - SPARE_LINES);
  const end = Math.min(items.length, Math.ceil((scrollTop + height) / ROW_HEIGHT) + SPARE_LINES);
  return (
    <div ref={attach} className="stack-list">
      <ol style={{ paddingTop: start * ROW_HEIGHT, paddingBottom: (items.length - end) * ROW_HEIGHT }}>
        {items.slice(start, end).map((item, offset) => (
          <li key={start + offset} aria-posinset={start + offset + 1} aria-setsize={items.length}>
            {line(item)}
          </li>
        ))}
      </ol>
      {children}
    </div>
  );
}
