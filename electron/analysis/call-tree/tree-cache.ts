import type { Profile, Run } from '#shared/model';
import type { Lens } from '#shared/queries';
import { oncePer, RecentCache } from '../recent-cache';
import { bucketsOf } from './buckets';
import { CallTree } from './call-tree';
import { functionShape, type Shape } from './shape';
import { stagesOf } from './stages';

const cachesOf = oncePer((_: Run) => ({
  baseShapes: new RecentCache<Shape>(2),
  shapes: new RecentCache<Shape>(6),
  trees: new RecentCache<CallTree>(2),
}));

/** The shape that no option has touched. */
export function baseShapeOf(run: Run, profile: Profile): Shape {
  return cachesOf(run).baseShapes.get(run.profiles.indexOf(profile), () => functionShape(run, bucketsOf(profile)));
}

/** Each step is cached by what it depends on, so a new range only weighs, and a new filter only filters. */
export function callTreeOf(run: Run, lens: Lens): CallTree {
  const { shapes, trees } = cachesOf(run);
  const profile = run.profiles.at(lens.profile);
  if (!profile) throw new RangeError(`${run.name} has no profile ${lens.profile}.`);
  const stages = stagesOf(run, profile, lens);
  const keyAfter = (count: number): unknown => [lens.profile, stages.slice(0, count).map(({ key }) => key)];
  const shapeAfter = (count: number): Shape =>
    count === 0
      ? baseShapeOf(run, profile)
      : shapes.get(keyAfter(count), () => stages[count - 1].apply(shapeAfter(count - 1)));

  const { range, options } = lens;
  return trees.get(
    [keyAfter(stages.length), range, options.invert],
    () => new CallTree(run, profile, shapeAfter(stages.length), range, options.invert),
  );
}
