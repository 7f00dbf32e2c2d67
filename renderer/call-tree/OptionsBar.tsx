import type { ReactNode } from 'react';
import { COMMANDS } from '#shared/commands';
import type { TreeOptions } from '#shared/lens';
import { shortcutLabel } from '../shell/keys';
import { toggleOption, useView } from '../state/view';

const OPTIONS: (keyof TreeOptions)[] = ['invert', 'hideSystem', 'flattenRecursion', 'byThread'];

export function OptionsBar(): ReactNode {
  const options = useView((view) => view.options);
  return (
    <div className="bar view-bar" role="group" aria-label="Call tree options">
      {OPTIONS.map((option) => (
        <label key={option} className="checkbox" title={shortcutLabel(option)}>
          <input type="checkbox" checked={options[option]} onChange={() => toggleOption(option)} />
          {COMMANDS[option].title}
        </label>
      ))}
    </div>
  );
}
