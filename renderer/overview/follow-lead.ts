import type { Lead } from '#shared/profile-views';
import { revealInTree } from '../call-tree/reveal';
import { useBuildView } from '../state/build';
import { shownRuns, updateRunView, type OpenRun } from '../state/runs';
import { selectCall } from '../state/selection';
import { showTest, useTestsView } from '../state/tests';
import { setOptions, showTab } from '../state/view';
import { showViolation } from '../state/violations';

export const noticesIdOf = ({ id }: OpenRun): string => `notices-${id}`;

/** Opens the place that a finding names, set up so that it shows the finding's figures. */
export function followLead(run: OpenRun, lead: Lead): void {
  switch (lead.to) {
    case 'hang': {
      const profile = run.profiles.findIndex(({ kind, hasTimes }) => kind === 'cpu' && hasTimes);
      if (profile < 0) return updateRunView(run.id, { range: lead.range });
      updateRunView(run.id, { profile, range: lead.range, chosenThreads: lead.thread === null ? null : [lead.thread] });
      selectCall(null);
      showTab('call-tree');
      return void revealInTree(
        { kind: 'heaviest-path', from: null },
        shownRuns().filter(({ id }) => id === run.id),
      );
    }
    case 'function':
      setOptions({ invert: true, hideSystem: true, hideIdle: run.profiles[run.profile].hasIdle });
      selectCall({ func: lead.func, id: null });
      return showTab('call-tree');
    case 'thread':
      setOptions({ hideIdle: run.profiles[run.profile].hasIdle });
      updateRunView(run.id, { chosenThreads: [lead.thread] });
      return showTab('call-tree');
    case 'violation':
      return showViolation(lead.group);
    case 'build':
      useBuildView.setState({ part: lead.part });
      return showTab('build');
    case 'tests':
      useTestsView.setState({ part: lead.part });
      return showTab('tests');
    case 'test':
      return showTest(lead.test);
    case 'notices':
      return document.getElementById(noticesIdOf(run))?.focus();
    default:
      return showTab(lead.to);
  }
}
