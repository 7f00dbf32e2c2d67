import type { MouseEvent, ReactNode } from 'react';
import { Breadcrumbs } from '../call-tree/Breadcrumbs';
import { OptionsBar } from '../call-tree/OptionsBar';
import { Placeholder } from '../components/Placeholder';
import { useConfigs } from '../state/configs';
import { useOverlays } from '../state/overlays';
import type { OpenRun } from '../state/runs';
import { useSelection } from '../state/selection';
import { useView } from '../state/view';
import { Columns } from './Columns';
import { bestTabFor, tabsFor, tabsUnder } from './tabs';
import { idOfTab, TAB_PANEL_ID, TabStrip } from './TabStrip';

export function ViewTabs({ runs }: { runs: OpenRun[] }): ReactNode {
  const wanted = useView(({ tab }) => tab);
  const configured = tabsUnder(
    useConfigs(({ active }) => active),
    runs,
    wanted,
  );
  const tabs = configured ?? tabsFor(runs, wanted);
  const current =
    tabs.find(({ id }) => id === wanted) ??
    configured?.[0] ??
    tabs.find(({ id }) => id === bestTabFor(runs)) ??
    tabs[0];
  const { View, shows, spansRuns } = current;

  return (
    <div className="view-tabs">
      <TabStrip {...{ tabs, current, runs }} />
      <div
        key={current.id}
        id={TAB_PANEL_ID}
        className="tab-panel"
        role="tabpanel"
        aria-labelledby={idOfTab(current)}
        onContextMenu={shows || spansRuns ? openSelectionMenu : undefined}
      >
        {shows && <OptionsBar isTree={shows === 'tree'} />}
        {(shows || current.id === 'overview') && <Breadcrumbs />}
        <Columns runs={spansRuns ? runs.slice(1) : runs} part={current.title} isFilling>
          {(run) =>
            shows && run.profiles.length === 0 ? (
              <Placeholder title="This run holds no stacks" />
            ) : (
              <View run={run} isAlone={runs.length === 1} />
            )
          }
        </Columns>
      </div>
    </div>
  );
}

/** The press that brings the menu up has already selected the row or box under it. */
function openSelectionMenu(event: MouseEvent): void {
  if (!useSelection.getState().call || !(event.target instanceof Element && event.target.closest('.grid, .box-chart')))
    return;
  event.preventDefault();
  useOverlays.setState({ menuAt: { x: event.clientX, y: event.clientY } });
}
