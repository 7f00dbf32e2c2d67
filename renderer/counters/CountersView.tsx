import type { ReactNode } from 'react';
import type { ViewProps } from '../shell/view-props';

export function CountersView(_: ViewProps): ReactNode {
  return null;
}
