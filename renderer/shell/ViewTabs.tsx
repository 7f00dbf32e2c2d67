import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { formatCount } from '#shared/units';
import { OptionsBar } from '../call-tree/OptionsBar';
import { Placeholder } from '../components/Placeholder';
import { useQuery } from '../engine/use-query';
import type { OpenRun } from '../state/runs';
import { showTab, useView } from '../state/view';
import { Columns } from './Columns';
import { bestTabFor, tabsFor } from './tabs';

export function ViewTabs({ runs }: { runs: OpenRun[] }): ReactNode {
  const wanted = useView(({ tab }) => tab);
  const tabs = tabsFor(runs);
  const current = tabs.find(({ id }) => id === wanted) ?? tabs.find(({ id }) => id === bestTabFor(runs[0])) ?? tabs[0];
  const { View, showsProfile } = current;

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
      <TabPanel key={current.id} id={current.id} className="tab-panel">
        {showsProfile && <OptionsBar />}
        <Columns runs={runs} part={current.title} isFilling>
          {(run) =>
            showsProfile && run.profiles.length === 0 ? (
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

function ViolationCount({ run }: { run: OpenRun }): ReactNode {
  const filter = useView((view) => view.filter);
  const { data: groups } = useQuery('violationGroups', { run: run.id, range: run.range, filter });
  const count = groups?.reduce((sum, group) => sum + group.count, 0) ?? run.violationCount;
  return <span className={count > 0 ? 'pill pill-warning' : 'pill'}>{formatCount(count)}</span>;
}
