import { addTimeTrace, TIME_TRACE_ID } from '../../builds/documents/time-trace';
import { InputError } from '../../input-error';
import { isJsonLog } from '../../logs/json-log';
import type { DocumentFormat, Reader } from '../../reader';
import type { RunBuilder } from '../../run/run-builder';
import type { Input } from '../../source/input';
import { findJsonStart, JsonDocument, jsonTooLarge, MAX_JSON_BYTES } from '../../source/json-document';
import { SUPPORTED_FORMATS } from '../../supported-formats';
import { addCrash } from '../../violations/crashes/crash';
import { ipsCrash, isIpsBody } from '../../violations/crashes/ips';
import { addChromeTrace } from './chrome-trace/chrome-trace';
import { TraceEvents } from './chrome-trace/trace-events';
import { addFirefoxProfile, isFirefoxProfile } from './firefox/firefox';
import { objectOf, type JsonObject } from './json-values';
import { findDiagnostics } from './metrickit/diagnostics';
import { addDiagnostics } from './metrickit/metrickit';
import { addSpeedscope, isSpeedscope } from './speedscope/speedscope';
import { addCpuProfile, isCpuProfile } from './v8/cpuprofile';
import { ProfileScanner, V8_OPENING } from './v8/profile-scanner';

const TELLING_KEY = /"(?:traceEvents|ph|callFrame|callUID|callStacks|stackTable|startValue)"\s*:/;
const EVENT_LIST = /^\s*\[.*"ph"\s*:/s;
/** DevTools writes its metadata, which can fill the head, before the events. */
const EVENT_OBJECT = /"traceEvents"\s*:|^\s*\{\s*"metadata"\s*:/;

/** The keys that tell the JSON formats apart may come last, so one reader parses them all and goes by shape. */
export const jsonReader = (otherFormats: DocumentFormat[]): Reader => ({
  id: 'json',

  detect(head) {
    const start = findJsonStart(head);
    if (start === null || isJsonLog(head)) return false;
    if (V8_OPENING.test(head.text)) return true;
    const document = new JsonDocument();
    document.push(head.bytes.subarray(start));
    // Logs and .ips reports can open with a line of JSON.
    return !document.hasSequel || (document.isComplete && TELLING_KEY.test(document.text()));
  },

  async read(input, run) {
    const events = new TraceEvents(run);
    const scanner = V8_OPENING.test(input.head.text) ? new ProfileScanner() : undefined;
    // What the scanner leaves of a file is of unknown size.
    const rest = scanner ? { ...input, size: null, chunks: scanner.rest(input.chunks) } : input;
    const document = await readDocument(rest, events);
    if (document.hasSequel) {
      run.notices.warn('What follows the first JSON document was not read. Put each document in a file of its own.');
    }
    if (document.endsBetweenItems) {
      run.notices.inform('The list of events is not closed, so the recording may have been cut off.');
    } else if (!document.isComplete) {
      if (events.count === 0) throw new InputError('The JSON is cut off before its end. Copy or export it again.');
      run.notices.warn('The JSON is cut off before its end. Only the events before that point were read.');
    }

    const value = document.isComplete ? document.parse() : null;
    const other = events.count === 0 ? otherFormats.find((candidate) => candidate.matches(value)) : undefined;
    other?.add(value, run);
    const format = other?.id ?? addByShape(value, events, run, scanner);
    if (document.hasBrokenText)
      run.notices.warn('Some of its text is not UTF-8. If names look wrong, save it as UTF-8.');
    run.formats.delete('json');
    run.formats.add(format);
    if (run.isEmpty) {
      const problem = run.notices.finish().find(({ level }) => level === 'warning')?.message;
      throw new InputError(`It holds no usable samples or events. ${problem ?? 'Record again while the app is busy.'}`);
    }
  },
});

export async function readDocument(
  { head, size, isInflated, chunks }: Input,
  events: TraceEvents,
): Promise<JsonDocument> {
  let bytesToSkip = findJsonStart(head) ?? 0;
  const opening = head.bytes.toString('latin1', bytesToSkip);
  const isEventList = EVENT_LIST.test(opening);
  const mayStream = isEventList || EVENT_OBJECT.test(opening);
  if (!mayStream && !isInflated && size !== null && size > MAX_JSON_BYTES) throw jsonTooLarge();

  const key = isEventList ? null : /"traceEvents"\s*:\s*$/;
  const document = new JsonDocument({ key, onItem: (event) => events.add(event) });
  for await (const chunk of chunks) {
    document.push(chunk.subarray(bytesToSkip));
    bytesToSkip = Math.max(bytesToSkip - chunk.length, 0);
  }
  return document;
}

/** Returns the id of the format. */
function addByShape(value: unknown, events: TraceEvents, run: RunBuilder, scanner?: ProfileScanner): string {
  const top = objectOf(value);
  if (events.count > 0 || 'traceEvents' in top) {
    // This comes first, as it needs the events in the order of the file.
    const isTimeTrace = addTimeTrace(events, top, run);
    addChromeTrace(events, top, run);
    return isTimeTrace ? TIME_TRACE_ID : 'chrome-trace';
  }
  // DevTools and the inspector protocol wrap a profile in this key.
  for (const profile of [top, objectOf(top.profile)]) {
    const format = PROFILE_FORMATS.find(({ matches }) => matches(profile));
    format?.add(profile, run, scanner);
    if (format) return format.id;
  }
  // A crash report is often pasted without its first line.
  if (isIpsBody(top)) {
    addCrash(run, ipsCrash({}, top, run.code), { line: 1, text: JSON.stringify(top, null, 2) });
    return 'ips';
  }
  const diagnostics = findDiagnostics(value);
  if (diagnostics.length === 0) {
    throw new InputError(`This JSON is not a known kind of profile, and holds no call stacks. ${SUPPORTED_FORMATS}`);
  }
  addDiagnostics(diagnostics, run);
  return 'metrickit';
}

interface ProfileFormat {
  id: string;
  matches: (profile: JsonObject) => boolean;
  add: (profile: JsonObject, run: RunBuilder, scanner?: ProfileScanner) => void;
}

const PROFILE_FORMATS: ProfileFormat[] = [
  { id: 'speedscope', matches: isSpeedscope, add: addSpeedscope },
  { id: 'cpuprofile', matches: isCpuProfile, add: addCpuProfile },
  { id: 'firefox', matches: isFirefoxProfile, add: addFirefoxProfile },
];
