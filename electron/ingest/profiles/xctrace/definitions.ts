const PAGE_BITS = 14;
const PAGE_SIZE = 1 << PAGE_BITS;
const IN_PAGE = PAGE_SIZE - 1;

interface Page {
  values: Float64Array;
  /** The kind of element that defined each id, plus 1, so that a zero is undefined. */
  kinds: Uint8Array;
}

const isId = (id: number): boolean => id >= 0 && (id | 0) === id;

/**
 * What each `id` of an export stands for. There is about one id per sample, so they are kept in typed pages.
 * A later definition replaces an earlier one, which is right for several exports appended to one file.
 */
export class Definitions {
  private readonly pages: (Page | undefined)[] = [];

  define(id: number, kind: number, value: number): void {
    if (!isId(id)) return;
    const page = (this.pages[id >> PAGE_BITS] ??= {
      values: new Float64Array(PAGE_SIZE),
      kinds: new Uint8Array(PAGE_SIZE),
    });
    page.values[id & IN_PAGE] = value;
    page.kinds[id & IN_PAGE] = kind + 1;
  }

  /** Undefined unless an element of the same kind defined `id`: an index of another kind would be misread. */
  lookUp(id: number, kind: number): number | undefined {
    const page = isId(id) ? this.pages[id >> PAGE_BITS] : undefined;
    return page?.kinds[id & IN_PAGE] === kind + 1 ? page.values[id & IN_PAGE] : undefined;
  }
}
