import { DamagedSymbolsError, type SourceFrame } from '../../symbols/mach-o/image';
import type { SymbolFile } from './symbol-files';

/** Answers for the images that a set of symbol files describes. Images are matched by UUID and never by name. */
export class Resolver {
  /** A sentence for each file that turned out to be damaged. */
  readonly problems = new Map<SymbolFile, string>();
  private readonly byUuid = new Map<string | null, SymbolFile>();

  constructor(files: SymbolFile[]) {
    // An archive holds each binary twice: stripped, and as a dSYM.
    for (const file of files)
      if (!this.byUuid.get(file.image.uuid)?.image.hasDebugInfo) this.byUuid.set(file.image.uuid, file);
  }

  fileFor(uuid: string): SymbolFile | undefined {
    return this.byUuid.get(uuid);
  }

  /** Innermost first. A return address lies after its call, and may be on the next line or in the next function. */
  framesAt(uuid: string, offset: number, isReturnAddress: boolean): SourceFrame[] {
    const file = this.byUuid.get(uuid);
    if (!file) return [];
    const { image } = file;
    const isThumb = image.architecture.startsWith('armv') && offset % 2 === 1;
    const inside = offset - Number(isThumb) - Number(isReturnAddress);
    return (
      this.unlessDamaged(file, () => image.framesAt(inside)) ??
      this.unlessDamaged(file, () => [image.symbolAt(inside)])?.flatMap((symbol) =>
        symbol === null ? [] : { symbol, file: null, line: 0, column: 0 },
      ) ??
      []
    );
  }

  private unlessDamaged<Answer>(file: SymbolFile, look: () => Answer): Answer | null {
    try {
      return look();
    } catch (error) {
      if (!(error instanceof DamagedSymbolsError)) throw error;
      if (!this.problems.has(file))
        this.problems.set(file, `${file.label} is damaged, so some frames lack lines or names. ${error.message}`);
      return null;
    }
  }
}
