import { CircleCheck, CircleHelp, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';

interface VerdictProps {
  result: 'succeeded' | 'failed' | 'interrupted' | null;
  title: string;
  facts: (string | false)[];
}

export function Verdict({ result, title, facts }: VerdictProps): ReactNode {
  return (
    <div className="with-icon verdict" role="status" aria-label="Verdict">
      {result === 'succeeded' ? (
        <CircleCheck className="success-icon" aria-hidden />
      ) : result ? (
        <CircleX className="error-icon" aria-hidden />
      ) : (
        <CircleHelp className="muted" aria-hidden />
      )}
      <strong>{title}</strong> <span className="muted cut">{facts.filter(Boolean).join(' · ')}</span>
    </div>
  );
}
