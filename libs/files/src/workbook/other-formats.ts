import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { decode } from '../charset.js';
import { detectEncoding } from '../encoding.js';
import { OTHER_WORKBOOK_BYTES, limitExceeded, type Limits } from '../limits.js';
import { packagePath } from '../package.js';
import { InputError } from '../problem.js';
import { bufferSource, readHead, type Source } from '../source.js';
import { passwordProtected, wrongFormat } from './format-error.js';
import type { PackageParts } from './package-parts.js';
import { repairOds } from './ods-repair.js';
import type { Converted, Outcome, Task } from './other-formats-process.js';
import type { Workbook } from './workbook.js';

export type OtherFormat = Exclude<Workbook['format'], 'xlsx'>;

/** The process gets so much heap for each byte that the limit allows, and at least so many MiB. */
const HEAP = { perByte: 24, leastMib: 128 };
/** Far more than a workbook of the default limit takes. It ends a process that a damaged file has sent in circles. */
const TIME_LIMIT_MS = 5 * 60_000;

/**
 * Turns xls, ods or HTML into xlsx, so that one reader and one writer serve all formats. SheetJS loads a workbook
 * whole and prints to the console, so it runs in a process of its own. An ods file comes with its `parts`.
 */
export async function convertToXlsx(
  source: Source,
  format: OtherFormat,
  limits: Limits,
  parts?: PackageParts,
): Promise<Converted> {
  const file = source.name;
  const most = limits.otherWorkbookBytes ?? OTHER_WORKBOOK_BYTES;
  const bytes = await readHead(source, most + 1);
  const unpacked = parts?.entries.reduce((sum, { size }) => sum + size, 0) ?? 0;
  if (Math.max(bytes.length, unpacked) > most) throw limitExceeded(file, limits, 'otherWorkbookBytes');

  const task = parts ? await repairOds(parts) : format === 'html' ? await htmlTask(file, bytes) : { bytes };
  const heapMib = Math.max(HEAP.leastMib, Math.ceil((most * HEAP.perByte) / 2 ** 20));
  const outcome = await runProcess(task, heapMib);
  if (outcome === 'out-of-memory') throw limitExceeded(file, limits, 'otherWorkbookBytes');
  if ('xlsx' in outcome) return outcome;
  if ('password' in outcome) throw passwordProtected(file);
  if ('otherKind' in outcome)
    throw wrongFormat(file, outcome.otherKind, format === 'html' ? undefined : 'bad-xlsx');
  const message = `this is not a readable ${format} workbook: it is damaged or cut off (${outcome.damaged}); save it as xlsx`;
  throw new InputError(file, 'bad-xlsx', message);
}

async function htmlTask(file: string, bytes: Buffer): Promise<Task> {
  const { charset } = await detectEncoding(bufferSource(file, bytes));
  return { html: decode(bytes, charset) };
}

async function runProcess(task: Task, heapMib: number): Promise<Outcome | 'out-of-memory'> {
  const script = packagePath('dist/libs/files/src/workbook/other-formats-process.js');
  const child = spawn(process.execPath, [`--max-old-space-size=${heapMib}`, script], {
    // A date in a sheet has no zone, and must not be moved by ours.
    env: { ...process.env, TZ: 'UTC' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    timeout: TIME_LIMIT_MS,
  });
  let outcome: Outcome | undefined;
  child.once('message', (message: Outcome) => (outcome = message));
  // If sending fails, the process has died, and its own words say why.
  child.send(task, () => undefined);
  const [stderr] = await Promise.all([child.stderr && buffer(child.stderr), once(child, 'close')]);
  if (outcome) return outcome;
  if (stderr?.includes('out of memory')) return 'out-of-memory';
  throw new Error(
    `The reader of xls, ods and HTML failed (${child.signalCode ?? stderr?.toString().trim()}).`,
  );
}
