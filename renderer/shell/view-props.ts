import type { OpenRun } from '../state/runs';

export interface ViewProps {
  run: OpenRun;
  /** False beside another run, where a view has half the width. */
  isAlone: boolean;
}
