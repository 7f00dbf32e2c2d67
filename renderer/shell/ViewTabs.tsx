import type { MouseEvent, ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { formatCount } from '#shared/units';
import { Breadcrumbs } from '../call-tree/Breadcrumbs';
import { OptionsBar } from '../call-tree/OptionsBar';
import { Placeholder } from '../components/Placeholder';
import { useQuery } from '../engine/use-query';
import { useConfigs } from '../state/configs';
import { useOverlays } from '../state/overlays';
import type { OpenRun } from '../state/runs';
import { useSelection } from '../state/selection';
import { showTab, useView } from '../state/view';
import { useViolationsQuery } from '../state/violations';
import { Columns } from './Columns';
import { bestTabFor, tabsFor, tabsUnder } from './tabs';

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
    <Tabs
      className="view-tabs"
      selectedKey={current.id}
      onSelectionChange={(key) => showTab(tabs.find(({ id }) => id === key)?.id ?? null)}
    >
      <TabList className="bar tab-list" aria-label="Views">
        {tabs.map(({ id, title }) => (
          <Tab key={id} id={id} className="tab">
            {title} {id === 'violations' && runs.map((run) => <ViolationCount key={run.id} run={run} />)}
          </Tab>
        ))}
      </TabList>
      <TabPanel
        key={current.id}
        id={current.id}
        className="tab-panel"
        onContextMenu={shows || spansRuns ? openSelectionMenu : undefined}
      >
        {shows && <OptionsBar runs={runs} isTree={shows === 'tree'} />}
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
      </TabPanel>
    </Tabs>
  );
}

/** The press that brings the menu up has already selected the row or box under it. */
function openSelectionMenu(event: MouseEvent): void {
  if (!useSelection.getState().call || !(event.target instanceof Element && event.target.closest('.grid, .box-chart')))
    return;
  event.preventDefault();
  useOverlays.setState({ menuAt: { x: event.clientX, y: event.clientY } });
}

function ViolationCount({ run }: { run: OpenRun }): ReactNode {
  const { data: page } = useQuery('violationGroups', useViolationsQuery(run));
  const count = page?.kinds.reduce((sum, [, ofKind]) => sum + ofKind, 0) ?? run.violationCount;
  return <span className={count > 0 ? 'pill pill-warning' : 'pill'}>{formatCount(count)}</span>;
}
