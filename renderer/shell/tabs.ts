import type { ComponentType } from 'react';
import { BuildView } from '../build/BuildView';
import { CallTreeView } from '../call-tree/CallTreeView';
import type { OpenRun } from '../state/runs';
import type { TabId } from '../state/view';
import { TablesView } from '../tables/TablesView';
import { ViolationsView } from '../violations/ViolationsView';
import type { ViewProps } from './view-props';

export interface Tab {
  id: TabId;
  title: string;
  View: ComponentType<ViewProps>;
  isOffered(run: OpenRun): boolean;
  /** It shows a profile, so the call tree options apply. */
  showsProfile?: boolean;
}

const hasProfile = ({ profiles }: OpenRun): boolean => profiles.length > 0;

const TABS: Tab[] = [
  { id: 'call-tree', title: 'Call Tree', View: CallTreeView, isOffered: hasProfile, showsProfile: true },
  {
    id: 'violations',
    title: 'Violations',
    View: ViolationsView,
    isOffered: (run) => run.violationCount > 0 || (run.formats.includes('log') && !run.build),
  },
  { id: 'build', title: 'Build', View: BuildView, isOffered: ({ build }) => build !== null },
  { id: 'tables', title: 'Tables', View: TablesView, isOffered: ({ tables }) => tables.length > 0 },
];

export const tabsFor = (runs: OpenRun[]): Tab[] => TABS.filter((tab) => runs.some((run) => tab.isOffered(run)));

/** The tab on which a run opens. */
export function bestTabFor({ profiles, build, violationCount }: OpenRun): TabId {
  if (profiles.some(({ kind }) => kind !== 'violations' && kind !== 'build')) return 'call-tree';
  return build && (violationCount === 0 || build.timingSummary.length > 0) ? 'build' : 'violations';
}
