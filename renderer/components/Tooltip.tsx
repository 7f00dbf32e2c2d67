import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';

const GAP = 14;

/** Follows the pointer, on whichever side of it has more room. `x` and `y` are in the window. */
export function Tooltip({ x, y, children }: { x: number; y: number; children: ReactNode }): ReactNode {
  const horizontal = x < innerWidth / 2 ? { left: x + GAP } : { right: innerWidth - x + GAP };
  const vertical = y < innerHeight - 140 ? { top: y + GAP } : { bottom: innerHeight - y + GAP };
  return createPortal(
    <div className="tooltip" role="tooltip" style={{ ...horizontal, ...vertical }}>
      {children}
    </div>,
    document.body,
  );
}
