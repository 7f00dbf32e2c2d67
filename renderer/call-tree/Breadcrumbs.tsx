import { ChevronRight, Redo2, Undo2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Transform } from '#shared/lens';
import { shortcutLabel } from '../shell/keys';
import { redo, undo, useHistory } from '../state/history';
import { setTransforms, useView } from '../state/view';

const VERBS: Record<Transform['kind'], string> = {
  'focus-subtree': 'Subtree',
  'focus-function': 'Focus',
  'charge-function': 'Charge',
  'charge-library': 'Charge',
  prune: 'Prune',
  'collapse-library': 'Collapse',
  'collapse-recursion': 'Recursion',
};

function subjectOf(transform: Transform): string {
  if (transform.kind === 'focus-subtree') return (transform.path.at(-1) ?? transform.groups.at(-1))?.symbol ?? '';
  return 'func' in transform ? transform.func.symbol : transform.library;
}

/** The transforms in force, in the order in which they apply. */
export function Breadcrumbs(): ReactNode {
  const transforms = useView((view) => view.transforms);
  const { past, future } = useHistory();
  if (transforms.length === 0) return null;
  return (
    <nav className="bar breadcrumbs" aria-label="Transforms">
      <button className="link" onClick={() => setTransforms([])}>
        Whole profile
      </button>
      <ol>
        {transforms.map((transform, index) => (
          <li key={index}>
            <ChevronRight className="muted" aria-hidden />
            <span className="crumb" title={subjectOf(transform)}>
              <span className="muted">{VERBS[transform.kind]}</span> <span className="cut">{subjectOf(transform)}</span>
              <button
                className="icon-button"
                aria-label={`Remove ${VERBS[transform.kind]} ${subjectOf(transform)}`}
                onClick={() => setTransforms(transforms.toSpliced(index, 1))}
              >
                <X />
              </button>
            </span>
          </li>
        ))}
      </ol>
      <button
        className="icon-button"
        aria-label="Undo"
        title={`Undo (${shortcutLabel('undo')})`}
        disabled={past.length === 0}
        onClick={undo}
      >
        <Undo2 />
      </button>
      <button
        className="icon-button"
        aria-label="Redo"
        title={`Redo (${shortcutLabel('redo')})`}
        disabled={future.length === 0}
        onClick={redo}
      >
        <Redo2 />
      </button>
    </nav>
  );
}
