/** One error serves every failure, since a stack trace costs more than reading a name does. */
const UNREADABLE = new Error('This is not a Swift name that can be read with certainty.');

/** Deep enough for the type of a SwiftUI view, and far from the end of the call stack. */
export const MAX_DEPTH = 300;

export function giveUp(): never {
  throw UNREADABLE;
}

/** The result of `read`, or null if it gave up. */
export function attempt<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (error === UNREADABLE) return null;
    throw error;
  }
}
