import type { TreeRow } from '#shared/answers';
import { NONE } from '#shared/model';
import { rowAfterKey } from '../components/row-keys';
import { request } from '../engine/client';
import type { OpenRun } from '../state/runs';
import { collapse, expand, selectCall, useSelection } from '../state/selection';
import { showTab } from '../state/view';
import { revealInTree, treeQueryOf } from './reveal';

const TREE_KEYS = new Set([
  'ArrowUp',
  'ArrowDown',
  'ArrowLeft',
  'ArrowRight',
  'PageUp',
  'PageDown',
  'Home',
  'End',
  'Enter',
]);

/** A key acts on what the one before it left, so keys wait their turn instead of reading a stale screen. */
let lastKey = Promise.resolve();

/** Returns whether the key is one of the tree's. */
export function pressTreeKey(run: OpenRun, key: string, withAlt: boolean, pageSize: number): boolean {
  if (!TREE_KEYS.has(key)) return false;
  lastKey = lastKey.then(() => act(run, key, withAlt, pageSize)).catch(() => {});
  return true;
}

/** With Alt, as in Instruments, the whole subtree opens. */
export async function toggleRow(run: OpenRun, row: TreeRow, withAlt: boolean): Promise<void> {
  if (withAlt && !row.isExpanded) await revealInTree({ kind: 'subtree', from: row.id }, [run]);
  else if (row.isExpanded) collapse(row.id);
  else if (row.hasChildren) expand([row.id]);
}

async function act(run: OpenRun, key: string, withAlt: boolean, pageSize: number): Promise<void> {
  const { call } = useSelection.getState();
  const query = { ...treeQueryOf(run), selected: call?.id ?? null };
  const rowAt = async (start: number): Promise<TreeRow | undefined> =>
    (await request('treePage', { ...query, window: { start, count: 1 } })).rows.at(0);
  const moveTo = async (index: number): Promise<void> => selectCall((await rowAt(index)) ?? null);

  const { selectedRow, rowCount } = await request('treePage', { ...query, window: { start: 0, count: 0 } });
  const next = rowAfterKey(key, selectedRow, rowCount, pageSize);
  if (next !== null || selectedRow === null) return moveTo(next ?? 0);

  const row = await rowAt(selectedRow);
  if (!row) return undefined;
  if (key === 'Enter' && row.func.role === 'function') return showTab('source');
  if (key === 'ArrowLeft' && !row.isExpanded) return row.parentRow === NONE ? undefined : moveTo(row.parentRow);
  if (key === 'ArrowRight' && withAlt) return revealInTree({ kind: 'subtree', from: row.id }, [run]);
  if (key === 'ArrowRight' && row.isExpanded) return moveTo(selectedRow + 1);
  return toggleRow(run, row, withAlt);
}
