import { Cog, Cpu, Layers, Spool, User, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FunctionInfo } from '#shared/answers';
import './symbol-name.css';

const LONG_NAME = 36;
const TAIL = 14;

interface MiddleCutProps {
  text: string;
  title?: string;
  /** Text up to this length is left in one piece. */
  cutsFrom?: number;
}

/** Text that is cut in the middle when it does not fit, since names tend to differ at their ends. */
export function MiddleCut({ text, title = text, cutsFrom = LONG_NAME }: MiddleCutProps): ReactNode {
  const cut = text.length > cutsFrom ? text.length - TAIL : text.length;
  return (
    <span className="middle-cut" title={title}>
      <span>{text.slice(0, cut)}</span>
      {cut < text.length && <span>{text.slice(cut)}</span>}
    </span>
  );
}

const ORIGIN_ICONS: Record<FunctionInfo['origin'], LucideIcon> = { app: User, system: Cog, kernel: Cpu };

/** A function with the badge of whose code it is: app code is strong and system code is grey. */
export function SymbolName({ func }: { func: FunctionInfo }): ReactNode {
  const { name, symbol, library, origin, role } = func;
  const Icon = role === 'function' ? ORIGIN_ICONS[origin] : role === 'group' ? Spool : Layers;
  const title = [name, role === 'function' && symbol !== name && symbol, library].filter(Boolean).join('\n');
  return (
    <span className="symbol" data-origin={role === 'function' ? origin : role}>
      <Icon className="symbol-badge" aria-hidden />
      <MiddleCut text={name} title={title} />
    </span>
  );
}
