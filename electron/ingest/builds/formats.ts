import type { FormatFamily } from '../reader';

export const BUILD_FORMATS: FormatFamily = { readers: [], bundleReaders: [], json: [], plists: [] };
