import type { Progress } from 'ibanwerk/ibanhin';

const WIDTH = 30;
/** A short run shows nothing. */
const FIRST_AFTER_MS = 300;
const EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Draws only on a terminal, so that logs stay clean. */
export class ProgressBar {
  private nextAt: number;
  private shown = false;

  constructor(
    private readonly totalBytes: number,
    private readonly terminal: Terminal = process.stderr,
    private readonly clock: () => number = () => performance.now(),
  ) {
    this.nextAt = clock() + FIRST_AFTER_MS;
  }

  update({ records, bytes }: Progress): void {
    this.show(Math.min(1, bytes / this.totalBytes), `${records} records`);
  }

  /** For work that knows its own share, from 0 to 1. */
  show(share: number, text: string): void {
    if (!this.terminal.isTTY || this.clock() < this.nextAt) return;
    this.nextAt = this.clock() + EVERY_MS;
    this.shown = true;
    const bar = '#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '-');
    this.terminal.write(`${CLEAR_LINE}[${bar}] ${Math.floor(share * 100)}%  ${text}`);
  }

  clear(): void {
    if (this.shown) this.terminal.write(CLEAR_LINE);
  }
}
