import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';

export function CopyableCommand({ title, command }: { title: string; command: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  return (
    <div className="command">
      <span className="muted">{title}</span>
      <code>{command}</code>
      <button
        className="icon-button"
        aria-label={`Copy the command for ${title}`}
        onClick={() => void navigator.clipboard.writeText(command).then(() => setCopied(true))}
        onBlur={() => setCopied(false)}
      >
        {isCopied ? <Check /> : <Copy />}
      </button>
    </div>
  );
}
