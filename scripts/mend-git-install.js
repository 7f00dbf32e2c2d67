// npm prepares a git dependency by running `npm install` in a temporary clone. Under `npm install --global git+…` that
// inner install is global too: it puts a link to the clone where the package is being unpacked, and the outer install
// then fails or leaves a link to nothing. This swaps the link for a real copy, as `--install-links` would have made.
import { execSync } from 'node:child_process';
import { lstatSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

// `npm link` makes the same link on purpose, but not as part of preparing a git dependency.
if (process.env['_PACOTE_NO_PREPARE_']) {
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'tracedeck');
  const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && realpathSync(installed) === realpathSync('.')) {
    unlinkSync(installed);
    execSync('npm install --global --install-links --no-audit --no-fund --loglevel=error .', {
      stdio: ['ignore', process.stderr, 'inherit'],
    });
  }
}
