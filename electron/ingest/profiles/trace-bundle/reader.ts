import type { BundleReader } from '../../reader';
import { traceRoots } from './trace-roots';

export const traceBundleReader: BundleReader = {
  id: 'instruments-trace',
  detect: ({ paths }) => traceRoots(paths).length > 0,
  async read(bundle, control) {
    const { readTraces } = await import('./read-traces');
    return readTraces(bundle, control);
  },
};
