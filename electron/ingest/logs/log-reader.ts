import { BuildLogRecogniser } from '../builds/build-log';
import { InputError } from '../input-error';
import type { Reader } from '../reader';
import { forEachLine } from '../source/lines';
import { SUPPORTED_FORMATS } from '../supported-formats';
import { ReportFinder } from '../violations/find-reports';
import { forEachJsonLogLine, isJsonLog } from './json-log';
import { LogClock } from './log-clock';
import type { LogLine, Recogniser } from './log-line';
import { LinePeeler } from './peel';

/** Any text: a console, a build or a CI job that holds both. */
export const logReader: Reader = {
  id: 'log',
  detect: ({ text }) => text !== '',

  async read(input, run) {
    const clock = new LogClock();
    const recognisers: Recogniser[] = [new ReportFinder(run, clock), new BuildLogRecogniser(run)];
    const onLine = (line: LogLine): void => {
      if (line.entry) clock.see(line.entry);
      for (const recogniser of recognisers) recogniser.line(line);
    };

    if (isJsonLog(input.head)) {
      await forEachJsonLogLine(input, run.notices, onLine);
    } else {
      const peeler = new LinePeeler();
      await forEachLine(input, (text, number) => onLine(peeler.peel(text, number)));
    }
    for (const recogniser of recognisers) recogniser.end();

    const lastTime = clock.now();
    if (run.isEmpty && lastTime === null) {
      throw new InputError(
        `It is not a known kind of trace, and holds no Main Thread Checker report or build output. ${SUPPORTED_FORMATS}`,
      );
    }
    if (run.isEmpty) {
      run.notices.inform('The log holds no Main Thread Checker reports. Other kinds of violation are not looked for.');
    }
    // A stray stamp in a build log does not make a timeline.
    if (lastTime !== null && (run.violations.length > 0 || !run.build)) {
      run.startedAt = clock.startedAt;
      run.cover(0, Math.max(lastTime, 0) + 1);
    }
  },
};
