import { NONE, type Profile, type StackIndex, type StringIndex, type ThreadIndex } from '#shared/model';
import { growingFloats, growingInts } from './growing-array';

export type ProfileHeading = Pick<Profile, 'name' | 'kind' | 'unit'>;

export class ProfileBuilder {
  private readonly stack = growingInts();
  private readonly weight = growingFloats();
  private readonly time = growingFloats();
  private readonly thread = growingInts();
  private readonly state = growingInts();

  constructor(private readonly heading: ProfileHeading) {}

  get length(): number {
    return this.stack.length;
  }

  /** Samples may come in any order. Leave out what the format does not have. */
  add(stack: StackIndex, weight: number, thread: ThreadIndex = NONE, time = NaN, state: StringIndex = NONE): void {
    this.stack.push(stack);
    this.weight.push(weight);
    this.thread.push(thread);
    this.time.push(time);
    this.state.push(state);
  }

  finish(): Profile {
    return profileFromColumns({
      ...this.heading,
      length: this.length,
      stack: this.stack.finish(),
      weight: this.weight.finish(),
      time: this.time.finish(),
      thread: this.thread.finish(),
      state: this.state.finish(),
    });
  }
}

/** Drops the columns that say nothing and puts the samples in time order. Columns that are in order are shared. */
export function profileFromColumns(columns: Profile): Profile {
  const time = columns.time?.some(Number.isNaN) ? null : columns.time;
  const profile = { ...columns, time, thread: unlessEmpty(columns.thread), state: unlessEmpty(columns.state) };
  const order = time && ascendingOrder(time);
  if (!order) return profile;
  return {
    ...profile,
    stack: reordered(profile.stack, order),
    weight: reordered(profile.weight, order),
    time: reordered(time, order),
    thread: profile.thread && reordered(profile.thread, order),
    state: profile.state && reordered(profile.state, order),
  };
}

const unlessEmpty = (column: Int32Array | null): Int32Array | null =>
  column?.some((value) => value !== NONE) ? column : null;

/** The row numbers in ascending order of `values`, or null when the rows are in that order already. */
export function ascendingOrder(values: Float64Array): number[] | null {
  let row = 1;
  while (row < values.length && values[row - 1] <= values[row]) row++;
  if (row >= values.length) return null;
  // A plain array's sort merges runs, so rows that are nearly in order cost nearly nothing.
  return Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
}

export function reordered(values: Int32Array, order: readonly number[]): Int32Array;
export function reordered(values: Float64Array, order: readonly number[]): Float64Array;
export function reordered(values: Int32Array | Float64Array, order: readonly number[]): Int32Array | Float64Array {
  const result = values.slice(0, order.length);
  for (let row = 0; row < order.length; row++) result[row] = values[order[row]];
  return result;
}
