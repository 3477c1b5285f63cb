import type { Request } from 'express';
import { formatBytes } from 'ibanwerk/files';
import { buffer } from 'node:stream/consumers';
import { ApiError } from './api-error.js';

const JSON_BYTES = 2 ** 20;

export async function jsonBody(request: Request): Promise<unknown> {
  expectType(request, 'application/json');
  const bytes = await buffer(limited(request, JSON_BYTES, 'a JSON body'));
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw new ApiError('invalid-request', {
      detail: 'the body is not JSON in UTF-8',
      de: 'Der Inhalt der Anfrage muss JSON in UTF-8 sein.',
    });
  }
}

export function fileBody(request: Request, limit: number): AsyncIterable<Buffer> {
  expectType(request, 'application/octet-stream');
  return limited(request, limit, 'an upload (setting limits.inputBytes)');
}

function expectType(request: Request, expected: string): void {
  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  if (type !== expected)
    throw new ApiError('wrong-media-type', {
      detail: `send the body as ${expected}`,
      de: `Bitte den Inhalt als ${expected} senden.`,
    });
}

/** Refuses at once what is announced as too large, and counts what is not announced. */
function limited(request: Request, limit: number, what: string): AsyncIterable<Buffer> {
  const check = (size: number): void => {
    if (size > limit)
      throw new ApiError('too-large', {
        detail: `the limit for ${what} is ${formatBytes(limit)}`,
        de: `Erlaubt sind höchstens ${formatBytes(limit)}. Bitte die Daten aufteilen.`,
      });
  };
  async function* chunks(): AsyncGenerator<Buffer> {
    let size = 0;
    // The connection stays open after an error, so that the client still gets the error response.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      check((size += chunk.length));
      yield chunk;
    }
  }
  check(Number(request.headers['content-length'] ?? 0));
  return chunks();
}
