const QUIET_MS = 120;

/** Runs steps one at a time, and only when no request has come for a while, so that it seldom keeps one waiting. */
export class IdleWork {
  private steps: (() => unknown)[] = [];
  private readonly timer = setTimeout(() => this.takeStep(), QUIET_MS).unref();

  /** Forgets any steps that were left. */
  replace(steps: (() => unknown)[]): void {
    this.steps = steps;
    this.postpone();
  }

  postpone(): void {
    this.timer.refresh();
  }

  private takeStep(): void {
    try {
      this.steps.shift()?.();
    } catch {
      // The request that needs this step will fail in the same way, and has a window to tell.
    }
    if (this.steps.length > 0) this.timer.refresh();
  }
}
