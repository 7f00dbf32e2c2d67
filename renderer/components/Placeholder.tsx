import type { ReactNode } from 'react';

/** What a view shows when it has nothing else: why, and what to do about it. */
export function Placeholder({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="placeholder">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** The loading and the error state of a view whose query has no answer yet. */
export function Unanswered({ error }: { error: string | undefined }): ReactNode {
  if (error !== undefined) return <Placeholder title="This view could not be computed">{error}</Placeholder>;
  return <div className="placeholder placeholder-waiting">Working…</div>;
}

export function NothingInScope({ what }: { what: string }): ReactNode {
  return (
    <Placeholder title={`No ${what} here`}>Widen the range, or clear the filter and the thread selection.</Placeholder>
  );
}
