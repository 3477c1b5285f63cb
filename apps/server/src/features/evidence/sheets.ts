// The sheets of the workbook. A report is found by its number, MeldUUID or Ordnungsbegriff.
import { maskIban } from 'ibanwerk/accounts';
import type { NewRow, WorkbookWriter } from 'ibanwerk/files';
import {
  DELIVERY_FILE_NAMES,
  ORIGIN_NAMES,
  REPORT_FIELD_NAMES,
  REPORT_KIND_NAMES,
  REPORT_STATE_NAMES,
  nameIn,
  SUBJECT_NAMES,
  type ChangedField,
} from '../../contract/index.js';
import { findingCause } from '../../platform/findings/catalogue.js';
import { cellText, type Cell } from '../../platform/http/columns.js';
import { maskNumber, maskWithin } from '../../platform/masks.js';
import type { Contents } from './contents.js';
import type { DeliveryFile, DeliveryRecord, ReleaseRecord } from './deliveries.queries.js';
import type { ImportRecord, ReportRecord } from './reconciliation.queries.js';
import type { Reconciliation } from './reconciliation.rules.js';
import type { StepRecord } from './steps.queries.js';
import * as words from './wording.js';

const { FIGURES, SECTIONS, actorName } = words;

export interface Sheet<Row> {
  readonly name: string;
  /** The width is in characters. */
  readonly columns: readonly (readonly [header: string, width: number, cell: (row: Row) => Cell])[];
}

export async function writeSheet<Row>(
  workbook: WorkbookWriter,
  { name, columns }: Sheet<Row>,
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
  onRow?: (row: Row) => void,
): Promise<void> {
  await workbook.startTable({
    name: (part) => (part === 1 ? name : `${name} ${part}`),
    header: columns.map(([header]) => header),
    widths: columns.map(([, width]) => width),
  });
  const cellsOf = (row: Row): NewRow =>
    columns.map(([, , cell]) => {
      const value = cell(row);
      return typeof value === 'number' ? value : cellText(value, 'de');
    });
  for await (const batch of batches) {
    if (onRow) batch.forEach(onRow);
    await workbook.write(batch.map(cellsOf));
  }
}

type FigureRow = readonly [reporter: string, line: words.Line, counted?: number];

export const RECONCILIATION: Sheet<FigureRow> = {
  name: SECTIONS.reconciliation,
  columns: [
    ['Melder', 18, ([reporter]) => reporter],
    ['Posten', 90, ([, { text, isPart }]) => (isPart ? `    ${text}` : text)],
    ['Anzahl', 12, ([, { count, isPart }]) => (isPart ? null : count)],
    ['Davon', 12, ([, { count, isPart }]) => (isPart ? count : null)],
    ['Gezählt', 12, ([, , counted]) => counted],
    ['Differenz', 12, ([, { count }, counted]) => (counted === undefined ? null : counted - count)],
  ],
};

export function figureRows(reporter: string, figures: Reconciliation): FigureRow[] {
  return [
    ...words.balanceLines(figures).map((line): FigureRow => [reporter, line]),
    ...words
      .memoLines(figures)
      .map(({ text, count }): FigureRow => [reporter, { text: `Nachrichtlich: ${text}`, count }]),
    ...figures.proofs.map(({ name, expected, counted }): FigureRow => [
      reporter,
      { text: `Probe: ${words.PROOFS[name]}`, count: expected },
      counted,
    ]),
  ];
}

/** The four columns of the reconciliation hold 1 or 0, so that their sums can be taken. */
export const REPORTS: Sheet<ReportRecord> = {
  name: SECTIONS.reports,
  columns: [
    ['Meldung', 10, (report) => report.id],
    ['MeldUUID', 38, (report) => report.uuid],
    ['Melder', 16, (report) => report.reporterId],
    ['Art', 15, (report) => REPORT_KIND_NAMES[report.kind][0]],
    [
      'Ordnungsbegriff',
      20,
      ({ erased, kdOrdBegriff }) => (erased ? '(gelöscht)' : maskWithin(kdOrdBegriff ?? '')),
    ],
    ['Herkunft', 18, (report) => ORIGIN_NAMES[report.origin][0]],
    ['Import', 8, (report) => report.importId],
    ['Eingegangen am', 20, (report) => report.cameAt],
    [FIGURES.opening, 16, (report) => Number(report.came === 'before')],
    [FIGURES.came, 13, (report) => Number(report.came === 'during')],
    [FIGURES.settled, 9, (report) => Number(report.way !== null)],
    [FIGURES.closing, 15, (report) => Number(report.way === null)],
    ['Erledigt als', 14, ({ way }) => way && REPORT_STATE_NAMES[way][0]],
    ['Erledigt am', 20, (report) => report.settledAt],
    ['Lieferung', 10, (report) => report.deliveryId],
    ['Returncode', 12, (report) => report.returnCode],
    ['Status heute', 15, (report) => REPORT_STATE_NAMES[report.state][0]],
  ],
};

