import { useQuery, type Query } from '../engine/use-query';
import { usePairQuery } from '../state/compare';
import type { OpenRun } from '../state/runs';
import { useRules } from '../state/violations';

export function useComparison(runs: OpenRun[]): Query<'comparison'> {
  return useQuery('comparison', { ...usePairQuery(runs), suppressions: useRules(({ suppressions }) => suppressions) });
}
