/** Runs one task at a time. Of the tasks that come meanwhile, only the newest runs next. */
export class NewestOnly {
  private isBusy = false;
  private waiting: (() => Promise<void>) | null = null;

  run(task: () => Promise<void>): void {
    if (this.isBusy) {
      this.waiting = task;
      return;
    }
    this.isBusy = true;
    void task().finally(() => {
      const next = this.waiting;
      this.isBusy = false;
      this.waiting = null;
      if (next) this.run(next);
    });
  }
}
