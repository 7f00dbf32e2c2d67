import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';

export function CopyButton({ title, text }: { title: string; text: () => string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  return (
    <button
      className="link"
      onClick={() => void navigator.clipboard.writeText(text()).then(() => setCopied(true))}
      onBlur={() => setCopied(false)}
    >
      {isCopied ? <Check /> : <Copy />} {title}
    </button>
  );
}
