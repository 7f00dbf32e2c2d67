import { builtin } from '../builders';
import { giveUp } from '../give-up';
import type { Type } from '../nodes';
import type { Cursor } from './cursor';

const NAMED = {
  A: 'ImplicitActor',
  B: 'UnsafeValueBuffer',
  b: 'BridgeObject',
  c: 'RawUnsafeContinuation',
  D: 'DefaultActorStorage',
  d: 'NonDefaultDistributedActorStorage',
  e: 'Executor',
  I: 'IntLiteral',
  j: 'Job',
  O: 'UnknownObject',
  o: 'NativeObject',
  P: 'PackIndex',
  p: 'RawPointer',
  t: 'SILToken',
  w: 'Word',
};
const SIZED = { f: 'FPIEEE', i: 'Int' };
const MAX_SIZE = 4096;

/** What follows a `B`, in the old scheme as in the new. */
export function readBuiltin(cursor: Cursor): Type {
  const name = cursor.acceptOneOf(NAMED);
  if (name !== null) return builtin(name);
  const sized = builtin(cursor.oneOf(SIZED) + readSize(cursor));
  cursor.expect('_');
  return sized;
}

export function readSize(cursor: Cursor): number {
  const size = cursor.natural();
  return size > 0 && size <= MAX_SIZE ? size : giveUp();
}

export function vectorOf(size: number, element: Type): Type {
  return element.kind === 'builtin' ? builtin(`Vec${size}x${element.name}`) : giveUp();
}
