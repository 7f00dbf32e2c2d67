export interface SourceFrame {
  /** The linkage name where there is one, still mangled. */
  symbol: string;
  file: string | null;
  /** 0 when unknown, or for code that the compiler made up. */
  line: number;
  column: number;
}

export type SourceLocation = Omit<SourceFrame, 'symbol'>;

export const NO_LOCATION: SourceLocation = { file: null, line: 0, column: 0 };

/** Builds from bitcode have placeholders for names and paths, and Apple's own libraries for private names. */
export const isPlaceholder = (text: string): boolean => /(?:^|\/)_*(?:ir_)?hidden#\d+_|^<redacted>$/.test(text);
