import { DEFAULT_LENS, DEFAULT_OPTIONS, type Lens } from '#shared/lens';
import type { Run } from '#shared/model';
import { HEAVIEST_FIRST } from '#shared/queries';
import { describeFunction } from '../describe';
import { CallTree } from './call-tree';
import { treePage } from './page';
import { reveal } from './reveal';
import { DROPPED, Shape } from './shape';
import { stagesOf } from './stages';
import { baseShapeOf } from './tree-cache';

/** Enough for V8 to find the loops hot. */
const EXCERPT_NODES = 1 << 17;

/**
 * Steps that try each kind of stage on the start of a large tree, and keep nothing. Code that V8 has yet to compile takes
 * several times as long, and most stages are used only once or twice.
 */
export function rehearsals(run: Run): (() => unknown)[] {
  if (run.stacks.length < EXCERPT_NODES) return [];
  const [profile] = run.profiles;
  const [root, func] = [0, 1].map((stack) => describeFunction(run, run.frames.func[run.stacks.frame[stack]]));
  const library = func.library ?? '';
  const changes: Partial<Lens>[] = [
    { transforms: [{ kind: 'focus-function', func }] },
    { transforms: [{ kind: 'focus-subtree', groups: [], path: [root, func], seenWith: DEFAULT_OPTIONS }] },
    { transforms: [{ kind: 'collapse-library', library }] },
    { transforms: [{ kind: 'collapse-recursion', func }] },
    { transforms: [{ kind: 'charge-function', func }] },
    { transforms: [{ kind: 'prune', func }] },
    { options: { ...DEFAULT_OPTIONS, flattenRecursion: true } },
    { options: { ...DEFAULT_OPTIONS, invert: true }, filter: JSON.stringify(func.name) },
  ];
  return changes.map((change) => () => {
    const lens = { ...DEFAULT_LENS, ...change };
    const excerpt = excerptOf(baseShapeOf(run, profile));
    const shape = stagesOf(run, profile, lens).reduce((before, stage) => stage.apply(before), excerpt);
    const tree = new CallTree(run, profile, shape, lens);
    const query = { run: 0, lens, expanded: [], sort: HEAVIEST_FIRST };
    treePage(tree, { ...query, window: { start: 0, count: 48 }, selected: null });
    reveal(tree, { ...query, target: { kind: 'function', func, preferred: null } });
  });
}

/** A parent precedes its children, so the first nodes are a tree by themselves. */
function excerptOf({ length: nodeCount, func, parent, nodeOfBucket }: Shape): Shape {
  const length = Math.min(nodeCount, EXCERPT_NODES);
  return new Shape(
    { length, func, parent },
    nodeOfBucket.map((node) => (node < length ? node : DROPPED)),
  );
}
