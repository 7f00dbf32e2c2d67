/** The next step for a file that no reader recognises. */
export const SUPPORTED_FORMATS =
  'Open an Instruments trace, export or Deep Copy; a report of sample, spindump, heap or MetricKit; a crash report; a console, build or test log; an .xcactivitylog, .xcresult or JUnit report; a profile from pprof, speedscope, Chrome, Firefox, perf or hprof; counters from perf stat or in CSV; or a saved session.';
