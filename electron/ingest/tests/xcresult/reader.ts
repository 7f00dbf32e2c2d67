import type { BundleReader } from '../../reader';
import type { Bundle } from '../../source/bundle';

const OBJECT = /^(|.*?\/)Data\/data\.\d+~/s;
const DATABASE = /^(|.*\/)database\.sqlite3$/s;
const NAMED = /^(.*\.xcresult\/)database\.sqlite3$/s;

/** The folders that are result bundles, whatever their names. Each ends with a slash, and the top is empty. */
function resultRoots({ paths }: Bundle): string[] {
  const known = new Set(paths);
  const roots = paths.flatMap((path) => {
    const beside = DATABASE.exec(path)?.[1];
    if (beside !== undefined && known.has(`${beside}Info.plist`)) return beside;
    return (OBJECT.exec(path) ?? NAMED.exec(path))?.[1] ?? [];
  });
  return [...new Set(roots)];
}

export const xcresultReader: BundleReader = {
  id: 'xcresult-bundle',
  detect: (bundle) => resultRoots(bundle).length > 0,
  async read(bundle, control) {
    const { readResultBundles } = await import('./read-bundle');
    return readResultBundles(bundle, resultRoots(bundle), control);
  },
};
