import { useEffect } from 'react';
import type { PathStep } from '#shared/answers';
import type { RevealTarget, TreeQuery } from '#shared/queries';
import { request } from '../engine/client';
import { NewestOnly } from '../engine/newest-only';
import { useLibraryMarks } from '../state/libraries';
import { shownRuns, type OpenRun } from '../state/runs';
import { expand, selectCall, useSelection } from '../state/selection';
import { profileQueryOf, useView } from '../state/view';

export function treeQueryOf(run: OpenRun): TreeQuery {
  return { ...profileQueryOf(run), expanded: useSelection.getState().expanded, sort: useView.getState().treeSort };
}

/** Opens the rows that lead to the target in each run, and resolves to the row that it leads to in the first. */
async function openRowsTo(target: RevealTarget, runs = shownRuns()): Promise<PathStep | undefined> {
  const asked = runs
    .filter(({ profiles }) => profiles.length > 0)
    .map((run) => request('reveal', { ...treeQueryOf(run), target }));
  // A run can be closed meanwhile; the tree's own query reports anything worse.
  const answers = (await Promise.allSettled(asked)).flatMap((answer) =>
    answer.status === 'fulfilled' ? [answer.value] : [],
  );
  expand(answers.flatMap((answer) => answer.expand));
  return answers.find(({ select }) => select)?.select ?? undefined;
}

export async function revealInTree(target: RevealTarget, runs?: OpenRun[]): Promise<void> {
  const row = await openRowsTo(target, runs);
  if (row) selectCall(row);
}

export function openHeaviestPath(runs = shownRuns().slice(0, 1)): Promise<void> {
  return revealInTree({ kind: 'heaviest-path', from: useSelection.getState().call?.id ?? null }, runs);
}

/** Gives a function that was selected in another view its row in the tree. */
export async function revealSelection(): Promise<void> {
  const { call } = useSelection.getState();
  const row = call && (await openRowsTo({ kind: 'function', func: call.func, preferred: call.id }));
  if (row && useSelection.getState().call === call) selectCall({ ...call, ...row });
}

async function reorient(): Promise<void> {
  const { call } = useSelection.getState();
  const kept = call && !call.isFilterMatch ? call : null;
  const { filter, transforms } = useView.getState();
  const match = filter.trim() ? await openRowsTo({ kind: 'filter-match' }) : undefined;
  const row = kept && (await openRowsTo({ kind: 'function', func: kept.func, preferred: kept.id }));
  // A focus makes its row the root, which would be all that the tree shows.
  const isFocused = transforms.at(-1)?.kind.startsWith('focus');
  if (!match && (!row || isFocused)) await openRowsTo({ kind: 'trunk' });
  // The user's click counts for more than an answer to what came before it.
  if (useSelection.getState().call !== call) return;
  selectCall(row ?? kept ?? (match ? { ...match, isFilterMatch: true } : null));
}

const reorienting = new NewestOnly();

/**
 * When the tree changes shape, finds the selected function in it again, or opens it to where the weight is.
 * As a hook it would make its whole parent render again for every option and keystroke.
 */
export function TreeReorienter({ runs }: { runs: OpenRun[] }): null {
  const { marks } = useLibraryMarks();
  const shape = JSON.stringify(runs.map((run) => [run.id, { ...profileQueryOf(run).lens, range: null }, [...marks]]));
  useView();
  useEffect(() => {
    if (shape) reorienting.run(reorient);
  }, [shape]);
  return null;
}
