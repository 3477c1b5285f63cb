// Large files are hashed on threads, from memory that is used again. These tests read real files, which lend theirs.
import { createHash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DEFAULT_LIMITS, MemoryOutput, fileSource } from 'ibanwerk/files';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { OTHER, OWN, answer, converter, fixed, lines, now, readerOf } from './convert.fixture.js';
import { convertFile } from './convert.js';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');

let folder;
let threads;
const noteThread = (thread) => threads.push({ thread, limits: thread.resourceLimits });
const running = () => threads.filter(({ thread }) => thread.threadId !== -1);

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ibanwerk-threads-'));
  threads = [];
  process.on('worker', noteThread);
});

afterEach(async () => {
  process.off('worker', noteThread);
  await rm(folder, { recursive: true });
});

const large = (account) =>
  Array.from({ length: 30_000 }, (_, at) => lines(fixed({ ...account, reference: String(at) }))).join('');

async function convert(content, output, options) {
  const path = join(folder, sha256(content));
  await writeFile(path, content);
  return convertFile(fileSource(path, 'IBANHIN.txt'), output, { converter, now, ...options });
}

/** Looks at the bytes only after `wait`. */
const delayed = (output, wait) => ({
  discard: (name) => output.discard(name),
  async create(name) {
    const sink = await output.create(name);
    return { write: (data) => wait().then(() => sink.write(data)) };
  },
});

test('two conversions at once, with slow writes, keep their bytes and checksums apart', async () => {
  const check = async (content) => {
    const output = new MemoryOutput();
    const slow = delayed(output, () => new Promise((resolve) => setTimeout(resolve, 50)));
    const { input, files } = await convert(content, slow);
    const expected = sha256((await answer(content)).bytes());
    expect([input.sha256, files[0].sha256, sha256(readerOf(output).bytes())]).toEqual([
      sha256(content),
      expected,
      expected,
    ]);
  };
  await Promise.all([check(large(OWN)), check(large(OTHER))]);
  expect([threads.length, running().length]).toEqual([4, 0]);
});

test('a thread reserves little address space, since V8 ends the process if `ulimit -v` denies it', async () => {
  await convert(large(OWN), new MemoryOutput());
  expect(threads.map(({ limits }) => limits.codeRangeSizeMb)).toEqual([8, 8]);
});

test('a failed write leaves no thread behind', async () => {
  const full = delayed(new MemoryOutput(), () => Promise.reject(new Error('disk full')));
  await expect(convert(large(OWN), full)).rejects.toThrow('disk full');
  expect([threads.length, running().length]).toEqual([2, 0]);
});

test('nor does a file that is refused late', async () => {
  const limits = { ...DEFAULT_LIMITS, inputBytes: 3_000_000 };
  await expect(convert(large(OWN), new MemoryOutput(), { limits })).rejects.toThrow('larger than');
  expect([threads.length, running().length]).toEqual([2, 0]);
});
