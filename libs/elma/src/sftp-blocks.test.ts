import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBlocks, writeBlocks } from './sftp-blocks.js';

const BLOCK = 31 * 1024;
const CONTENT = randomBytes(140 * BLOCK);
const sizes = fc
  .tuple(fc.constantFrom(0, 1, 2, 5, 64, 65, 128, 139), fc.integer({ min: -1, max: 1 }))
  .map(([blocks, more]) => Math.max(0, blocks * BLOCK + more));

/** One file on a server that replies later, and may give short reads or refuse one write. */
function server({ file = Buffer.alloc(0), mostRead = () => BLOCK, refusedWrite = -1 } = {}) {
  const room = Buffer.concat([file], CONTENT.length);
  let [size, writes] = [file.length, 0];
  const state = { isOpen: false, waiting: 0, mostWaiting: 0, content: () => room.subarray(0, size) };
  const reply = (done, ...values) => {
    state.mostWaiting = Math.max(state.mostWaiting, ++state.waiting);
    setImmediate(() => (state.waiting--, done(...values)));
  };
  const channel = {
    open: (_path, _flags, _attributes, done) => ((state.isOpen = true), reply(done, null, Buffer.from('1'))),
    close: (_handle, done) => ((state.isOpen = false), reply(done)),
    fchmod: (_handle, _mode, done) => reply(done, new Error('not supported')),
    chmod: (_path, _mode, done) => reply(done, new Error('not supported')),
    write(_handle, block, offset, length, position, done) {
      if (writes++ === refusedWrite) return reply(done, new Error('disk full'));
      size = Math.max(size, position + block.copy(room, position, offset, offset + length));
      reply(done);
    },
    read(_handle, block, offset, length, position, done) {
      const end = Math.min(size, position + Math.min(length, mostRead(position)));
      reply(done, null, position < size ? room.copy(block, offset, position, end) : 0);
    },
  };
  return { channel, state };
}

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const progress = () => undefined;

test('a file is written whole, with at most 64 requests open', async () => {
  await fc.assert(
    fc.asyncProperty(sizes, fc.constantFrom(BLOCK, 50_000, 2 ** 20, 2 ** 30), async (size, chunkSize) => {
      const [file, { channel, state }] = [CONTENT.subarray(0, size), server()];
      await writeBlocks(channel, 'file', inChunks(file, chunkSize), 0o660, progress);
      expect([state.content().equals(file), state.isOpen]).toEqual([true, false]);
      if (size > 65 * BLOCK) expect(state.mostWaiting).toBe(64);
    }),
    { numRuns: 20 },
  );
});

test.each([0, 63, 64, 68, 69])('a file whose write %i was refused never has its full size', async (write) => {
  const [file, { channel, state }] = [CONTENT.subarray(0, 70 * BLOCK), server({ refusedWrite: write })];
  const writing = writeBlocks(channel, 'file', inChunks(file, file.length), 0o660, progress);
  await expect(writing).rejects.toThrow('disk full');
  expect(state.content().length).toBeLessThan(file.length);
  expect(state.isOpen).toBe(false);
});

test('a file is read whole, also if the server gives less than was asked for', async () => {
  await fc.assert(
    fc.asyncProperty(sizes, fc.constantFrom(1, 7, 50, Infinity), async (size, shortEvery) => {
      const file = CONTENT.subarray(0, size);
      const mostRead = (position) => (Math.floor(1 + position / BLOCK) % shortEvery === 0 ? 9000 : BLOCK);
      const { channel, state } = server({ file, mostRead });
      const read = await readBlocks(channel, 'file', Infinity, progress);
      expect([read.equals(file), state.isOpen]).toEqual([true, false]);
    }),
    { numRuns: 20 },
  );
});

test('reading stops soon after the limit', async () => {
  const { length } = await readBlocks(server({ file: CONTENT }).channel, 'file', 2 * BLOCK, progress);
  expect(length).toBe(5 * BLOCK);
});
