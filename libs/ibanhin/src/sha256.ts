import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** A file that starts with less is hashed before a thread would have started. */
const WORTH_A_THREAD = 512 * 1024;

/** By default each thread reserves hundreds of MB for code, and V8 ends the process if `ulimit -v` denies that. */
const THREAD_LIMITS = { codeRangeSizeMb: 8 };

/** Answers each piece when it is done with it, and null with the digest. */
const THREAD = `
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  const { parentPort } = process.getBuiltinModule('node:worker_threads');
  parentPort.on('message', (piece) => {
    parentPort.postMessage(piece === null ? hash.digest('hex') : void hash.update(piece));
  });`;

/**
 * Hashes a large file in shared memory on a thread of its own: Node has no way to stream a hash through its pool.
 * Shared, not transferred: once any buffer has been transferred, V8 checks for that at every access to every buffer.
 */
export class Sha256 {
  private readonly hash = createHash('sha256');
  private started = false;
  private thread: Worker | undefined;

  /** Await each before the next. Until then, `piece` must stay as it is. */
  async add(piece: Uint8Array): Promise<void> {
    if (!this.started && piece.buffer instanceof SharedArrayBuffer && piece.length >= WORTH_A_THREAD)
      this.thread = new Worker(THREAD, { eval: true, execArgv: [], resourceLimits: THREAD_LIMITS });
    this.started = true;
    if (this.thread) await ask(this.thread, piece);
    else this.hash.update(piece);
  }

  /** In hex. */
  async end(): Promise<string> {
    return this.thread ? String(await ask(this.thread, null)) : this.hash.digest('hex');
  }

  /** Call it in any case. */
  async close(): Promise<void> {
    await this.thread?.terminate();
  }
}

/** Rejects if the thread fails. */
async function ask(thread: Worker, piece: Uint8Array | null): Promise<unknown> {
  thread.postMessage(piece);
  const reply: unknown[] = await once(thread, 'message');
  return reply[0];
}
