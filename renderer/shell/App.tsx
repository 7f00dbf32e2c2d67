import { useDeferredValue, useEffect, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { FaultBoundary } from '../components/FaultBoundary';
import { ConfigEditor } from '../configs/ConfigEditor';
import { useLoading } from '../state/loading';
import { shownRunsOf, useRuns } from '../state/runs';
import { useSession } from '../state/session';
import { Alerts } from './Alerts';
import { Palette, SelectionMenu } from './Overlays';
import { RunList } from './RunList';
import './shell.css';
import { Toolbar } from './Toolbar';
import { Welcome } from './Welcome';
import { useWindowEvents } from './window-events';
import { Workspace } from './Workspace';

export function App(): ReactNode {
  const isDraggedOver = useWindowEvents();
  return (
    <div className="app" data-dragged-over={isDraggedOver || undefined}>
      <Toolbar />
      <Body />
      <SelectionMenu />
      <Palette />
      <ConfigEditor />
    </div>
  );
}

/** Apart from the toolbar and the overlays, which need not render again for each new range. */
function Body(): ReactNode {
  const shown = useRuns(useShallow(shownRunsOf));
  const isLoading = useLoading(({ loads }) => loads.length > 0);
  const isReady = useSession(({ status }) => status === 'ready');
  // The first workspace is the longest render of all. Deferred, it is done in slices between which the window answers.
  const hasWorkspace = useDeferredValue(shown.length > 0);

  const title = [shown.map(({ name }) => name).join(' and '), 'Tracedeck'].filter(Boolean).join(' – ');
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <div className="app-body">
      {(shown.length > 0 || isLoading) && <RunList />}
      <main>
        <Alerts />
        {shown.length === 0 && isReady && <Welcome />}
        {shown.length > 0 && hasWorkspace && (
          <FaultBoundary retryOn={shown}>
            <Workspace runs={shown} />
          </FaultBoundary>
        )}
      </main>
    </div>
  );
}
