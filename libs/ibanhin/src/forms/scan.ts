import { limitExceeded, problem, type Limits, type Source } from 'ibanwerk/files';
import type { Entry } from '../record.js';
import { RAW_BOM } from './byte-text.js';
import { Cursor } from './cursor.js';
import type { CsvForm, FixedForm, Visitor } from './form.js';
import { takeFastPath } from './fast-path.js';

/** How the records of one form are read. */
export interface Syntax {
  readonly form: FixedForm | CsvForm;
  /** The most bytes of a line that `take` needs. */
  readonly reach: number;
  /** Reads whatever comes next, and moves past it. `raw` is the rest of the line. Null for an empty line. */
  take(cursor: Cursor, raw: string): Entry | null;
  /** Whether `take` still has to learn from a record, so that none may pass it by. */
  isLearning?(): boolean;
}

const COUNTRY_CELL = /^"?[A-Z]{2}"?[;,\t|]/i;

/** A title or a header names no account. Whatever might, is answered as a record. */
function isHeading({ fields: { country, blz, account } }: Entry, raw: string): boolean {
  const numbers = `${blz} ${account}`;
  if (/\d{5}/.test(numbers) || /\d{8}\W{0,3}\d{3}/.test(raw)) return false;
  // "De" is how a title such as "Debitoren" starts.
  if (country === 'DE' || country === 'de') return false;
  // Another country's numbers may be short or missing. A header has names in their place.
  return !COUNTRY_CELL.test(raw) || /[A-Z]/i.test(numbers);
}

export async function scan(text: Source, syntax: Syntax, limits: Limits, visitor: Visitor): Promise<void> {
  const cursor = new Cursor(limits.lineBytes);
  const headings = new Set<string>();
  let started = false;

  const takeOne = (): void => {
    const raw = cursor.peek(Math.min(syntax.reach, limits.lineBytes + 1));
    const { line } = cursor;
    if (raw.length > limits.lineBytes) throw limitExceeded(text.name, limits, 'lineBytes', { line });
    // A byte-order mark can start any line, since people join files.
    if (raw.startsWith(RAW_BOM)) return void (cursor.at += RAW_BOM.length);

    const entry = syntax.take(cursor, raw);
    if (!entry) return;
    if (started ? headings.has(raw) : isHeading(entry, raw)) {
      headings.add(raw);
      visitor.remark?.(problem('info', 'heading', 'ignored as a title or header', { line }));
    } else {
      started = true;
      visitor.record(entry);
    }
  };

  const drain = async (): Promise<void> => {
    while (cursor.at < cursor.limit) {
      if (started && visitor.fastLane && !syntax.isLearning?.())
        takeFastPath(cursor, visitor.fastLane, syntax.form);
      if (cursor.at < cursor.limit) takeOne();
    }
    await visitor.pause?.();
  };

  for await (const chunk of text.open({ borrow: true })) {
    cursor.append(chunk);
    await drain();
  }
  cursor.close();
  await drain();
}
