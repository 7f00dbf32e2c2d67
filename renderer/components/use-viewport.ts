import { useEffect, useState } from 'react';
import type { RowWindow } from '#shared/queries';
import { useSize, type Size } from './use-size';

export const ROW_HEIGHT = 22;
export const HEADER_HEIGHT = 24;
/** Rows are fetched in steps, with a step to spare on each side, so that most scrolling asks for nothing. */
const FETCH_STEP = 16;
/** Browsers cannot lay out a taller element, so a longer list scrolls faster than its scroll bar. */
const MAX_HEIGHT = 12_000_000;

export interface Viewport extends Size {
  attach: (element: HTMLDivElement | null) => void;
  element: HTMLDivElement | null;
  scrollTop: number;
}

export function useViewport(): Viewport {
  const [element, attach] = useState<HTMLDivElement | null>(null);
  const [scrollTop, setScrollTop] = useState(0);
  useEffect(() => {
    const onScroll = (): void => setScrollTop(element?.scrollTop ?? 0);
    element?.addEventListener('scroll', onScroll, { passive: true });
    return () => element?.removeEventListener('scroll', onScroll);
  }, [element]);
  return { attach, element, scrollTop, ...useSize(element) };
}

/**
 * Where the rows of a list fall in a viewport. All rows are of one height, so this is arithmetic; a general
 * virtualiser would lay out every row again each time that a drag changes their number.
 */
export class RowLayout {
  readonly contentHeight: number;
  readonly firstVisible: number;
  readonly visibleCount: number;
  private readonly speed: number;
  private readonly room: number;

  constructor(
    private readonly viewport: Viewport,
    rowCount: number,
  ) {
    this.room = Math.max(viewport.height - HEADER_HEIGHT, ROW_HEIGHT);
    this.contentHeight = Math.min(rowCount * ROW_HEIGHT, MAX_HEIGHT);
    this.speed = this.contentHeight < MAX_HEIGHT ? 1 : (rowCount * ROW_HEIGHT - this.room) / (MAX_HEIGHT - this.room);
    this.firstVisible = Math.floor((viewport.scrollTop * this.speed) / ROW_HEIGHT);
    this.visibleCount = Math.ceil(this.room / ROW_HEIGHT);
  }

  get window(): RowWindow {
    const start = Math.max(0, Math.floor(this.firstVisible / FETCH_STEP) - 1) * FETCH_STEP;
    // The count goes by the window's height, so a list does not ask again once it has been measured.
    return { start, count: (Math.ceil(innerHeight / ROW_HEIGHT / FETCH_STEP) + 2) * FETCH_STEP };
  }

  topOf(row: number): number {
    return row * ROW_HEIGHT - this.viewport.scrollTop * (this.speed - 1);
  }

  /** Scrolls no further than it takes to show the row. */
  scrollTo(row: number): void {
    const { element } = this.viewport;
    if (!element) return;
    const lowest = ((row + 1) * ROW_HEIGHT - this.room) / this.speed;
    const highest = (row * ROW_HEIGHT) / this.speed;
    element.scrollTo({ top: Math.min(Math.max(element.scrollTop, lowest), highest) });
  }
}
