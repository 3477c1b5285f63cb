/** Undoes a start, last step first. It stands in for AsyncDisposableStack, which Node 20 lacks. */
export class Teardown {
  private readonly steps: (() => Promise<void>)[] = [];
  private done?: Promise<void>;

  /** If `start` fails halfway, what it had set up is taken down. */
  static async onFailure<T>(start: (teardown: Teardown) => Promise<T>): Promise<T> {
    const teardown = new Teardown();
    try {
      return await start(teardown);
    } catch (error) {
      await teardown.run();
      throw error;
    }
  }

  add(step: () => Promise<void>): void {
    this.steps.push(step);
  }

  /** Every step runs, once, even if one before it fails. */
  run(): Promise<void> {
    return (this.done ??= this.steps.reduceRight((before, step) => before.finally(step), Promise.resolve()));
  }
}
