import type { CommandId } from '#shared/commands';
import { openHeaviestPath } from '../call-tree/reveal';
import { toggleCompare } from '../state/compare';
import { exportView } from '../state/export';
import { chooseAndOpen, openExamples } from '../state/loading';
import { closeRun, shownRuns, updateRunView, type OpenRun, type RunView } from '../state/runs';
import { collapseAll } from '../state/selection';
import { toggleOption } from '../state/view';

export const FILTER_BOX_ID = 'filter';

function updateShown(changesFor: (run: OpenRun) => Partial<RunView>): void {
  for (const run of shownRuns()) updateRunView(run.id, changesFor(run));
}

const ACTIONS: Record<CommandId, () => unknown> = {
  open: () => chooseAndOpen(),
  openFolder: () => chooseAndOpen(null, 'folder'),
  exportFolded: () => exportView('folded'),
  exportSpeedscope: () => exportView('speedscope'),
  exportPprof: () => exportView('pprof'),
  exportCsv: () => exportView('csv'),
  addToRun: () => chooseAndOpen(shownRuns().at(0)?.id),
  openExamples: () => openExamples(),
  closeRun: () =>
    shownRuns()
      .slice(-1)
      .map(({ id }) => closeRun(id)),
  filter: () => document.getElementById(FILTER_BOX_ID)?.focus(),
  compare: toggleCompare,
  clearRange: () => updateShown(() => ({ range: null })),
  zoomToRange: () => updateShown(({ range, zoom }) => ({ zoom: range ?? zoom })),
  zoomToFit: () => updateShown(() => ({ zoom: null })),
  invert: () => toggleOption('invert'),
  hideSystem: () => toggleOption('hideSystem'),
  flattenRecursion: () => toggleOption('flattenRecursion'),
  byThread: () => toggleOption('byThread'),
  expandHeaviest: () => openHeaviestPath(),
  collapseAll,
};

export const runCommand = (id: CommandId): void => void ACTIONS[id]();
