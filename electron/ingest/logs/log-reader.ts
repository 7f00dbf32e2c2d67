import { BUILD_CUES, BuildLogRecogniser } from '../builds/build-log';

import type { Reader } from '../reader';
import { SUPPORTED_FORMATS } from '../supported-formats';
import { REPORT_CUES, ReportFinder } from '../violations/find-reports';
import { SELECTOR_STATISTICS_CUES, SelectorStatisticsRecogniser } from '../violations/selector-statistics';
import { CueSieve } from './cues';
import { forEachJsonLogLine, isJsonLog } from './json-log';
import { LogClock } from './log-clock';
import type { LogLine, Recogniser } from './log-line';
import { LogRecorder } from './log-recorder';
import { CLUTTER } from './peel';
import { forEachTextLogLine } from './text-log';

export const PLAIN_LOG_WARNING = `Nothing in this text was recognised, so it is opened as a plain log. ${SUPPORTED_FORMATS}`;

const SIEVE = new CueSieve([...CLUTTER, ...REPORT_CUES, ...SELECTOR_STATISTICS_CUES, ...BUILD_CUES]);

/** Any text: a console, a build or a CI job that holds both. */
export const logReader: Reader = {
  id: 'log',
  detect: ({ text }) => text !== '',

  async read(input, run) {
    const clock = new LogClock();
    const recognisers: Recogniser[] = [
      new ReportFinder(run, clock),
      new SelectorStatisticsRecogniser(run),
      new BuildLogRecogniser(run),
    ];
    const recorder = input.spool && new LogRecorder(run.name, input.spool);
    const onLine = (line: LogLine): void => {
      if (line.entry) clock.see(line.entry);
      recorder?.see(line);
      for (const recogniser of recognisers) recogniser.line(line);
    };

    if (isJsonLog(input.head)) {
      await forEachJsonLogLine(input, run.notices, (line) => {
        recorder?.addJsonLine(line);
        onLine(line);
      });
    } else {
      await forEachTextLogLine(input, SIEVE, onLine, (block, firstLine) => recorder?.endTextBlock(block, firstLine));
    }
    for (const recogniser of recognisers) recogniser.end();

    if (recorder) input.spool?.logs.push(recorder.finish());

    const lastTime = clock.now();
    if (run.isEmpty && lastTime === null) {
      run.notices.warn(PLAIN_LOG_WARNING);
    } else if (run.isEmpty) {
      run.notices.inform('The log holds no crash, checker report or other violation.');
    }
    // A stray stamp in a build log does not make a timeline.
    if (lastTime !== null && (run.violations.length > 0 || !run.build.isFound)) {
      run.startedAt = clock.startedAt;
      run.cover(0, Math.max(lastTime, 0) + 1);
    }
  },
};
