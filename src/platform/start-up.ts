/** StartUp collects what modules must do before a server takes requests. `shed admin` does not run these tasks. */
export class StartUp {
  private readonly tasks: (() => unknown)[] = [];

  add(task: () => unknown): void {
    this.tasks.push(task);
  }

  async run(): Promise<void> {
    for (const task of this.tasks) await task();
  }
}
