import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** There npm's launcher is a batch file, which only a shell can run. */
const IS_WINDOWS = process.platform === 'win32';

const quoted = (word: string): string => (IS_WINDOWS ? `"${word}"` : word);

interface Printed {
  stdout: string;
  stderr: string;
}

/** An installed `tracedeck`, run through npm's launcher. `home` holds its settings and the files it is given. */
export class Installed {
  constructor(
    private readonly bin: string,
    private readonly modules: string,
    readonly home: string,
  ) {}

  shipped(path: string): string {
    return join(this.modules, 'tracedeck', path);
  }

  file(name: string, content: string | Uint8Array): string {
    writeFileSync(join(this.home, name), content);
    return join(this.home, name);
  }

  run(...args: string[]): string {
    return execFileSync(this.launcher, args.map(quoted), { ...this.options, encoding: 'utf8', timeout: 60_000 });
  }

  /** Keeps a command running for as long as `check` takes. */
  async during(args: string[], check: (printed: Printed) => Promise<void>): Promise<void> {
    const child = spawn(this.launcher, args.map(quoted), this.options);
    const exited = once(child, 'exit');
    const printed = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (printed.stdout += text));
    child.stderr.on('data', (text) => (printed.stderr += text));
    try {
      await check(printed);
    } catch (error) {
      console.error(printed.stderr);
      throw error;
    } finally {
      stop(child);
      await exited;
    }
  }

  private get launcher(): string {
    return quoted(join(this.bin, IS_WINDOWS ? 'tracedeck.cmd' : 'tracedeck'));
  }

  private get options() {
    return { cwd: this.home, shell: IS_WINDOWS, env: { ...process.env, TRACEDECK_HOME: this.home } };
  }
}

function stop(child: ChildProcess): void {
  if (child.exitCode !== null) return;
  if (IS_WINDOWS) execFileSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  else child.kill();
}
