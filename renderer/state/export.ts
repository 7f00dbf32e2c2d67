import { EXPORT_EXTENSIONS, type ExportFormat } from '#shared/export-formats';
import { request } from '../engine/client';
import { saveFile } from '../host/save-file';
import { reportFailure } from './loading';
import { shownRuns, type OpenRun } from './runs';
import { profileQueryOf } from './view';

export const exportName = ({ name }: OpenRun, extension: string): string =>
  `${name.replace(/(?:\.(?:gz|zip|xml|txt|json|log|trace|folded))+$/, '')}.${extension}`;

/** Saves the call tree as it is now shown. Of two runs side by side, that is the left one. */
export async function exportView(format: ExportFormat): Promise<void> {
  const run = shownRuns().at(0);
  if (!run) return;
  try {
    const query = profileQueryOf(run);
    const hasSamples = run.profiles.length > 0 && (await request('totals', query)).sampleCount > 0;
    if (!hasSamples) throw new Error('The view holds no stacks. Widen the range, or clear the filter.');
    saveFile(
      exportName(run, EXPORT_EXTENSIONS[format]),
      fromBase64(await request('exportProfile', { ...query, format })),
    );
  } catch (error) {
    reportFailure(run.name, 'exported')(error);
  }
}

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let offset = 0; offset < bytes.length; offset++) bytes[offset] = text.charCodeAt(offset);
  return bytes;
}
