import type { ReactNode } from 'react';
import { useCopyButton } from './use-copy-button';

export function CopyableCommand({ title, command }: { title: string; command: string }): ReactNode {
  const { icon, props } = useCopyButton(() => command);
  return (
    <div className="command">
      <span className="muted">{title}</span>
      <code>{command}</code>
      <button className="icon-button" aria-label={`Copy the command for ${title}`} {...props}>
        {icon}
      </button>
    </div>
  );
}
