import type { Reader } from '../reader';
import { SUPPORTED_FORMATS } from '../supported-formats';

export const PLAIN_LOG_WARNING = `Nothing in this text was recognised, so it is opened as a plain log. ${SUPPORTED_FORMATS}`;

/** Any text: a console, a build, a test run or a CI job that holds them all. */
export const logReader: Reader = {
  id: 'log',
  detect: ({ text }) => text !== '',
  read: async (input, run) => (await import('./read-log')).readLog(input, run),
};
