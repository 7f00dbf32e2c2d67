import type { FormatFamily } from '../reader';
import { junitReader } from './junit/reader';
import { baselineFolder, baselinePlist } from './settings/baselines';
import { infoPlist } from './settings/info-plist';
import { schemeReader } from './settings/scheme';
import { testPlan } from './settings/test-plan';
import { legacyJson } from './xcresult/legacy-json';
import { xcresultReader } from './xcresult/reader';
import { testSummariesFolder, testSummariesPlist } from './xcresult/test-summaries';
import { XCRESULTTOOL_REPORTS } from './xcresulttool/reports';

export const TEST_FORMATS: FormatFamily = {
  readers: [junitReader, schemeReader],
  bundleReaders: [xcresultReader, testSummariesFolder, baselineFolder],
  json: [legacyJson, ...XCRESULTTOOL_REPORTS, testPlan],
  plists: [testSummariesPlist, baselinePlist, infoPlist],
};
