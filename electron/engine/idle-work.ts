const QUIET_MS = 120;

/** Runs steps one at a time, and only when no request has come for a while, so that it seldom keeps one waiting. */
export class IdleWork {
  private steps: (() => unknown)[] = [];
  private again: NodeJS.Immediate | undefined;
  private readonly timer = setTimeout(() => this.takeStep(), QUIET_MS).unref();

  /** `lastStep` runs in every pause, once the others are done, and again for as long as it returns true. */
  constructor(private readonly lastStep: () => boolean) {}

  /** Forgets any steps that were left. */
  replace(steps: (() => unknown)[]): void {
    this.steps = steps;
    this.postpone();
  }

  postpone(): void {
    clearImmediate(this.again);
    this.timer.refresh();
  }

  private takeStep(): void {
    const step = this.steps.shift();
    try {
      if (step) step();
      else if (this.lastStep()) this.again = setImmediate(() => this.takeStep());
    } catch {
      // The request that needs this step will fail in the same way, and has a window to tell.
    }
    if (step) this.timer.refresh();
  }
}
