import type { CounterFacts, CounterProtocol } from '#shared/counter-views';
import type { Run } from '#shared/model';
import type { RunId } from '#shared/queries';
import type { HandlersOf, SchemasOf } from './request-types';

export const COUNTER_SCHEMAS: SchemasOf<CounterProtocol> = {};

export const counterHandlers = (_runOf: (id: RunId) => Run): HandlersOf<CounterProtocol> => ({});

export const counterFactsOf = (_run: Run): CounterFacts => ({ hasSheet: false, hasSystemTrace: false });
