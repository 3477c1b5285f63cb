/** Which of a node's loops come round in time. Several loops may do one task; the task stalls when all are late. */
export class Rounds {
  private readonly deadlines = new Map<string, Map<number, number>>();

  /** The loop is at work, and will say so again within this time. */
  expect(task: string, withinMs: number, loop: number = 0): void {
    const loops = this.deadlines.get(task) ?? new Map<number, number>();
    this.deadlines.set(task, loops.set(loop, performance.now() + withinMs));
  }

  stalled(): string[] {
    const late = [...this.deadlines].filter(([, loops]) => Math.max(...loops.values()) < performance.now());
    return late.map(([task]) => task);
  }
}
