import type { Run } from '#shared/model';
import type { Lens } from '#shared/queries';
import { oncePer, RecentCache } from '../recent-cache';
import { placeSamples, type CallPaths } from './call-paths';
import { CallTree } from './call-tree';
import { functionShape, type Shape } from './shape';
import { stagesOf } from './stages';

/** The shape that no option has touched. */
export const baseShapeOf = oncePer(functionShape);

const cachesOf = oncePer((_: Run) => ({
  shapes: new RecentCache<Shape>(6),
  paths: new RecentCache<CallPaths>(3),
  trees: new RecentCache<CallTree>(2),
}));

/** Each step is cached by what it depends on, so a new range only weighs, and a new filter only filters. */
export function callTreeOf(run: Run, lens: Lens): CallTree {
  const caches = cachesOf(run);
  const profile = run.profiles.at(lens.profile);
  if (!profile) throw new RangeError(`${run.name} has no profile ${lens.profile}.`);
  const stages = stagesOf(run, lens);
  const keys = stages.map(({ key }) => key);
  const shapeAfter = (count: number): Shape =>
    count === 0
      ? baseShapeOf(run)
      : caches.shapes.get(keys.slice(0, count), () => stages[count - 1].apply(shapeAfter(count - 1)));

  const { invert, ...options } = lens.options;
  const pathsKey = [keys, lens.profile, lens.threads, options];
  return caches.trees.get([pathsKey, lens.range, invert], () => {
    const paths = caches.paths.get(pathsKey, () => placeSamples(run, profile, shapeAfter(stages.length), lens));
    return new CallTree(run, profile, paths, lens.range, invert);
  });
}
