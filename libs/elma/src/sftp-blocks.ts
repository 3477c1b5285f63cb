// Reads and writes whole files over SFTP, with many requests under way at once. ssh2's streams wait for each reply, which
// costs a round trip for every 32 KB: 800 for a full request file.
import { promisify } from 'node:util';
import type { SFTPWrapper } from 'ssh2';

/** Fits into the one packet size that every server must take. */
const BLOCK_BYTES = 31 * 1024;
/** As in OpenSSH's client. */
const MAX_OPEN_REQUESTS = 64;

const ignore = (): void => undefined;

function open(channel: SFTPWrapper, path: string, flags: 'r' | 'w', mode?: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    channel.open(path, flags, { mode }, (error, handle) => (error ? reject(error) : resolve(handle)));
  });
}

async function withFile<T>(channel: SFTPWrapper, handle: Buffer, work: () => Promise<T>): Promise<T> {
  const close = (): Promise<void> => promisify(channel.close.bind(channel))(handle);
  const result = await work().catch(async (error: unknown) => {
    await close().catch(ignore);
    throw error;
  });
  await close();
  return result;
}

/**
 * Replaces the file, and goes on if the server refuses the mode. The last block goes out only when all others are
 * confirmed, so a file that has its full size has no gap. `progress` is called for each reply.
 */
export async function writeBlocks(
  channel: SFTPWrapper,
  path: string,
  chunks: AsyncIterable<Buffer>,
  mode: number,
  progress: () => void,
): Promise<void> {
  const handle = await open(channel, path, 'w', mode);
  const write = promisify(channel.write.bind(channel));
  let position = 0;
  async function send(blocks: readonly Buffer[]): Promise<void> {
    const writes = blocks.map((block) => {
      position += block.length;
      return write(handle, block, 0, block.length, position - block.length).then(progress);
    });
    await Promise.all(writes);
  }

  await withFile(channel, handle, async () => {
    await promisify(channel.fchmod.bind(channel))(handle, mode)
      .catch(() => promisify(channel.chmod.bind(channel))(path, mode))
      .catch(ignore);
    const blocks: Buffer[] = [];
    for await (const chunk of chunks) {
      progress();
      for (let at = 0; at < chunk.length; at += BLOCK_BYTES) {
        if (blocks.length === MAX_OPEN_REQUESTS) await send(blocks.splice(0));
        blocks.push(chunk.subarray(at, at + BLOCK_BYTES));
      }
    }
    await send(blocks.slice(0, -1));
    await send(blocks.slice(-1));
  });
}

/** Stops soon after `most` bytes, whatever size the server has announced. `progress` is called for each reply. */
export async function readBlocks(
  channel: SFTPWrapper,
  path: string,
  most: number,
  progress: () => void,
): Promise<Buffer> {
  const handle = await open(channel, path, 'r');
  function request(position: number): Promise<Buffer> {
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    const reply = promisify(channel.read.bind(channel))(handle, block, 0, BLOCK_BYTES, position);
    const filled = reply.then((length) => block.subarray(0, length));
    // Nobody waits for the replies behind a short block.
    filled.then(progress, ignore);
    return filled;
  }

  return withFile(channel, handle, async () => {
    const blocks: Buffer[] = [];
    for (let bytes = 0, count = 1; bytes <= most;) {
      const replies = Array.from({ length: count }, (_, n) => request(bytes + n * BLOCK_BYTES));
      count = Math.min(4 * count, MAX_OPEN_REQUESTS);
      for (const reply of replies) {
        const block = await reply;
        if (block.length === 0) return Buffer.concat(blocks);
        blocks.push(block);
        bytes += block.length;
        if (block.length === BLOCK_BYTES) continue;
        // A server may give less than was asked for, also in the middle of a file.
        count = 1;
        break;
      }
    }
    return Buffer.concat(blocks);
  });
}
