// Installs the packages when they are missing or the lock file has changed. It is plain JavaScript with no imports
// from packages, because it runs before there are any.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.tracedeck-lock-hash';
const lockHash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockHash) {
  console.error('Installing packages…');
  const command = 'npm install --no-save --include=dev --no-audit --no-fund --loglevel=error';
  // Standard output is left to the command that follows, which may print an address or JSON.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) {
    console.error('The packages could not be installed. Check the network, then run "npm install".');
    process.exit(1);
  }
  writeFileSync(STAMP, lockHash);
}
