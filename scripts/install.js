// Installs the packages of this folder, or of the one given, when they are missing or the lock file has changed. It is
// plain JavaScript with no imports from packages, because it runs before there are any.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.tracedeck-lock-hash';
const COMMAND = [
  'npm install --no-save --include=dev --no-audit --no-fund --loglevel=error',
  // No package needs its scripts, and our own `prepare` would come back here.
  '--ignore-scripts',
  // Under `prepare`, the flags of `npm install --global` or `npm pack --dry-run` would be inherited.
  '--global=false --location=project --dry-run=false',
].join(' ');

process.chdir(process.argv[2] ?? '.');
const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockHash) {
  console.error('Installing packages…');
  // Standard output is left to the command that follows, which may print an address or JSON.
  const { status } = spawnSync(COMMAND, { shell: true, stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) {
    console.error(
      `The packages could not be installed. Check the network, then run "npm install" in ${process.cwd()}.`,
    );
    process.exit(1);
  }
  writeFileSync(STAMP, lockHash);
}
