import { chooseAndOpen } from './loading';
import { showRuns, useRuns } from './runs';

/** Puts the shown run beside its neighbour in the list, or asks for a second file, or goes back to one run. */
export async function toggleCompare(): Promise<void> {
  const { runs, shown } = useRuns.getState();
  if (shown.length === 2) return showRuns(shown[0]);
  if (runs.length >= 2) {
    const left = Math.min(
      runs.findIndex(({ id }) => id === shown[0]),
      runs.length - 2,
    );
    return showRuns(runs[left].id, runs[left + 1].id);
  }
  const pair = [...shown, ...(await chooseAndOpen())].slice(0, 2);
  if (pair.length === 2) showRuns(...pair);
}
