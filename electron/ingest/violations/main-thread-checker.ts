import { NONE, type Violation } from '#shared/model';
import type { LogClock } from '../logs/log-clock';
import type { LogLine, Recogniser } from '../logs/log-line';
import type { RunBuilder } from '../run/run-builder';
import { internFrame, parseFrameLine, type PrintedFrame } from './frame-line';

/** Not anchored: a report that was cut at the checker's buffer limit has the next one glued to it. */
const HEADLINE = /Main Thread Checker: UI API called on a background thread: *([-+]\[[^\]]*\]|\S*)/;
const NAVIGATOR_HEADLINE = /UI API called from background thread: ([-+]\[[^\]]*\]|\S+) must be/;
const RULE = '='.repeat(30);
const IDS = /^\s*PID: (\d+), TID: (\d+)(?:, Thread name: (.*?)(?:, Queue name: (.*?)(?:, QoS: \d+)?)?)?$/;
/** How many lines from other writers may break into a report before it counts as over. */
const MAX_STRAY_LINES = 3;
/** The outermost frames of a background thread, by which a whole stack is told from a cut one. */
const THREAD_ENTRY = /^_?(?:start_wqthread|thread_start|pthread_|dispatch_worker)/;

interface Report {
  api: string;
  line: number;
  /** The form on standard error starts with a rule. The copy in the unified log, its echo, does not. */
  isRuled: boolean;
  process: string | undefined;
  time: number | null;
  hasOwnTime: boolean;
  ids: { pid: number; tid: number; thread: string; queue: string | null } | null;
  frames: PrintedFrame[];
  isCut: boolean;
  strayLines: number;
}

export class MainThreadCheckerRecogniser implements Recogniser {
  private report: Report | null = null;
  private isAfterRule = false;
  /** Ruled reports whose echo has not come, oldest first, by API and thread. */
  private readonly awaitingEcho = new Map<string, { violation: Violation; frameCount: number }[]>();

  constructor(
    private readonly run: RunBuilder,
    private readonly clock: LogClock,
  ) {}

  line(line: LogLine): void {
    const { text } = line;
    if (text === '') return;
    const headline = text.includes('UI API called') ? (HEADLINE.exec(text) ?? NAVIGATOR_HEADLINE.exec(text)) : null;
    if (headline) this.begin(headline[1] || '(unknown API)', line);
    else if (this.report) this.extend(this.report, line);
    // Another writer's entry can land between the rule and the headline.
    this.isAfterRule = text.endsWith(RULE) || (this.isAfterRule && !headline && line.entry !== null);
  }

  end(): void {
    const { report } = this;
    if (report?.strayLines === 0 && !THREAD_ENTRY.test(report.frames.at(-1)?.symbol ?? '')) {
      report.isCut ||=
        report.frames.at(-1)?.image !== null && report.frames.at(-1)?.image !== 'libsystem_pthread.dylib';
    }
    this.finishReport();
    if (this.clock.now() === null) return;
    // A report before the first stamped entry belongs at the start of the log.
    for (const violation of this.run.violations) violation.time ??= 0;
  }

  private begin(api: string, { number, entry }: LogLine): void {
    this.finishReport();
    this.report = {
      api,
      line: number,
      isRuled: this.isAfterRule && entry === null,
      process: entry?.process,
      time: this.clock.now(),
      hasOwnTime: entry !== null,
      ids: null,
      frames: [],
      isCut: false,
      strayLines: 0,
    };
  }

  private extend(report: Report, { text }: LogLine): void {
    const ids = report.ids === null && report.frames.length === 0 ? IDS.exec(text) : null;
    if (ids) {
      const [, pid, tid, thread = '', queue] = ids;
      // Without its last field the line was broken into, and the queue's name may hold another writer's text.
      const isWhole = /, QoS: \d+$/.test(text);
      report.ids = { pid: Number(pid), tid: Number(tid), thread, queue: isWhole ? queue : null };
      return;
    }
    if (text.trim() === 'Backtrace:') return;

    const frame = parseFrameLine(text);
    const previous = report.frames.at(-1);
    if (frame && followsOn(frame, previous, report)) {
      report.frames.push(frame);
      report.isCut = frame.isCut;
      report.strayLines = 0;
      return;
    }
    if (previous && report.strayLines === 0 && text.trimStart().startsWith(`${previous.number + 1}  `))
      report.isCut = true;
    if (frame || ++report.strayLines > MAX_STRAY_LINES) this.finishReport();
  }

  private finishReport(): void {
    const { report, run } = this;
    if (!report) return;
    this.report = null;
    if (report.isCut) run.notices.inform('A report is cut short and keeps the frames it has.', `line ${report.line}`);

    const violation = this.toViolation(report);
    const key = `${report.api} ${violation.thread}`;
    const original = report.isRuled ? undefined : this.awaitingEcho.get(key)?.shift();
    if (original) {
      if (report.hasOwnTime) Object.assign(original.violation, { time: report.time, timeIsLowerBound: false });
      if (report.frames.length > original.frameCount) original.violation.stack = violation.stack;
      original.violation.queue ??= violation.queue;
      return;
    }
    run.violations.push(violation);
    if (!report.isRuled) return;
    const waiting = this.awaitingEcho.get(key) ?? [];
    waiting.push({ violation, frameCount: report.frames.length });
    this.awaitingEcho.set(key, waiting);
  }

  private toViolation({ api, ids, process, frames, time, hasOwnTime, line }: Report): Violation {
    const { run } = this;
    const last = frames.at(-1);
    if (last?.isCut) last.symbol += '…';
    const named = (name: string | null): string | null => (name && name !== '(none)' ? run.strings.keep(name) : null);
    return {
      kind: 'main-thread-checker',
      title: run.strings.keep(api),
      stack: run.code.stackFromInnermost(frames.map((frame) => internFrame(run.code, frame))),
      thread: ids ? run.thread({ pid: ids.pid, tid: ids.tid, name: named(ids.thread) ?? '', process }) : NONE,
      queue: named(ids?.queue ?? null),
      time,
      timeIsLowerBound: !hasOwnTime,
      file: run.name,
      line,
    };
  }
}

/** After an interruption only the very next number continues a stack, as another stack may have begun. */
function followsOn(frame: PrintedFrame, previous: PrintedFrame | undefined, { strayLines }: Report): boolean {
  if (!previous) return strayLines === 0 || frame.number > 0;
  return strayLines === 0 ? frame.number > previous.number : frame.number === previous.number + 1;
}
