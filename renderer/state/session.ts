import { create } from 'zustand';
import type { Openable } from '#shared/protocol';
import { connectEngine, request } from '../engine/client';
import { picked, pickedPath } from '../host/picked';
import { loadConfigs } from './configs';
import { loadLibraryMarks } from './libraries';
import { open, reportProgress } from './loading';
import { addRun, showRuns, useRuns } from './runs';

interface SessionState {
  status: 'connecting' | 'ready' | 'stopped';
  /** The inputs of each run that went with the engine. */
  lostRuns: Openable[][];
}

export const useSession = create<SessionState>(() => ({ status: 'connecting', lostRuns: [] }));

/** Connects to the engine, and shows the runs that it holds already and the files that wait for a window. */
export async function startSession(): Promise<void> {
  try {
    await connectEngine({ progress: reportProgress, filesPending: () => void openPendingFiles() }, engineStopped);
    await Promise.all([loadLibraryMarks(), loadConfigs()]);
    const held = await request('runs', null);
    for (const summary of held) addRun(summary, []);
    showRuns(...held.slice(0, 1).map(({ id }) => id));
    const pending = await request('takePendingFiles', null);
    useSession.setState({ status: 'ready' });
    void open(pending.map(pickedPath));
  } catch {
    engineStopped();
  }
}

async function openPendingFiles(): Promise<void> {
  await open((await request('takePendingFiles', null)).map(pickedPath));
}

function engineStopped(): void {
  const lost = useRuns.getState().runs.map(({ inputs }) => inputs);
  useRuns.setState({ runs: [], shown: [] });
  useSession.setState(({ lostRuns }) => ({ status: 'stopped', lostRuns: [...lostRuns, ...lost] }));
}

export async function restartSession(): Promise<void> {
  await startSession();
  const { status, lostRuns } = useSession.getState();
  if (status !== 'ready') return;
  useSession.setState({ lostRuns: [] });
  // An engine that was only out of reach still has the runs.
  if (useRuns.getState().runs.length > 0) return;
  // The runs of one bundle have the same inputs, and come back together.
  for (const inputs of new Map(lostRuns.map((lost) => [JSON.stringify(lost), lost])).values()) {
    const [run] = await open(inputs.slice(0, 1).map(picked));
    await open(inputs.slice(1).map(picked), run);
  }
}
