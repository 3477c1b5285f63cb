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
    if (!this.terminal.isTTY || this.clock() < this.nextAt) return;
    this.nextAt = this.clock() + EVERY_MS;
    this.shown = true;
    const share = Math.min(1, bytes / this.totalBytes);
    const bar = '#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '-');
    this.terminal.write(`${CLEAR_LINE}[${bar}] ${Math.floor(share * 100)}%  ${records} records`);
  }

  clear(): void {
    if (this.shown) this.terminal.write(CLEAR_LINE);
  }
}
