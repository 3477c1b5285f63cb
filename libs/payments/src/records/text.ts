import { InputError, detectEncoding, readText, type Charset, type Source } from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import { withoutPadding } from './layout.js';

/** Ctrl-Z ends a DOS file, NEL ends a mainframe's line, and a byte-order mark stands inside joined files. */
// eslint-disable-next-line no-control-regex
const BREAK = /[\r\n\x1a\x85\ufeff]+/;

const NO_BREAK_SPACE = '\u00a0';

/** One length for all blocks, or that of the block which starts at `at`. */
export type BlockLength = number | ((line: string, at: number) => number);

/**
 * A file of fixed blocks as it was before an editor or a transfer touched it: decoded, without line ends, and with
 * the blanks that were trimmed from a line's end.
 */
export async function* readBlocks(
  source: Source,
  blockLength: BlockLength,
  out: Collector,
  charset?: Charset,
): AsyncGenerator<string> {
  const lengthAt = typeof blockLength === 'number' ? () => blockLength : blockLength;
  const lastBlockOf = (line: string): number => {
    let at = 0;
    while (at + lengthAt(line, at) < line.length) at += lengthAt(line, at);
    return at;
  };
  const completed = (line: string): string => {
    const last = lastBlockOf(line);
    return line.slice(last).trim() === '' ? line.slice(0, last) : line.padEnd(last + lengthAt(line, last));
  };
  let rest = '';
  for await (const chunk of readText(source, charset ?? (await charsetOf(source, out)))) {
    const lines = (rest + chunk).normalize('NFC').replaceAll(NO_BREAK_SPACE, ' ').split(BREAK);
    const open = lines.pop() ?? '';
    const last = lastBlockOf(open);
    rest = open.slice(last);
    yield lines.map(completed).join('') + open.slice(0, last);
  }
  if (rest !== '') yield rest.padEnd(lengthAt(rest, 0));
}

async function charsetOf(source: Source, out: Collector): Promise<Charset> {
  try {
    return (await detectEncoding(source)).charset;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Any other cause comes up again where reading gets to it, after the records before it.
    if (error.problem.code === 'encoding') out.report({ ...error.problem, line: null });
    return 'windows-1252';
  }
}

/** Joins the lines of a text. A line that fills its field was cut in mid-word, so no blank follows it. */
export function joinLines(lines: readonly string[], width: number): string {
  let text = '';
  for (const line of lines) if (line !== '') text += line.length < width ? `${line} ` : line;
  return text.trim();
}

/** Cuts a text into lines, less their trailing blanks. */
export function cutLines(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let at = 0; at < text.length; at += width) lines.push(text.slice(at, at + width).trimEnd());
  return text.includes('\0') ? lines.map(withoutPadding) : lines;
}
