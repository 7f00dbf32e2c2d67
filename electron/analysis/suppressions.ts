import type { Violation } from '#shared/model';

/**
 * Reads a Main Thread Checker suppression file as the checker does: an entry names the API that was called, and is
 * compared exactly, so one with a stray space or carriage return matches nothing.
 */
export function parseSuppressions(text: string): (violation: Violation) => boolean {
  const entries = new Set(text.split('\n'));
  return ({ title }) => {
    const method = /^[-+]\[([^\s(]+)\S* (\S+)\]$/.exec(title);
    if (!method) return false;
    const isNamedInFull = title.startsWith('-') && entries.has(`method:${title}`);
    return isNamedInFull || entries.has(`class:${method[1]}`) || entries.has(`selector:${method[2]}`);
  };
}
