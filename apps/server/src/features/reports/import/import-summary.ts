import { problem, type Problem, type TableReading } from 'ibanwerk/files';
import type { ReportTable } from 'ibanwerk/kowa';
import type { Tx } from '../../../platform/database/sql.js';
import type { ImportResult } from './import-steps.service.js';
import type { Counts } from './judged-rows.js';
import { countSettled, listProblems } from './judged-rows.queries.js';

export interface StockSummary {
  /** The people whom the stock lacks, and whom no earlier stock lacked. */
  readonly droppedOut: number;
  /** The stock is empty or has shrunk sharply. Nothing of it is imported until a reviewer accepts it. */
  readonly held: boolean;
  /** The number under which it waits. Null in a preview. */
  readonly heldId: string | null;
}

export interface ImportSummary extends Counts {
  /** Null for a preview, and for a stock that is held. The counts then say what an import would do. */
  readonly importId: string | null;
  readonly rows: number;
  /** Of a file. */
  readonly reading?: TableReading;
  /** The reports in review that the import settles. */
  readonly replaced: number;
  /** Only for a file that was handed in as a whole stock. */
  readonly stock?: StockSummary;
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

export function needsAttention({ invalid, stock }: ImportSummary): boolean {
  return invalid > 0 || (stock !== undefined && (stock.held || stock.droppedOut > 0));
}

const NO_ROWS = problem(
  'warning',
  'no-rows',
  'the table has a header, but no rows; the export may have failed',
);

export async function summarize(
  tx: Tx,
  { judged, importId, missing, isHeld }: ImportResult,
  table?: ReportTable,
  heldId: string | null = null,
): Promise<ImportSummary> {
  const { counts } = judged;
  const rows = counts.ready + counts.invalid + counts.unchanged + counts.known;
  const { problems, total } = await listProblems(tx, judged);
  return {
    importId,
    rows,
    ...counts,
    replaced: await countSettled(tx, judged),
    ...(missing && { stock: { droppedOut: missing.droppedOut, held: isHeld, heldId } }),
    problems: [...(table?.warnings ?? []), ...(rows === 0 ? [NO_ROWS] : []), ...problems],
    omittedProblems: total - problems.length,
    ...(table && { reading: table.reading }),
  };
}
