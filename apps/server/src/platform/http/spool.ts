import type { Source } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { open, unlink, writeFile, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CHUNK_BYTES = 256 * 1024;

/** Buffers an upload in a temporary file, so that `work` can read it more than once. */
export async function withSpooled<T>(
  name: string,
  upload: AsyncIterable<Buffer>,
  work: (source: Source) => Promise<T>,
): Promise<T> {
  const path = join(tmpdir(), `ibanwerk-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    // The open file is unlinked at once, so that not even a crash leaves personal data behind.
    await unlink(path);
    await writeFile(file, upload);
    return await work({ name, open: () => chunksOf(file) });
  } finally {
    await file.close();
  }
}

async function* chunksOf(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(CHUNK_BYTES), position });
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}
