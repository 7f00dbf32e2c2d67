import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const CONTENTS = `<trace-toc><run number="1"><info><target><device model="iPhone 17"/></target></info>
  <data><table schema="kdebug"/></data><tracks><track name="Leaks"><details><detail name="Leaks"/></details></track></tracks></run></trace-toc>`;
const LEAKS = `<trace-query-result><node xpath='//run[1]/tracks[1]'><row leaked-object="Timer" size="48" responsible-frame="start()"/></node></trace-query-result>`;

/**
 * Writes an `xcrun` into `folder` that exports a recording of one leak, after failing `failures` times, and logs its
 * arguments to `calls`. Beside it goes a bundle that Tracedeck cannot decode, whose path is returned.
 */
export function writeXcrunStandIn(folder: string, failures: number): string {
  const script = `#!${process.execPath}
    import('node:fs').then((fs) => {
      const args = process.argv.slice(2);
      const log = ${JSON.stringify(join(folder, 'calls'))};
      fs.appendFileSync(log, JSON.stringify(args) + '\\n');
      if (fs.readFileSync(log, 'utf8').trim().split('\\n').length <= ${failures}) console.error('Segmentation fault'), process.exit(1);
      fs.writeFileSync(args[args.indexOf('--output') + 1], args.includes('--toc') ? ${JSON.stringify(CONTENTS)} : ${JSON.stringify(LEAKS)});
    });`;
  const bundle = join(folder, 'My $(App).trace');
  mkdirSync(join(bundle, 'Trace1.run'), { recursive: true });
  writeFileSync(join(bundle, 'Trace1.run', 'event_data_1.oa'), 'private');
  writeFileSync(join(folder, 'xcrun'), script, { mode: 0o755 });
  return bundle;
}
