/** A failed recording can lack any one of these. */
const LANDMARK = /^(|.*?\/)(?:form\.template$|corespace\/run\d+\/|instrument_data\/[^/]+\/run_data\/|Trace\d+\.run\/)/s;

/** The folders that are `.trace` bundles, whatever their names. Each ends with a slash, and the top is empty. */
export function traceRoots(paths: readonly string[]): string[] {
  return [...new Set(paths.flatMap((path) => LANDMARK.exec(path)?.[1] ?? []))];
}
