/** Runs one task at a time. Of the tasks that come meanwhile, only the newest runs next. */
export class NewestOnly {
  private isBusy = false;
  private waiting: (() => void) | null = null;

  /** `onDone` comes after the next task has begun, so that whatever it does holds nothing up. */
  run(task: () => Promise<void>, onDone?: () => void): void {
    if (this.isBusy) {
      this.waiting = () => this.run(task, onDone);
      return;
    }
    this.isBusy = true;
    void task().finally(() => {
      const next = this.waiting;
      this.isBusy = false;
      this.waiting = null;
      next?.();
      onDone?.();
    });
  }
}
