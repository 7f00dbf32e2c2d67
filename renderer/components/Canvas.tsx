import { useLayoutEffect, useRef, useSyncExternalStore, type CanvasHTMLAttributes, type ReactNode } from 'react';
import type { Size } from './use-size';

/** Looks up one of the theme's CSS variables, such as `--accent`. */
export type Palette = (variable: string) => string;

export type Painter = (context: CanvasRenderingContext2D, palette: Palette) => void;

const DARK = matchMedia('(prefers-color-scheme: dark)');

function onAppearanceChange(notify: () => void): () => void {
  // Moving to a screen of another density, or zooming the page, resizes the window.
  DARK.addEventListener('change', notify);
  window.addEventListener('resize', notify);
  return () => {
    DARK.removeEventListener('change', notify);
    window.removeEventListener('resize', notify);
  };
}

type CanvasProps = Size & { paint: Painter } & Omit<CanvasHTMLAttributes<HTMLCanvasElement>, keyof Size>;

/** A canvas that is painted in CSS pixels, sharp at any pixel ratio, and painted again when the theme changes. */
export function Canvas({ width, height, paint, ...rest }: CanvasProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const appearance = useSyncExternalStore(onAppearanceChange, () => `${DARK.matches} ${devicePixelRatio}`);

  useLayoutEffect(() => {
    const context = appearance ? canvas.current?.getContext('2d') : null;
    if (!context) return;
    context.canvas.width = Math.round(width * devicePixelRatio);
    context.canvas.height = Math.round(height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(document.body);
    context.font = `11px ${style.fontFamily}`;
    const colours = new Map<string, string>();
    paint(context, (variable) => {
      if (!colours.has(variable)) colours.set(variable, style.getPropertyValue(variable));
      return colours.get(variable) ?? '';
    });
  }, [width, height, paint, appearance]);

  return <canvas ref={canvas} {...rest} style={{ width, height, display: 'block' }} />;
}

const MIN_TEXT_ROOM = 18;

/** Draws as much of the text as fits, with an ellipsis if that is not all. */
export function fillCutText(context: CanvasRenderingContext2D, text: string, x: number, y: number, room: number): void {
  if (room < MIN_TEXT_ROOM) return;
  const { width } = context.measureText(text);
  const fitting = Math.floor((text.length * (room - 10)) / width);
  context.fillText(width <= room ? text : `${text.slice(0, fitting)}…`, x, y, room);
}
