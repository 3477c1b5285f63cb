import { createHash } from 'node:crypto';
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';

export interface Sha256 {
  /** Await each before the next. `data` is free for reuse afterwards. */
  add(data: Uint8Array): Promise<void> | void;
  /** In hex. */
  end(): Promise<string> | string;
  /** Call it in any case. */
  close?(): Promise<void>;
}

export function inlineSha256(): Sha256 {
  const hash = createHash('sha256');
  return { add: (data) => void hash.update(data), end: () => hash.digest('hex') };
}

const BLOCK_BYTES = 1024 * 1024;
/** A file of fewer blocks is hashed before a thread would have started. */
const BLOCKS_BEFORE_THREAD = 4;
const MOST_BLOCKS = 8;

/** Shared, not transferred: once any buffer has been transferred, V8 checks for that at every access to every buffer. */
const newBlock = (): Uint8Array => new Uint8Array(new SharedArrayBuffer(BLOCK_BYTES));

/** Hashes each block and sends it back for reuse. Answers null with the digest. */
const THREAD = `
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  const { parentPort } = process.getBuiltinModule('node:worker_threads');
  parentPort.on('message', (block) => {
    if (block === null) return parentPort.postMessage(hash.digest('hex'));
    hash.update(block);
    parentPort.postMessage(block);
  });`;

/** Frees the converting thread of the checksums: Node has no way to stream a hash through its thread pool. */
export class ThreadedSha256 implements Sha256 {
  private readonly full: Uint8Array[] = [];
  private block = newBlock();
  private filled = 0;
  private blocks = 1;
  private thread: { worker: Worker; replies: AsyncIterator<unknown[], undefined> } | undefined;

  async add(data: Uint8Array): Promise<void> {
    for (let at = 0; at < data.length;) {
      const piece = data.subarray(at, at + BLOCK_BYTES - this.filled);
      // `set` and `copy` go into shared memory byte by byte; `fill` uses memcpy.
      Buffer.from(this.block.buffer).fill(piece, this.filled, this.filled + piece.length);
      this.filled += piece.length;
      at += piece.length;
      if (this.filled === BLOCK_BYTES) await this.passOn();
    }
  }

  async end(): Promise<string> {
    this.full.push(this.block.subarray(0, this.filled));
    if (!this.thread)
      return this.full.reduce((hash, block) => hash.update(block), createHash('sha256')).digest('hex');
    this.send();
    this.thread.worker.postMessage(null);
    for (;;) {
      const reply = await this.reply();
      if (typeof reply === 'string') return reply;
    }
  }

  async close(): Promise<void> {
    await this.thread?.worker.terminate();
  }

  private async passOn(): Promise<void> {
    this.full.push(this.block);
    if (this.blocks >= BLOCKS_BEFORE_THREAD) this.send();
    this.block = ++this.blocks <= MOST_BLOCKS ? newBlock() : ((await this.reply()) as Uint8Array);
    this.filled = 0;
  }

  private send(): void {
    if (!this.thread) {
      const worker = new Worker(THREAD, { eval: true, execArgv: [] });
      this.thread = { worker, replies: on(worker, 'message') as AsyncIterator<unknown[], undefined> };
    }
    for (const block of this.full.splice(0)) this.thread.worker.postMessage(block);
  }

  /** Rejects if the thread has failed. */
  private async reply(): Promise<unknown> {
    return (await this.thread?.replies.next())?.value?.[0];
  }
}
