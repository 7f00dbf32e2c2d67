import type { Diagnostic } from '#shared/build';

const DIAGNOSTIC = /^(?:(\S.{0,1000}?): )??(?:fatal )?(error|warning): (.+)$/;
/** What may stand before the severity: a place in a file, a project, or the name of a tool. */
const PLACE_OR_TOOL = /^(?:\/.*|.+:\d+(?::\d+)?|[\w.+-]+)$/;
const TARGET_SUFFIX = / \(in target[ :][^()]*\)$/;
/** Printed like compiler errors, but a failed test and `swift build` giving up. */
const NOT_A_DIAGNOSTIC = /^(?:-\[\S+ \S+\]|\w+\.test\w*) : |^fatalError$/;

export function parseDiagnostic(text: string): Pick<Diagnostic, 'severity' | 'message' | 'place'> | null {
  const match = text.includes('error: ') || text.includes('warning: ') ? DIAGNOSTIC.exec(text) : null;
  if (!match) return null;
  const [, before, severity, message] = match;
  if ((before && (!PLACE_OR_TOOL.test(before) || /^\d* *\|/.test(before))) || NOT_A_DIAGNOSTIC.test(message))
    return null;
  return {
    severity: severity === 'error' ? 'error' : 'warning',
    message: message.replace(TARGET_SUFFIX, ''),
    place: before && !before.startsWith('<unknown>') ? { file: before, line: null, column: null } : null,
  };
}
