import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';

interface SplitProps {
  orientation?: 'horizontal' | 'vertical';
  /** The pane that is given a size; the other takes the rest. A number is pixels. */
  sized: 'first' | 'second';
  size: number | string;
  minSize?: number;
  children: [ReactNode, ReactNode];
}

/** Two panes with a divider that can be dragged. A pane that is false is left out without remounting the other. */
export function Split({ orientation = 'horizontal', sized, size, minSize = 140, children }: SplitProps): ReactNode {
  const [first, second] = children;
  const sizeOf = (pane: SplitProps['sized']): object =>
    pane === sized ? { defaultSize: size, minSize, groupResizeBehavior: 'preserve-pixel-size' } : { minSize: 140 };
  return (
    <Group orientation={orientation} className="split">
      {first && (
        <Panel className="split-pane" {...sizeOf('first')}>
          {first}
        </Panel>
      )}
      {first && second && <Separator className="split-divider" aria-label="Resize the panes" />}
      {second && (
        <Panel className="split-pane" {...sizeOf('second')}>
          {second}
        </Panel>
      )}
    </Group>
  );
}
