/** What the counter sheet and the system trace ask and are told. */

export interface Equation {
  name: string;
  formula: string;
}

export interface CounterProtocol {}

export interface CounterFacts {
  hasSheet: boolean;
  hasSystemTrace: boolean;
}
