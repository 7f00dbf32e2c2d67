import { useEffect, useEffectEvent, useState } from 'react';
import { create } from 'zustand';
import type { Method, Params, Result } from '#shared/protocol';
import { messageOf, request } from './client';
import { NewestOnly } from './newest-only';

export interface Query<M extends Method> {
  /** The latest answer. It stays while the next is on its way, so that nothing flickers during a drag. */
  data?: Result<M>;
  /** What `data` answers, which can be a step behind what was last asked. */
  answered?: Params<M>;
  error?: string;
  isPending: boolean;
}

const useRevision = create(() => ({ revision: 0 }));

/** For when equal queries no longer have equal answers, as after a setting has changed. */
export const askEverythingAgain = (): void => useRevision.setState(({ revision }) => ({ revision: revision + 1 }));

/** Asks the engine whenever `params` change in value. Undefined asks nothing. A partial answer is asked again. */
export function useQuery<M extends Method>(
  method: M,
  params: Params<M> | undefined,
  isPartial?: (data: Result<M>) => boolean,
): Query<M> {
  const key = JSON.stringify([params, useRevision()]);
  const [state, setState] = useState<Omit<Query<M>, 'isPending'> & { key?: string }>({});
  const [queue] = useState(() => new NewestOnly());

  const ask = useEffectEvent((askedKey: string) => {
    if (params === undefined) return;
    queue.run(() =>
      request(method, params).then(
        (data) => setState({ key: askedKey, data, answered: params }),
        (error: unknown) => setState({ key: askedKey, error: messageOf(error) }),
      ),
    );
  });
  useEffect(() => ask(key), [key]);
  const partial = state.key === key && state.data !== undefined && isPartial?.(state.data) ? state : null;
  useEffect(() => {
    if (partial?.key) ask(partial.key);
  }, [partial]);

  return params === undefined ? { isPending: false } : { ...state, isPending: state.key !== key };
}
