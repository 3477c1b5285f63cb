import type { Response } from 'express';
import type { Sink } from 'ibanwerk/files';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';

export interface Download {
  readonly name: string;
  readonly content: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  readonly bytes?: number;
  /** Only for what we made ourselves. A file from outside is never given a type that a browser would show. */
  readonly mediaType?: string;
  /** Shown in the browser, not saved. */
  readonly inline?: true;
}

/** If the content fails midway, the connection is cut, so that half a file never looks whole. */
export async function sendDownload(response: Response, download: Download): Promise<void> {
  // Neither folders nor characters that hide or reorder a name's ending.
  if (!download.inline) response.attachment(download.name.replace(/[\p{C}/\\]/gu, '_'));
  response.type(download.mediaType ?? 'application/octet-stream');
  if (download.bytes !== undefined) response.setHeader('Content-Length', download.bytes);
  await pipeline(download.content, response);
}

const MAX_STALL_MS = 120_000;

/**
 * The content of a download that `write` makes while it is sent. If the client leaves, or takes nothing for two
 * minutes, the next write fails. So the writer gives up what it holds, such as a database connection.
 */
export async function* streamOf(write: (sink: Sink) => Promise<unknown>): AsyncGenerator<Buffer> {
  const [pipe, gone] = [new PassThrough(), new AbortController()];
  const sink: Sink = {
    async write(data) {
      gone.signal.throwIfAborted();
      if (pipe.write(Buffer.from(data))) return;
      const timer = setTimeout(() => gone.abort(), MAX_STALL_MS);
      await once(pipe, 'drain', gone).finally(() => clearTimeout(timer));
    },
  };
  write(sink).then(
    () => pipe.end(),
    (error: Error) => pipe.destroy(error),
  );
  try {
    yield* pipe;
  } finally {
    gone.abort();
  }
}
