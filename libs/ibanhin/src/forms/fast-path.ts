// The fast path. The kernel finds the numbers of each record, asks the lane, and writes the answer.
import type { ByteBuffer } from './byte-buffer.js';
import type { Cursor } from './cursor.js';
import type { CsvForm, FastLane, FixedForm } from './form.js';
import { Kernel, twoBytes, type Accept } from './kernel.js';

/** Slices start small and grow, since the rest of one is wasted when a record takes the plain path. */
const FIRST_SLICE = 1024;
const GROWTH = 4;
const LONGEST_LINE_END = 3;

/** Any other may need decoding or unquoting before it is compared. */
const BARE_BIC = /^[A-Z\d]+$/i;

/** The slice at hand. Nothing in it waits, so all conversions of a process can share one kernel. */
interface Pass {
  readonly kernel: Kernel;
  readonly lane: FastLane;
  records: number;
  /** Where the answers go that the kernel has written from `from` on. */
  out: ByteBuffer | null;
  from: number;
}

let kernel: Kernel | null | undefined;
let pass: Pass | undefined;

/** False where WebAssembly cannot run, so that all records take the plain path. */
export function fastPathRuns(): boolean {
  return Kernel.load(accept) !== null;
}

/** Answers records for as long as they are well-formed, and stops before the first that is not. */
export function takeFastPath(cursor: Cursor, lane: FastLane, form: FixedForm | CsvForm): void {
  if (kernel === undefined) kernel = Kernel.load(accept);
  if (kernel === null) return;
  for (let slice = FIRST_SLICE; cursor.at < cursor.limit; slice *= GROWTH) {
    const size = Math.min(slice, kernel.exports.SLICE.value, cursor.limit - cursor.at);
    if (answerSlice(kernel, cursor, size, lane, form) < size) return;
  }
}

/** Moves the cursor past the records that were answered, and says by how many bytes. */
function answerSlice(
  kernel: Kernel,
  cursor: Cursor,
  size: number,
  lane: FastLane,
  form: FixedForm | CsvForm,
): number {
  const { exports, memory } = kernel;
  const [input, overhang] = [exports.INPUT.value, exports.LONGEST_RECORD.value];
  const end =
    input + cursor.bytes.copy(memory, input, cursor.at, Math.min(cursor.end, cursor.at + size + overhang));
  memory.fill(0, end, end + exports.ZEROS_AFTER.value);

  const lineEnd = twoBytes(form.lineEnd.padEnd(2, '\0'));
  const longest = Math.min(cursor.longestLine, overhang - LONGEST_LINE_END);
  pass = { kernel, lane, records: 0, out: null, from: 0 };
  const stop =
    form.kind === 'csv'
      ? exports.answerCsv(input + size, lineEnd, form.delimiter.charCodeAt(0), longest)
      : exports.answerFixed(input + size, lineEnd);
  redirect(pass, exports.written.value, null);
  cursor.at += stop - input;
  cursor.line += pass.records;
  pass = undefined;
  return stop - input;
}

const accept: Accept = (blz, account, checkDigits, oldBic, oldBicEnd, to) => {
  if (pass === undefined) return false;
  const { kernel, lane } = pass;
  const bic = lane.wantsOldBic ? kernel.memory.toString('latin1', oldBic, oldBicEnd).trim() : '';
  if (bic !== '' && !BARE_BIC.test(bic)) return false;
  const out = lane.accept(blz, account, checkDigits, bic);
  if (out === null) return false;
  if (out !== pass.out) redirect(pass, to, out);
  kernel.setAnswer(lane.answer);
  pass.records++;
  return true;
};

/** Hands over what the kernel has written before `to`. What follows is for `out`. */
function redirect(pass: Pass, to: number, out: ByteBuffer | null): void {
  pass.out?.append(pass.kernel.memory.subarray(pass.from, to));
  pass.out = out;
  pass.from = to;
}
