import { create } from 'zustand';
import { type TreeOptions, DEFAULT_OPTIONS, type Lens } from '#shared/lens';
import { type ProfileQuery } from '#shared/queries';
import type { OpenRun } from './runs';

export type TabId = 'call-tree' | 'violations' | 'build' | 'tables';

/** What all runs share, so that two side by side are always seen the same way. */
interface ViewState {
  /** Null for the tab that suits the run best. */
  tab: TabId | null;
  options: TreeOptions;
  filter: string;
}

export const useView = create<ViewState>(() => ({ tab: null, options: DEFAULT_OPTIONS, filter: '' }));

export const showTab = (tab: TabId | null): void => useView.setState({ tab });

export const setFilter = (filter: string): void => useView.setState({ filter });

export function toggleOption(option: keyof TreeOptions): void {
  useView.setState(({ options }) => ({ options: { ...options, [option]: !options[option] } }));
}

function lensOf({ profile, range, chosenThreads: threads }: OpenRun, { options, filter }: ViewState): Lens {
  return { profile, range, threads, options, filter };
}

export const profileQueryOf = (run: OpenRun): ProfileQuery => ({ run: run.id, lens: lensOf(run, useView.getState()) });

export const useProfileQuery = (run: OpenRun): ProfileQuery => ({ run: run.id, lens: lensOf(run, useView()) });
