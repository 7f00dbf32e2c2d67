/** The next step for a file that no reader recognises. */
export const SUPPORTED_FORMATS =
  'Open an Instruments trace or export, a sample or spindump report, a console or build log, or a profile from pprof, speedscope, Chrome, Firefox, perf or hprof.';
