/** Modules leave here what must happen before a server takes requests. `shed admin` boots them without running it. */
export class StartUp {
  private readonly tasks: (() => unknown)[] = [];

  add(task: () => unknown): void {
    this.tasks.push(task);
  }

  async run(): Promise<void> {
    for (const task of this.tasks) await task();
  }
}
