import { sum } from 'd3';
import { useState, type ReactNode } from 'react';
import type { CategoryRow, LeakGroup, MemoryPage } from '#shared/profile-views';
import { formatBytes, formatCount, plural } from '#shared/units';
import type { GridColumn } from '../components/Grid';
import { ListGrid } from '../components/ListGrid';
import { NothingInScope, Placeholder, Unanswered } from '../components/Placeholder';
import { Segments } from '../components/Segments';
import { figureColumn, SortedGrid, textColumn, type SortedColumn } from '../components/SortedGrid';
import { Split } from '../components/Split';
import { StackPanel } from '../components/StackList';
import { SymbolName } from '../components/SymbolName';
import { useQuery } from '../engine/use-query';
import type { ViewProps } from '../shell/view-props';
import { updateRunView } from '../state/runs';
import { selectCall } from '../state/selection';
import { useProfileQuery } from '../state/view';

const CATEGORY_COLUMNS: SortedColumn<CategoryRow>[] = [
  textColumn('Category', ({ category }) => category),
  figureColumn('Live', ({ liveBytes }) => liveBytes, formatBytes),
  figureColumn('# Live', ({ liveCount }) => liveCount, formatCount),
  figureColumn('Transient', ({ transientBytes }) => transientBytes, formatBytes),
  figureColumn('# Transient', ({ transientCount }) => transientCount, formatCount),
  figureColumn('Total', (row) => row.liveBytes + row.transientBytes, formatBytes),
  figureColumn('# Total', (row) => row.liveCount + row.transientCount, formatCount),
];

const responsibleFrame = ({ frames }: LeakGroup): LeakGroup['frames'][number] | undefined =>
  frames.find(({ origin }) => origin === 'app') ?? frames.at(0);

const LEAK_COLUMNS: GridColumn<LeakGroup>[] = [
  figureColumn('Size', ({ bytes }) => bytes, formatBytes),
  figureColumn('Count', ({ count }) => count, formatCount),
  textColumn('Leaked Object', ({ categories }) => categories.join(', ')),
  {
    title: 'Responsible Frame',
    width: 'minmax(0, 1fr)',
    cell(leak) {
      const frame = responsibleFrame(leak);
      return frame ? <SymbolName func={frame} /> : <span className="muted">No backtrace</span>;
    },
  },
];

export function MemoryView({ run, isAlone }: ViewProps): ReactNode {
  const query = useProfileQuery(run);
  const { data: page, error, isPending } = useQuery('memory', run.profiles[run.profile].hasBlocks ? query : undefined);
  const [wanted, show] = useState<'statistics' | 'leaks'>('leaks');

  if (!run.profiles[run.profile].hasBlocks) {
    const profile = run.profiles.findIndex(({ hasBlocks }) => hasBlocks);
    return (
      <Placeholder title="This profile is not of memory">
        {profile >= 0 && (
          <button className="link" onClick={() => updateRunView(run.id, { profile, chosenThreads: null })}>
            Show {run.profiles[profile].name}
          </button>
        )}
      </Placeholder>
    );
  }
  if (!page) return <Unanswered error={error} />;

  const { categories, leaks, leakGroupCount } = page;
  const part = leaks.length > 0 ? wanted : 'statistics';
  return (
    <>
      <div className="bar view-bar">
        {leaks.length > 0 && (
          <Segments
            label="Memory"
            value={part}
            onChange={show}
            choices={[
              ['leaks', 'Leaks'],
              ['statistics', 'Statistics'],
            ]}
          />
        )}
        <span className="muted cut" role="status" aria-label="Memory totals">
          {formatBytes(sum(categories, (row) => row.liveBytes))} live in{' '}
          {plural(
            sum(categories, (row) => row.liveCount),
            'block',
          )}{' '}
          · {formatBytes(sum(categories, (row) => row.transientBytes))} transient
          {leakGroupCount > leaks.length &&
            ` · the ${formatCount(leaks.length)} largest of ${plural(leakGroupCount, 'leak')}`}
        </span>
      </div>
      {part === 'leaks' ? (
        <Leaks leaks={leaks} isAlone={isAlone} />
      ) : (
        <SortedGrid
          label="Allocation statistics"
          columns={CATEGORY_COLUMNS}
          rows={categories}
          firstSort="Live"
          isBusy={isPending}
          keyOf={({ category }) => category}
          empty={<NothingInScope what="allocations" />}
        />
      )}
    </>
  );
}

function Leaks({ leaks, isAlone }: Pick<MemoryPage, 'leaks'> & Pick<ViewProps, 'isAlone'>): ReactNode {
  const [rank, choose] = useState(0);
  const selected = leaks.at(rank) ?? leaks[0];
  const select = (leak: LeakGroup): void => {
    choose(leaks.indexOf(leak));
    const func = responsibleFrame(leak);
    selectCall(func ? { func, id: null } : null);
  };
  return (
    <Split sized="second" size={290} minSize={200}>
      <ListGrid label="Leaks" columns={LEAK_COLUMNS} rows={leaks} selected={selected} onSelect={select} />
      {isAlone && <StackPanel frames={selected.frames} hint="The export has no backtrace for this leak." />}
    </Split>
  );
}
