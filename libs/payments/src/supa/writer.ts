import { Collector } from '../collector.js';
import type { ListedAccount, Payment } from '../model.js';
import { UnfitError } from '../unfit.js';
import { columnsOf, type Column, type ColumnType, type SupaKind } from './columns.js';
import { cellsOf } from './mapping.js';
import { SPREADSHEET_QUOTED } from './reader.js';
import { Row } from './row.js';

/** SUPA has no escapes, so such text cannot be written without changing it. */
const UNWRITABLE: readonly (readonly [RegExp, string])[] = [
  [/[^\x20-\x7e\xa0-\xff]/, 'has a character that is not printable Latin-1'],
  [/^"?(?:[=@]|[+-].*[(|!])/, 'would be run as a formula by a spreadsheet'],
  [SPREADSHEET_QUOTED, "would be read as a spreadsheet's quoting"],
  [/[\xc2-\xdf][\xa0-\xbf]|[\xe0-\xf4][\xa0-\xbf]{2}/, 'would be read as UTF-8'],
];

/**
 * Writes a SUPA file: `header()`, then `add()` for each payment or account. A row that the reader would find an
 * error in throws an UnfitError, and no text is cut. A payment is SEPA if both sides have an IBAN, else DTA.
 */
export class SupaWriter {
  private columns: [Column, ColumnType][];

  constructor(private readonly kind: SupaKind = 'payments') {
    this.columns = columnsOf(kind, false);
  }

  /** For payment orders with the columns of later versions too: the mandate's scheme, date and sequence, and the purpose code. */
  static withLaterColumns(): SupaWriter {
    const writer = new SupaWriter('payments');
    writer.columns = columnsOf('payments', true);
    return writer;
  }

  header(): Buffer {
    return lineOf(this.columns.map(([column]) => column));
  }

  add(item: Payment | ListedAccount): Buffer {
    const cells = cellsOf(item);
    const out = new Collector();
    const row = new Row(item.line, out, cells.AmtCcy ?? cells.AcctCcy ?? '');
    for (const [column, type] of this.columns) {
      const text = cells[column]?.trim() ?? '';
      const fault = UNWRITABLE.find(([pattern]) => pattern.test(text));
      if (fault) throw new UnfitError(column, `the text ${fault[1]}`);
      row.set(column, type, text);
    }
    row.check(this.kind);
    for (const found of out.take()) {
      if (found.type === 'problem' && found.problem.severity === 'error')
        throw new UnfitError(found.problem.field ?? '', found.problem.message);
    }
    return lineOf(this.columns.map(([column]) => row.cells[column] ?? ''));
  }
}

function lineOf(cells: readonly string[]): Buffer {
  return Buffer.from(`${cells.join('\t')}\r\n`, 'latin1');
}
