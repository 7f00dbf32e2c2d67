import type { Debugger } from './debugger-backtrace';
import { splitPlace, UNKNOWN } from './tool-frame';

const HEADING = /^(\* )?thread #(\d{1,10})(?:$|[,:] )/;
const FRAME = /^(?:\* )?frame #(\d{1,7}): (?:(0x[0-9a-f]{1,16})(?: |$))?(.*)/i;
const TAGS = /(?: \[(?:opt|inlined|artificial|async|synthetic)\]){1,5}$/;
/** Arguments have values. Swift's `(_:)` and C++'s `(int)` are part of the name. */
const ARGUMENTS = /\((?:[\p{L}\p{N}_$.#]{0,200}|\(null\)|<unavailable>) ?=(?!=)/u;
const PLACE = /^[^`=]+:\d{1,10}$/;

export const lldb: Debugger = {
  cues: ['thread #', 'frame #'],

  heading(text) {
    const match = HEADING.exec(text);
    if (!match) return null;
    const name = /\bname = '([^']*)'/.exec(text)?.[1];
    const queue = /\bqueue = '([^']*)'/.exec(text)?.[1] ?? null;
    const label = name ?? queue;
    return {
      number: Number(match[2]),
      title: `Thread ${match[2]}${label ? ` (${label})` : ''}`,
      queue,
      stopReason: /\bstop reason = (.*)/.exec(text)?.[1] ?? '',
      isSelected: Boolean(match[1]),
    };
  },

  frame(text) {
    const match = FRAME.exec(text);
    if (!match) return null;
    const [, number, address, rest] = match;
    const tick = rest.indexOf('`');
    if (tick < 0 && !address) return null;
    const frame = { number: Number(number), address: BigInt(address ?? 0), file: null, line: null };
    // Code without a symbol has only an image after its address, or nothing.
    if (tick < 0) return { ...frame, image: rest || UNKNOWN, symbol: UNKNOWN, isCut: false };

    const body = rest.slice(tick + 1).replace(TAGS, '');
    const at = body.lastIndexOf(' at ');
    const isPlaced = at >= 0 && PLACE.test(body.slice(at + 4));
    const call = isPlaced ? body.slice(0, at) : body;
    // Older versions print `outer [inlined] inner`, and the place is the inner function's.
    const name = call.slice(0, ARGUMENTS.exec(call)?.index).split(' [inlined] ').at(-1) ?? '';
    return {
      ...frame,
      ...(isPlaced && splitPlace(body.slice(at + 4))),
      image: rest.slice(0, tick),
      symbol: name.replace(/ \+ \d{1,20}$/, ''),
      isCut: name === '' || (name !== call && !isPlaced && !/\)(?: \+ \d{1,20})?$/.test(call) && ARGUMENTS.test(call)),
    };
  },

  provesBacktrace: (frameText) => frameText.startsWith('*'),
};
