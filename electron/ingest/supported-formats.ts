/** The next step for a file that no reader recognises. */
export const SUPPORTED_FORMATS =
  'Open an xctrace XML export, a console log, xcodebuild output or folded stacks, plain or gzipped.';
