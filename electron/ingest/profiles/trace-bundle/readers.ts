import type { BundleReader } from '../../reader';

export const TRACE_BUNDLE_READERS: BundleReader[] = [];