export const IMPORTS: Sheet<ImportRecord> = {
  name: SECTIONS.imports,
  columns: [
    ['Import', 8, (entry) => entry.id],
    ['Melder', 16, (entry) => entry.reporterId],
    ['Herkunft', 18, (entry) => ORIGIN_NAMES[entry.origin][0]],
    ['Importiert', 20, (entry) => entry.importedAt],
    ['Importiert von', 20, (entry) => actorName(entry.importedBy)],
    ['Bereit', 10, (entry) => entry.ready],
    ['Ungültig', 10, (entry) => entry.invalid],
    ['Unverändert', 12, (entry) => entry.unchanged],
    ['Schon bekannt', 14, (entry) => entry.known],
    ['Datei', 36, (entry) => maskWithin(entry.fileName ?? '')],
    ['SHA-256', 68, (entry) => entry.sha256],
  ],
};

/** Masked as in the lists of the UI, which show no birth date either. */
function masked(field: ChangedField, value: string | null): string {
  if (value === null) return '–';
  if (field === 'birthDate') return '(verdeckt)';
  return field === 'iban' ? maskIban(value) : field === 'idNr' ? maskNumber(value) : maskWithin(value);
}

function valuesOf({ changes }: StepRecord, side: 'before' | 'after'): string {
  return (changes ?? [])
    .map((change) => `${REPORT_FIELD_NAMES[change.field][0]}: ${masked(change.field, change[side])}`)
    .join('; ');
}

export const STEPS: Sheet<StepRecord> = {
  name: SECTIONS.steps,
  columns: [
    ['Zeitpunkt', 20, (step) => step.at],
    ['Wer', 20, (step) => actorName(step.actor)],
    ['Melder', 16, (step) => step.reporterId],
    ['Schritt', 28, words.stepName],
    ['Betrifft', 12, (step) => nameIn(SUBJECT_NAMES, step.subjectType)],
    ['Nr.', 10, (step) => step.subjectIds],
    ['Anzahl', 8, (step) => step.count],
    ['Neue Meldung', 14, ({ madeId }) => madeId && Number(madeId)],
    ['Begründung', 60, words.reasonOf],
    ['Vorher', 40, (step) => valuesOf(step, 'before')],
    ['Nachher', 40, (step) => valuesOf(step, 'after')],
    ['Befund', 60, ({ findingKind }) => findingKind && (findingCause(findingKind) ?? findingKind)],
  ],
};

export const RELEASES: Sheet<ReleaseRecord> = {
  name: SECTIONS.releases,
  columns: [
    ['Lieferung', 10, (release) => release.id],
    ['Melder', 16, (release) => release.reporterId],
    ['Meldungen', 11, (release) => release.reports],
    ['Erfasst von', 36, (release) => release.authors.map(actorName)],
    ['Gegengezeichnet von', 22, (release) => actorName(release.countersignedBy)],
    ['Gegengezeichnet am', 20, (release) => release.countersignedAt],
    ['Freigegeben von', 22, (release) => actorName(release.releasedBy)],
    ['Freigegeben am', 20, (release) => release.releasedAt],
  ],
};

export const DELIVERIES: Sheet<DeliveryRecord> = {
  name: SECTIONS.deliveries,
  columns: [
    ['Lieferung', 10, (delivery) => delivery.id],
    ['EingangsID', 38, (delivery) => delivery.uuid],
    ['Melder', 16, (delivery) => delivery.reporterId],
    ['Meldungen', 11, (delivery) => delivery.reports],
    ['Erstellt', 20, (delivery) => delivery.builtAt],
    ['Freigegeben von', 20, (delivery) => actorName(delivery.releasedBy)],
    ['Gesendet', 20, (delivery) => delivery.sentAt],
    ['Abgeschlossen', 20, (delivery) => delivery.closedAt],
    ['Status heute', 44, words.deliveryState],
  ],
};

export type FileRow = DeliveryFile & { readonly deliveryId: number };

export const FILES: Sheet<FileRow> = {
  name: SECTIONS.files,
  columns: [
    ['Lieferung', 10, (file) => file.deliveryId],
    ['Art', 14, (file) => DELIVERY_FILE_NAMES[file.kind][0]],
    ['Datei', 70, (file) => file.name],
    ['Bytes', 12, (file) => file.bytes],
    ['SHA-256', 68, (file) => file.sha256],
    ['Inhalt gelöscht', 15, (file) => file.erased],
  ],
};

export const ABOUT: Sheet<words.Fact> = {
  name: 'Nachweis und Protokoll',
  columns: [
    ['Angabe', 22, ([name]) => name],
    ['Wert', 90, ([, value]) => value],
  ],
};

export const aboutRows = (contents: Contents): words.Fact[] => [
  ...words.headFacts(contents),
  [SECTIONS.check, ''],
  ...words.checkFacts(contents),
];
