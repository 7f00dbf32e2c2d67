/** What the engine sends back: only as much as a view can show. */
import type { Origin, Profile, Run, ThreadIndex, Violation, ViolationKind } from './model';
import type { FunctionRef, PathId, RunId } from './queries';

export interface ProfileSummary extends Pick<Profile, 'name' | 'kind' | 'unit'> {
  totalWeight: number;
  sampleCount: number;
  hasTimes: boolean;
  /** The threads that have samples: main threads first, then the heaviest. */
  threads: { thread: ThreadIndex; weight: number }[];
}

export interface RunSummary extends Pick<
  Run,
  'name' | 'formats' | 'extent' | 'threads' | 'build' | 'environment' | 'notices'
> {
  id: RunId;
  profiles: ProfileSummary[];
  violationCount: number;
}

export interface FunctionInfo extends FunctionRef {
  name: string;
  origin: Origin;
  /** A `group` is a thread's row; a `placeholder` is a row such as "(no stack)". */
  role: 'function' | 'group' | 'placeholder';
}

export interface FrameInfo extends FunctionInfo {
  file: string | null;
  line: number | null;
}

export interface PathStep {
  id: PathId;
  func: FunctionInfo;
  total: number;
}

export interface TreeRow extends PathStep {
  self: number;
  /** From 0 at the roots. */
  depth: number;
  /** The row number of its parent, or NONE. */
  parentRow: number;
  hasChildren: boolean;
  isExpanded: boolean;
  isMatch: boolean;
}

/** Of the samples that a lens lets through. */
export interface Totals {
  totalWeight: number;
  sampleCount: number;
}

export interface TreePage extends Totals {
  rowCount: number;
  /** The row number of `rows[0]`. */
  start: number;
  rows: TreeRow[];
  selectedRow: number | null;
  /** From the root, through the selected row, and on down the heaviest children. */
  heaviestStack: PathStep[];
  isHeaviestStackCut: boolean;
}

export interface Reveal {
  expand: PathId[];
  select: PathStep | null;
}

/** A value for each of the equal bins into which the view is cut. */
export interface Series {
  values: number[];
  /** The part of each value that is in the highlighted function. */
  highlighted: number[] | null;
}

export interface ViolationMark {
  time: number;
  /** More than 1 when several fall on one spot. The other fields describe the first. */
  count: number;
  title: string;
  group: string;
}

export interface TimelinePage {
  /** For a profile in nanoseconds, 1 is one core kept busy. Otherwise values are weight per second. */
  total: Series | null;
  threads: (Series & { thread: ThreadIndex })[];
  marks: ViolationMark[];
}

/** The figures beside the tracks' names, for the inspection range. */
export interface TrackFigures {
  totalWeight: number;
  /** Indexed by thread. */
  threadWeights: number[];
  violationCount: number;
}

export interface ViolationGroup {
  /** Equal for the same mistake in another run. */
  key: string;
  kind: ViolationKind;
  title: string;
  /** The innermost app frame, if the stack has one. */
  caller: FrameInfo | null;
  count: number;
  firstTime: number | null;
}

export interface ViolationDetail extends Pick<
  Violation,
  'kind' | 'title' | 'queue' | 'time' | 'timeIsLowerBound' | 'file' | 'line'
> {
  thread: string | null;
  /** Innermost first. */
  frames: FrameInfo[];
}
