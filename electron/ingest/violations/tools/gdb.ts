import type { PrintedFrame } from '../frame-line';
import type { Debugger } from './debugger-backtrace';
import { splitPlace, UNKNOWN } from './tool-frame';

const GDB_HEADING = /^Thread (\d{1,10}) \((?:Thread|LWP|process|thread) .*\):$/;
const XCODE_HEADING =
  /^(?:Thread (\d{1,10})|(Enqueued from .{1,300}?\(Thread \d{1,10}\)))(?: ?Queue ?: (.{1,300}?))?(#\d{1,7}\s.*)?$/;
const STOP =
  /^(?:Thread (\d{1,10})(?: "[^"]*")? |Program )(?:hit (\w+ [\d.]+)|(?:received|terminated with) (signal.*))/;

const FRAME = /^#(\d{1,7})(\s+)(?:(0x[0-9a-f]{1,16}) in )?(\S.*)/i;
/** Arguments are empty or have values, which tells a frame from Dart's `#0  main (file:///main.dart:3:5)`. */
const ARGUMENTS = / \((?:\)(?=$| at | from )|[\w$@]{1,200}=|$)/;
const SPECIAL_FRAME = /^<(?:signal handler called|function called from gdb)>$/;

/** Also reads what Xcode's Debug navigator copies, which keeps to the layout of gdb. */
export const gdb: Debugger = {
  cues: ['#', 'Thread ', 'Program rec', 'Program ter'],

  heading(text) {
    const blank = { queue: null, stopReason: '', isSelected: false };
    const own = GDB_HEADING.exec(text);
    if (own) {
      const name = /"([^"]*)"\):$/.exec(text)?.[1];
      return { ...blank, number: Number(own[1]), title: `Thread ${own[1]}${name ? ` (${name})` : ''}` };
    }
    const copied = XCODE_HEADING.exec(text);
    if (!copied) return null;
    const [, number, enqueued, queue, rest] = copied;
    return {
      ...blank,
      number: number ? Number(number) : null,
      title: enqueued ?? `Thread ${number}`,
      queue: queue?.replace(/ \((?:serial|concurrent)\)$/, '') ?? null,
      rest,
    };
  },

  frame: parseFrame,

  wraps: (frameText, text) => /^(?:at|from) \S|^\(/.test(text) || /[,(]$/.test(frameText),

  stopNotice(text) {
    const match = STOP.exec(text);
    return match && { thread: match[1] ? Number(match[1]) : null, reason: match[2] ?? match[3] };
  },
};

function parseFrame(text: string): PrintedFrame | null {
  const match = FRAME.exec(text);
  if (!match) return null;
  const [, number, gap, address, rest] = match;
  const at = rest.includes(' at /') ? rest.lastIndexOf(' at /') : rest.lastIndexOf(' at ');
  const place = at >= 0 && /:\d{1,10}$/.test(rest) ? rest.slice(at + 4) : null;
  const from = place === null ? rest.lastIndexOf(') from ') : -1;
  const argumentsStart = ARGUMENTS.exec(rest)?.index;
  const isWhole = place !== null || from >= 0 || (argumentsStart !== undefined && rest.endsWith(')'));
  if (address) {
    // A sanitizer's frame has one space after its number, and neither arguments nor "at".
    if (!isWhole && argumentsStart === undefined && gap === ' ') return null;
  } else if (!SPECIAL_FRAME.test(rest) && (argumentsStart === undefined || (gap === ' ' && place === null))) {
    return null;
  }
  const name = rest.slice(0, argumentsStart ?? (place === null ? undefined : at));
  const isUnknown = name === '??' || SPECIAL_FRAME.test(name);
  const library = from >= 0 ? rest.slice(from + ') from '.length) : null;
  return {
    number: Number(number),
    image: library ?? (isUnknown ? UNKNOWN : null),
    address: BigInt(address ?? 0),
    symbol: name === '??' ? UNKNOWN : name,
    ...splitPlace(place ?? ''),
    isCut: Boolean(address) && !isWhole && argumentsStart === undefined && gap !== '\t',
  };
}
