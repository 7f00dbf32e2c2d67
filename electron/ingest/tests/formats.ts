import type { FormatFamily } from '../reader';

export const TEST_FORMATS: FormatFamily = { readers: [], bundleReaders: [], json: [], plists: [] };
