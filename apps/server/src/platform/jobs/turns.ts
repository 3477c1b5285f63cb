/** Lets the steps of one process run side by side, except those that ask to run alone. First come, first served. */
export class Turns {
  private readonly begun = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  together<T>(step: () => Promise<T>): Promise<T> {
    const result = this.lastAlone.then(step);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(() => this.begun.delete(ended));
    this.begun.add(ended);
    return result;
  }

  alone<T>(step: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.lastAlone, ...this.begun]).then(step);
    this.lastAlone = Promise.allSettled([result]).then(() => undefined);
    return result;
  }
}
