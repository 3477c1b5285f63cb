import { createDecoder, type Charset } from './charset.js';
import { DEFAULT_LIMITS, limitExceeded, type Limits } from './limits.js';
import type { Source } from './source.js';

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

/** Decoded text in chunks, without a byte-order mark. */
export async function* readText(source: Source, charset: Charset): AsyncGenerator<string> {
  const decoder = createDecoder(charset);
  for await (const chunk of source.open()) yield decoder.write(chunk);
  yield decoder.end();
}

/** CR CR LF is what a CRLF file becomes after a transfer in text mode. */
const LINE_END = /\r{0,2}\n|\r/;
const CTRL_Z = '\x1a';

/** Lines with any line end, in batches (an `await` per line would cost more than the work). Empty lines too. */
export async function* readLines(
  source: Source,
  charset: Charset,
  limits: Limits = DEFAULT_LIMITS,
): AsyncGenerator<Line[]> {
  let count = 0;
  let rest = '';
  const checked = (text: string, number: number): Line => {
    const mayExceed = text.length * 3 > limits.lineBytes;
    if (mayExceed && Buffer.byteLength(text) > limits.lineBytes) {
      throw limitExceeded(source.name, limits, 'lineBytes', { line: number });
    }
    return { number, text };
  };

  for await (const chunk of readText(source, charset)) {
    const text = rest + chunk;
    // A final CR waits for the next chunk, which may bring its LF.
    const waiting = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? '';
    const lines = text.slice(0, text.length - waiting.length).split(LINE_END);
    const unfinished = lines.pop() ?? '';
    if (lines.length > 0) yield lines.map((line) => checked(line, ++count));
    rest = checked(unfinished, count + 1).text + waiting;
  }

  while (rest.endsWith(CTRL_Z)) rest = rest.slice(0, -1);
  const last = rest.split(LINE_END);
  if (last.at(-1) === '') last.pop();
  if (last.length > 0) yield last.map((line) => checked(line, ++count));
}
