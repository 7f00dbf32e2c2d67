import { create } from 'zustand';
import type { Equation } from '#shared/counter-views';

export const useEquations = create<{ equations: Equation[] }>(() => ({ equations: [] }));

export const setEquations = (equations: Equation[]): void => useEquations.setState({ equations });
