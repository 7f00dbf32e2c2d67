import { basename } from 'node:path';
import type { Run } from '#shared/model';
import type { EngineEvents, Openable, OpenFailure, OpenRequest, OpenResult } from '#shared/protocol';
import { explainFailure, InputError } from '../ingest/input-error';
import { readRuns } from '../ingest/read-runs';
import { mergeRuns } from '../ingest/run/merge-runs';
import type { ReadControl } from '../ingest/source/input';
import { bufferSource, fileSource } from '../ingest/source/source';
import { readExample } from './examples';
import type { FileAccess } from './file-access';
import type { OpenRuns } from './open-runs';

const PROGRESS_INTERVAL_MS = 50;

interface Part {
  run: Run;
  inputs: number[];
}

/** Reads what the window asks to open. A file that fails or is cancelled changes nothing. */
export class Loader {
  private readonly loads = new Map<string, AbortController>();

  constructor(
    private readonly runs: OpenRuns,
    private readonly access: FileAccess,
    private readonly examplesFolder: string,
  ) {}

  async open({ load, inputs, into }: OpenRequest, events: EngineEvents): Promise<OpenResult> {
    const controller = new AbortController();
    const { signal } = controller;
    this.loads.set(load, controller);
    const parts: Part[] = [];
    const failures: OpenFailure[] = [];
    let reportedAt = 0;

    for (const [index, input] of inputs.entries()) {
      const name = input.kind === 'file' ? basename(input.path) : input.name;
      const onProgress = (fraction: number): void => {
        if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
        reportedAt = performance.now();
        events.progress(load, name, (index + fraction) / inputs.length);
      };
      try {
        for (const run of await this.read(input, { signal, onProgress })) parts.push({ run, inputs: [index] });
      } catch (error) {
        if (signal.aborted) break;
        failures.push({ name, message: explainFailure(error) });
      }
    }
    this.loads.delete(load);
    if (signal.aborted) return { runs: [], failures };

    const opened = into !== null && this.runs.has(into) && parts.length > 0 ? [this.addTo(into, parts)] : parts;
    return { runs: opened.map((part) => ({ summary: this.runs.add(part.run), inputs: part.inputs })), failures };
  }

  cancel(load: string): void {
    this.loads.get(load)?.abort();
  }

  private addTo(id: number, parts: Part[]): Part {
    const run = mergeRuns([this.runs.get(id), ...parts.map((part) => part.run)]);
    return { run, inputs: parts.flatMap((part) => part.inputs) };
  }

  private async read(input: Openable, control: ReadControl): Promise<Run[]> {
    if (input.kind === 'example') return [await readExample(this.examplesFolder, input.name)];
    if (input.kind === 'text') return readRuns(bufferSource(input.name, Buffer.from(input.text)), control);
    if (input.kind === 'bytes') return readRuns(bufferSource(input.name, Buffer.from(input.bytes)), control);
    if (!this.access.isGranted(input.path)) {
      throw new InputError(
        'Tracedeck reads only files that you have chosen. Use Open, or drop the file on the window.',
      );
    }
    const runs = await readRuns(await fileSource(input.path), control);
    this.access.remember(input.path);
    return runs;
  }
}
