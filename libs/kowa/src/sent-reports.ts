// Reads reports that have gone out already: from a request, or from a table that an earlier system wrote.
import {
  DEFAULT_LIMITS,
  InputError,
  cleanCell,
  problem,
  readXmlRecords,
  type Limits,
  type Problem,
  type Source,
  type XmlElement,
} from 'ibanwerk/files';
import { fieldLabel } from './intake/columns.js';
import { quote } from './intake/problems.js';
import type { ReportTable, TableRow } from './intake/reader.js';
import { checkRow, type CheckContext, type CheckedRow } from './intake/row.js';
import { describeReturnCode } from './return-codes.js';

export interface SentReport {
  readonly meldUuid: string;
  readonly createdAt: Date;
  /** AllgRC. A request has none. */
  readonly code: string | null;
  /** Checked as for an import. It went out, so a problem that it has today does not count against it. */
  readonly row: CheckedRow;
}

export interface SentBatch {
  readonly reports: SentReport[];
  /** Why other rows were left out. */
  readonly problems: Problem[];
}

/** Of any version, since another system has chosen it. Also without hyphens, or in braces. */
export function readUuid(text: string | null | undefined): string | null {
  const form = /^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?$/;
  return (
    form
      .exec(text?.trim().toLowerCase() ?? '')
      ?.slice(1)
      .join('-') ?? null
  );
}

const isReport = ({ name }: XmlElement): boolean => name === 'Meldung_139b_10';

/** Whose list a request holds. Throws an InputError if it has no report. */
export async function readRequestList(
  source: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<{ listUuid: string | null; zulassungsnummer: string }> {
  for await (const elements of readXmlRecords(source, isReport, limits)) {
    const list = elements.find(isReport)?.parent;
    if (!list) continue;
    const zulassungsnummer = list.value('Melder', 'Zulassungsnummer') ?? '';
    return { listUuid: readUuid(list.attributes.UUID), zulassungsnummer };
  }
  throw new InputError(source.name, 'report-count', 'the request holds no report');
}

/** Streams a request, whatever its prefixes. Throws an InputError for a report that cannot be identified or dated. */
export async function* readSentRequest(
  source: Source,
  context: CheckContext & { readonly ibmnValue?: string },
  limits: Limits = DEFAULT_LIMITS,
): AsyncGenerator<SentBatch> {
  function read(element: XmlElement): SentReport {
    const { attributes, line } = element;
    const reason = element.value('Leermeldungsgrund');
    const fields = {
      idNr: element.value('IdNr'),
      birthDate: element.value('GebDt'),
      lastName: element.value('Nachname'),
      firstName: element.value('Vorname'),
      iban: element.value('Kontoangabe', 'IBAN'),
      bic: element.value('Kontoangabe', 'BIC'),
      reason: reason && reason === context.ibmnValue ? 'IBMN' : reason,
      kdOrdBegriff: attributes.KdOrdBegriff,
      refUuid: attributes.RefUUID,
      createdAt: attributes.Erstellungszeitpunkt,
    };
    const report = identify(checkRow(fields, context, line), attributes.MeldUUID ?? '');
    if ('row' in report) return report;
    throw new InputError(source.name, report.code, report.message, { line, field: report.field });
  }
  for await (const elements of readXmlRecords(source, isReport, limits))
    yield { reports: elements.filter(isReport).map(read), problems: [] };
}

function identify(row: CheckedRow, uuid: string): SentReport | Problem {
  const meldUuid = readUuid(uuid);
  const { createdAt, refUuid } = row.values;
  if (!meldUuid) return unusable(row, 'MeldUUID', uuid, 'UUID');
  if (!row.raw.createdAt || !createdAt)
    return unusable(row, fieldLabel('createdAt'), row.raw.createdAt, 'time');
  if (row.kind === 'storno' && !refUuid) return unusable(row, fieldLabel('refUuid'), row.raw.refUuid, 'UUID');
  return { meldUuid, createdAt, code: null, row };
}

function unusable({ line, problems }: CheckedRow, field: string, text: string, what: string): Problem {
  if (text === '') return problem('error', 'missing-value', 'the value is missing', { line, field });
  const checked = problems.find((found) => found.field === field && found.severity === 'error');
  return checked ?? problem('error', 'bad-value', `${quote(text)} is no ${what}`, { line, field });
}

/** The cells of a table that show a row as sent. Both are empty where the table lacks the column. */
export type SentCells = (row: TableRow) => { uuid: string; code: string };

const positionOf = ({ header }: ReportTable, name: string): number =>
  header.findIndex((cell) => cell.replace(/[^a-z]/gi, '').toLowerCase() === name.toLowerCase());

/** Null if the table has neither `MeldUUID` nor `AllgRC`. */
export function sentCellsOf(table: ReportTable): SentCells | null {
  const [uuid, code] = [positionOf(table, 'MeldUUID'), positionOf(table, 'AllgRC')];
  if (uuid < 0 && code < 0) return null;
  return ({ cells }) => ({ uuid: cleanCell(cells[uuid] ?? ''), code: cleanCell(cells[code] ?? '') });
}

function readSentRow(row: TableRow, cells: ReturnType<SentCells>): SentReport | Problem {
  const [first] = row.problems;
  if (first?.code === 'unreadable-row') return first;
  const report = identify(row, cells.uuid);
  if (!('row' in report)) return report;
  // A spreadsheet drops the leading zero.
  const code = cells.code.padStart(2, '0');
  const { outcome } = describeReturnCode(code);
  const fitsKind = code.startsWith('2') === (row.kind === 'storno');
  if (cells.code === '' || outcome === 'unknown' || !fitsKind)
    return unusable(
      row,
      'AllgRC',
      cells.code,
      `return code of a ${row.kind === 'storno' ? 'Storno' : 'report'}`,
    );
  if (outcome === 'rejected') return { ...report, code };

  // The BZSt cannot have accepted what cannot be read, so the table has damaged it.
  const { idNr, birthDate, lastName, iban, reason } = row.values;
  const isWhole = row.kind === 'storno' || Boolean(idNr && birthDate && lastName && (iban ?? reason));
  const errors = row.problems.filter((found) => found.severity === 'error');
  const fault = isWhole
    ? errors.find((found) => found.code === 'timestamp-future')
    : errors.find((found) => !/^(adult|minor)-by-/.test(found.code));
  return fault ?? { ...report, code };
}

/** Streams a table of answered reports. Throws an InputError if it lacks one of the three columns that say so. */
export async function* readSentTable(name: string, table: ReportTable): AsyncGenerator<SentBatch> {
  const cellsOf = sentCellsOf(table);
  const lacking = ['MeldUUID', 'AllgRC'].filter((column) => positionOf(table, column) < 0);
  if (!table.reading.columns.some(({ role }) => role === 'createdAt')) lacking.push(fieldLabel('createdAt'));
  if (!cellsOf || lacking.length > 0) {
    const cause = `a table of sent reports needs MeldUUID, AllgRC and Erstellungszeitpunkt, and this one lacks ${lacking.join(' and ')}`;
    throw new InputError(name, 'missing-column', cause, { line: table.reading.headerLine });
  }
  for await (const rows of table.rows()) {
    const read = rows.map((row) => readSentRow(row, cellsOf(row)));
    yield { reports: read.filter((one) => 'row' in one), problems: read.filter((one) => 'severity' in one) };
  }
}
