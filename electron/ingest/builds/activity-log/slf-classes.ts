/** An SLF object has no length, names or end mark, so it can be read only by knowing the fields of its class. */

export type ValueType = 'integer' | 'double' | 'string' | 'list' | 'object';

export interface Field {
  name: string;
  /** Null takes any. A null value stands in for a string, a list or an object. */
  type: ValueType | null;
  /** An integer of no known meaning may come first. */
  mayFollowInteger?: boolean;
}

export const OLDEST_VERSION = 7;
export const NEWEST_VERSION = 13;

/** A field without a name is passed over. */
const UNUSED = '';

const fieldsOf =
  (type: ValueType | null) =>
  (...names: string[]): Field[] =>
    names.map((name) => ({ name, type }));
const integers = fieldsOf('integer');
const doubles = fieldsOf('double');
const strings = fieldsOf('string');
const lists = fieldsOf('list');
const objects = fieldsOf('object');
const unused = (count: number): string[] => Array.from({ length: count }, () => UNUSED);

const LOCATION = [...strings('url'), ...doubles(UNUSED)];

const MESSAGE = [
  ...strings('title', UNUSED),
  // Whole seconds in every sample, but other readers take it for a double.
  ...fieldsOf(null)(UNUSED),
  ...integers(UNUSED, UNUSED),
  ...lists('submessages'),
  ...integers('severity'),
  ...strings(UNUSED),
  ...objects('location'),
  ...strings('category'),
  ...lists(UNUSED),
  ...strings(UNUSED),
];

/** Version 13 has one more integer, which is reported both after the subsections and after the attachments. */
const afterSection = (version: number, [first, ...rest]: Field[]): Field[] => [
  { ...first, mayFollowInteger: version >= 13 },
  ...rest,
];

const sectionFields = (version: number): Field[] => [
  ...integers(UNUSED),
  ...strings('domain', 'title', 'signature'),
  ...doubles('start', 'stop'),
  ...lists('subsections'),
  ...afterSection(version, strings('text')),
  ...lists('messages'),
  ...(version >= 12 ? integers('unsuccessful') : []),
  ...integers('cancelled', UNUSED, 'cached'),
  ...strings('subtitle'),
  ...objects(UNUSED),
  ...strings('commandDetails', UNUSED, 'result'),
  ...(version >= 8 ? strings(UNUSED) : []),
  ...(version === 9 ? integers(UNUSED) : []),
  ...(version >= 11 ? lists('attachments') : []),
];

export function classesOf(version: number): Map<string, Field[]> {
  const section = sectionFields(version);
  return new Map(
    Object.entries({
      IDEActivityLogSection: section,
      IDECommandLineBuildLog: section,
      IDEActivityLogMajorGroupSection: section,
      IDEActivityLogCommandInvocationSection: section,
      IDEActivityLogUnitTestSection: [...section, ...afterSection(version, strings(...unused(6)))],
      DBGConsoleLog: [...section, ...afterSection(version, lists('consoleItems'))],
      IDEConsoleItem: [...fieldsOf(null)(UNUSED), ...strings('content'), ...integers(UNUSED), ...doubles(UNUSED)],

      IDEActivityLogMessage: MESSAGE,
      IDEDiagnosticActivityLogMessage: MESSAGE,
      IDEClangDiagnosticActivityLogMessage: MESSAGE,
      IDEActivityLogActionMessage: [...MESSAGE, ...strings(UNUSED)],
      IDEActivityLogAnalyzerResultMessage: [...MESSAGE, ...strings('resultType'), ...integers(UNUSED)],
      IDEActivityLogAnalyzerEventStepMessage: [
        ...MESSAGE,
        ...integers(UNUSED),
        ...strings('description'),
        ...integers(UNUSED),
      ],
      IDEActivityLogAnalyzerControlFlowStepMessage: [
        ...MESSAGE,
        ...integers(UNUSED),
        ...objects(UNUSED),
        ...lists('edges'),
      ],
      IDEActivityLogAnalyzerControlFlowStepEdge: objects(UNUSED, UNUSED),

      DVTDocumentLocation: LOCATION,
      Xcode3ProjectDocumentLocation: LOCATION,
      IDELogDocumentLocation: LOCATION,
      DVTTextDocumentLocation: [...LOCATION, ...integers('line', 'column', ...unused(5))],
      DVTMemberDocumentLocation: [...LOCATION, ...strings(UNUSED)],
      IBDocumentMemberLocation: [...LOCATION, ...objects(UNUSED, UNUSED)],
      IBMemberID: strings(UNUSED),

      'IDEFoundation.IDEActivityLogSectionAttachment': [
        ...strings('identifier'),
        ...integers(UNUSED, UNUSED),
        ...strings('json'),
      ],
    }),
  );
}
