/** The row that a navigation key leads to, or null for any other key. */
export function rowAfterKey(key: string, current: number | null, rowCount: number, pageSize: number): number | null {
  const steps: Partial<Record<string, number>> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageSize - 1,
    PageUp: 1 - pageSize,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[key];
  if (step === undefined || rowCount === 0) return null;
  return Math.max(0, Math.min((current ?? -1) + step, rowCount - 1));
}
