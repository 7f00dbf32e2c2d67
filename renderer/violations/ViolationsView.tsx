import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ViolationGroup } from '#shared/answers';
import { formatCount, formatTime } from '#shared/units';
import type { GridColumn } from '../components/Grid';
import { ListGrid } from '../components/ListGrid';
import { NothingInScope, Placeholder, Unanswered } from '../components/Placeholder';
import { Split } from '../components/Split';
import { MiddleCut, SymbolName } from '../components/SymbolName';
import { useQuery } from '../engine/use-query';
import type { ViewProps } from '../shell/view-props';
import { selectViolationGroup, useSelection } from '../state/selection';
import { useView } from '../state/view';
import { ViolationDetail } from './ViolationDetail';
import './violations.css';

const COLUMNS: GridColumn<ViolationGroup>[] = [
  { title: 'Count', width: '58px', isNumeric: true, cell: ({ count }) => formatCount(count) },
  {
    title: 'API Called',
    width: 'minmax(0, 1fr)',
    cell: ({ title }) => (
      <>
        <TriangleAlert className="warning-icon" aria-hidden />
        <MiddleCut text={title} />
      </>
    ),
  },
  {
    title: 'Called By',
    width: 'minmax(0, 1fr)',
    cell: ({ caller }) => (caller ? <SymbolName func={caller} /> : <span className="muted">No app frame</span>),
  },
  {
    title: 'First',
    width: '72px',
    isNumeric: true,
    cell: ({ firstTime }) => (firstTime === null ? '' : formatTime(firstTime, 3)),
  },
];

export function ViolationsView({ run, isAlone }: ViewProps): ReactNode {
  const query = { run: run.id, range: run.range, filter: useView(({ filter }) => filter) };
  const { data: groups, error } = useQuery('violationGroups', query);
  const selectedKey = useSelection(({ violationGroup }) => violationGroup);

  if (run.violationCount === 0) {
    return (
      <Placeholder title="No Main Thread Checker reports">
        The checker is switched on under Diagnostics in the scheme. Drop a console log on this run in the list to add
        it.
      </Placeholder>
    );
  }
  if (!groups) return <Unanswered error={error} />;
  if (groups.length === 0) return <NothingInScope what="violations" />;

  // Beside another run, a group that only the other has must not look as if it were selected here.
  const selected =
    groups.find(({ key }) => key === selectedKey) ?? (isAlone || selectedKey === null ? groups[0] : undefined);
  return (
    <Split orientation={isAlone ? 'horizontal' : 'vertical'} sized="first" size={isAlone ? '52%' : '32%'} minSize={70}>
      <ListGrid
        label="Violations"
        columns={COLUMNS}
        rows={groups}
        selected={selected}
        onSelect={({ key }) => selectViolationGroup(key)}
      />
      {selected ? (
        <ViolationDetail key={selected.key} query={query} group={selected} />
      ) : (
        <Placeholder title="Not in this run">The selected violation does not occur here.</Placeholder>
      )}
    </Split>
  );
}
