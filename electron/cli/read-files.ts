import type { Run } from '#shared/model';
import { explainFailure } from '../ingest/input-error';
import { readRuns } from '../ingest/read-runs';
import { mergeRuns } from '../ingest/run/merge-runs';
import { fileSource, type Source } from '../ingest/source/source';
import { plain, showProgress } from './terminal';
import { UsageError } from './usage-error';

const STANDARD_INPUT: Source = { name: 'standard input', size: null, chunks: () => process.stdin };

/** Reads the files as one run. */
export async function readFiles(paths: string[]): Promise<Run> {
  const parts: Run[] = [];
  for (const path of paths) {
    try {
      const source = path === '-' ? STANDARD_INPUT : await fileSource(path);
      parts.push(...(await readRuns(source, { onProgress: (fraction) => showProgress(source.name, fraction) })));
    } catch (error) {
      throw new UsageError(`${path === '-' ? STANDARD_INPUT.name : path}: ${explainFailure(error)}`);
    } finally {
      showProgress(path, null);
    }
  }
  return mergeRuns(parts);
}

/** For a command whose output has no place for them. */
export function reportWarnings({ notices }: Run): void {
  for (const { level, message } of notices) if (level === 'warning') console.error(`warning: ${plain(message)}`);
}
