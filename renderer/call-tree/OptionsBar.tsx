import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { COMMANDS } from '#shared/commands';
import type { TreeOptions } from '#shared/lens';
import { shortcutLabel } from '../shell/keys';
import type { OpenRun } from '../state/runs';
import { toggleOption, useView, weightLimitOf } from '../state/view';

type Option = keyof TreeOptions;

const ALWAYS_SHOWN: Option[] = ['invert', 'hideSystem', 'flattenRecursion', 'byThread'];
const OTHERS: Option[] = [
  'hideIdle',
  'liveOnly',
  'byState',
  'hideMissingSymbols',
  'hideKernel',
  'objcOnly',
  'swiftOnly',
];
/** These arrange the rows of a tree, and mean nothing elsewhere. */
const ARRANGING = new Set<Option>(['invert', 'byThread', 'byState']);

export function OptionsBar({ runs, isTree }: { runs: OpenRun[]; isTree: boolean }): ReactNode {
  const { options, minWeight, maxWeight } = useView();
  const profiles = runs.flatMap((run) => run.profiles.at(run.profile) ?? []);
  // An option that matters most for this profile is kept in sight.
  const promoted: Option[] = profiles.some(({ hasIdle }) => hasIdle)
    ? ['hideIdle']
    : profiles.some(({ hasBlocks }) => hasBlocks)
      ? ['liveOnly']
      : [];
  const tucked = OTHERS.filter((option) => !promoted.includes(option));
  const activeCount = tucked.filter((option) => options[option]).length + [minWeight, maxWeight].filter(Boolean).length;

  const checkbox = (option: Option): ReactNode =>
    (isTree || !ARRANGING.has(option)) && (
      <label key={option} className="checkbox" title={shortcutLabel(option)}>
        <input type="checkbox" checked={options[option]} onChange={() => toggleOption(option)} />
        {COMMANDS[option].title}
      </label>
    );

  return (
    <div className="bar view-bar" role="group" aria-label="Call tree options">
      {[...ALWAYS_SHOWN, ...promoted].map(checkbox)}
      <DialogTrigger>
        <Button className="link" aria-label="More options">
          <SlidersHorizontal /> More {activeCount > 0 && <span className="pill pill-accent">{activeCount}</span>}
        </Button>
        <Popover className="popover" placement="bottom start">
          <Dialog aria-label="More options" className="more-options">
            {tucked.map(checkbox)}
            <WeightLimit run={runs[0]} field="minWeight" label="Minimum weight" />
            <WeightLimit run={runs[0]} field="maxWeight" label="Maximum weight" />
          </Dialog>
        </Popover>
      </DialogTrigger>
    </div>
  );
}

function WeightLimit({
  run,
  field,
  label,
}: {
  run: OpenRun;
  field: 'minWeight' | 'maxWeight';
  label: string;
}): ReactNode {
  const text = useView((view) => view[field]);
  const examples: Partial<Record<string, string>> = { ns: '10 ms', bytes: '1 MiB', cycles: '5 Mc' };
  const hint = `${examples[run.profiles.at(run.profile)?.unit ?? ''] ?? '10'} or 1%`;
  const isUnreadable = text.trim() !== '' && weightLimitOf(run, text) === null;
  return (
    <>
      <label className="weight-limit">
        {label}
        <input
          className="time-field"
          placeholder={hint}
          aria-invalid={isUnreadable}
          value={text}
          onChange={({ target }) => useView.setState({ [field]: target.value })}
        />
      </label>
      {isUnreadable && (
        <span className="error-text" role="status">
          Type a weight such as {hint}.
        </span>
      )}
    </>
  );
}
