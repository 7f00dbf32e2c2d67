import {
  NONE,
  PLACEHOLDERS,
  type FrameIndex,
  type FunctionIndex,
  type Library,
  type LibraryIndex,
  type Origin,
  type Run,
  type StackIndex,
} from '#shared/model';
import { PrefixTree } from '#shared/prefix-tree';
import { libraryOrigin, symbolOrigin } from '../../symbols/origin';
import { readableName } from '../../symbols/readable-name';
import { detached, type StringTable } from './string-table';

export interface LibraryDescription {
  name: string;
  path?: string | null;
  uuid?: string | null;
  /** Only for a format that says so itself; otherwise the path and the name decide. */
  origin?: Origin;
}

export interface Place {
  file?: string | null;
  line?: number | null;
  address?: bigint;
}

interface FunctionEntry {
  symbol: string;
  library: LibraryIndex;
  origin: Origin | undefined;
  /** The frame that has no place, once it has been asked for. */
  plainFrame: FrameIndex;
}

interface FrameEntry {
  func: FunctionIndex;
  file: number;
  line: number;
  address: bigint;
}

/** Interns a run's libraries, functions, frames and stacks. */
export class CodeBuilder {
  private readonly libraries: (Library & { origin: Origin | undefined })[] = [];
  private readonly libraryByName = new Map<string, LibraryIndex>();
  private readonly functions: FunctionEntry[] = [];
  /** Indexed by library + 1. */
  private readonly functionBySymbol = [new Map<string, FunctionIndex>()];
  private readonly frames: FrameEntry[] = [];
  private readonly frameByPlace = new Map<string, FrameIndex>();
  private readonly stacks = new PrefixTree();

  constructor(private readonly strings: StringTable) {
    for (const placeholder of PLACEHOLDERS) this.func(placeholder, NONE, 'app');
  }

  /** Libraries go by name, so that a log, which has no paths, agrees with a profile, which has. */
  library({ name, path, uuid, origin }: LibraryDescription): LibraryIndex {
    let index = this.libraryByName.get(name);
    if (index === undefined) {
      const kept = detached(name);
      index = this.libraries.push({ name: kept, path: null, uuid: null, origin }) - 1;
      this.libraryByName.set(kept, index);
      this.functionBySymbol.push(new Map());
    }
    const library = this.libraries[index];
    if (path) library.path ??= detached(path);
    if (uuid) library.uuid ??= detached(uuid);
    library.origin ??= origin;
    return index;
  }

  /** `origin` overrules the library's, for formats in which the function itself tells whose code it is. */
  func(symbol: string, library: LibraryIndex = NONE, origin?: Origin): FunctionIndex {
    const known = this.functionBySymbol[library + 1].get(symbol);
    if (known !== undefined) return known;
    const kept = detached(symbol);
    this.functionBySymbol[library + 1].set(kept, this.functions.length);
    return this.functions.push({ symbol: kept, library, origin, plainFrame: NONE }) - 1;
  }

  frame(func: FunctionIndex, place?: Place): FrameIndex {
    const file = place?.file ? this.strings.index(place.file) : NONE;
    const line = place?.line ?? 0;
    const address = BigInt.asUintN(64, place?.address ?? 0n);
    if (file === NONE && line === 0 && address === 0n) {
      const entry = this.functions[func];
      if (entry.plainFrame === NONE) entry.plainFrame = this.frames.push({ func, file, line, address }) - 1;
      return entry.plainFrame;
    }
    const key = `${func} ${file} ${line} ${address}`;
    const known = this.frameByPlace.get(key);
    if (known !== undefined) return known;
    this.frameByPlace.set(key, this.frames.length);
    return this.frames.push({ func, file, line, address }) - 1;
  }

  /** The stack in which `caller` (NONE at the outermost frame) has called `frame`. */
  stack(caller: StackIndex, frame: FrameIndex): StackIndex {
    return this.stacks.child(caller, frame);
  }

  stackFromInnermost(frames: readonly FrameIndex[]): StackIndex {
    let stack = NONE;
    for (let depth = frames.length - 1; depth >= 0; depth--) stack = this.stacks.child(stack, frames[depth]);
    return stack;
  }

  /** `processes` are the names of the run's processes, whose executables are app code wherever they are. */
  finish(processes: ReadonlySet<string>): Pick<Run, 'libraries' | 'functions' | 'frames' | 'stacks'> {
    const { functions, frames, stacks } = this;
    const origins = this.libraries.map((library) => library.origin ?? libraryOrigin(library, processes));
    return {
      libraries: this.libraries.map(({ name, path, uuid }) => ({ name, path, uuid })),
      functions: {
        length: functions.length,
        symbol: functions.map(({ symbol }) => symbol),
        name: functions.map(({ symbol }) => readableName(symbol)),
        library: Int32Array.from(functions, ({ library }) => library),
        origin: functions.map(
          ({ symbol, library, origin }) => origin ?? (library === NONE ? symbolOrigin(symbol) : origins[library]),
        ),
      },
      frames: {
        length: frames.length,
        func: Int32Array.from(frames, ({ func }) => func),
        file: Int32Array.from(frames, ({ file }) => file),
        line: Int32Array.from(frames, ({ line }) => line),
        address: BigUint64Array.from(frames, ({ address }) => address),
      },
      stacks: {
        length: stacks.length,
        frame: stacks.key.slice(0, stacks.length),
        parent: stacks.parent.slice(0, stacks.length),
      },
    };
  }
}
