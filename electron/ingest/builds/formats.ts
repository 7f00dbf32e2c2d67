import type { FormatFamily } from '../reader';
import { buildFolderReader } from './activity-log/build-folder';
import { loneManifest } from './activity-log/manifest';
import { activityLogReader } from './activity-log/reader';
import { analyzerPlist } from './documents/analyzer-plist';
import { compilerReportsReader } from './documents/compiler-reports';
import { xcLogParserJson } from './documents/xclogparser';

/** A lone time trace of clang is a Chrome trace too, so the JSON reader takes it. */
export const BUILD_FORMATS: FormatFamily = {
  readers: [activityLogReader],
  bundleReaders: [buildFolderReader, compilerReportsReader],
  json: [xcLogParserJson],
  plists: [analyzerPlist, loneManifest],
};
