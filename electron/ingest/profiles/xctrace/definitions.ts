const PAGE_SIZE = 1 << 14;
const MAX_ID = 2 ** 31;

interface Page {
  values: Float64Array;
  /** The kind of element that defined each id, plus 1, so that a zero is undefined. */
  kinds: Uint8Array;
}

/**
 * What each `id` of an export stands for. There is about one id per sample, so they are kept in typed pages.
 * A later definition replaces an earlier one, which is right for several exports appended to one file.
 */
export class Definitions {
  private readonly pages: (Page | undefined)[] = [];

  define(id: number, kind: number, value: number): void {
    if (!(id >= 0 && id < MAX_ID)) return;
    const page = (this.pages[(id / PAGE_SIZE) | 0] ??= {
      values: new Float64Array(PAGE_SIZE),
      kinds: new Uint8Array(PAGE_SIZE),
    });
    page.values[id % PAGE_SIZE] = value;
    page.kinds[id % PAGE_SIZE] = kind + 1;
  }

  /** Undefined unless an element of the same kind defined `id`: an index of another kind would be misread. */
  lookUp(id: number, kind: number): number | undefined {
    const page = this.pages[(id / PAGE_SIZE) | 0];
    return page?.kinds[id % PAGE_SIZE] === kind + 1 ? page.values[id % PAGE_SIZE] : undefined;
  }
}
