// What the PDF says. This folder is loaded only when evidence is made, with PDFKit and the font.
import { DELIVERY_FILE_NAMES, REPORT_FIELD_NAMES, SUBJECT_NAMES, nameIn } from '../../../contract/index.js';
import { germanTime } from '../../../platform/berlin-time.js';
import { findingCause } from '../../../platform/findings/catalogue.js';
import { isBalanced, type Contents, type Excerpt } from '../contents.js';
import type { DeliveryRecord } from '../deliveries.queries.js';
import { addsUp } from '../reconciliation.rules.js';
import type { StepRecord } from '../steps.queries.js';
import * as words from '../wording.js';
import { COLOURS, Pages, type Style, type TableColumn, type TableRow } from './pages.js';

const { FIGURES, SECTIONS, WORKBOOK_NAME, actorName } = words;

const TITLE = 'Nachweis der IBAN-Meldungen nach § 139b AO';
/** A row cannot span pages, so a delivery with many answer files takes several. */
const FILES_PER_ROW = 20;
const NOTE: Style = { size: 8, colour: COLOURS.muted };

const number = (count: number): string => count.toLocaleString('de-DE');
const figure = (head: string, width = 62): TableColumn => ({ head, width, align: 'right' });
const faultUnless = (isSound: boolean): Style => (isSound ? {} : { bold: true, colour: COLOURS.bad });

export function renderPdf(contents: Contents, workbookSha256: string): Promise<Buffer> {
  const pages = new Pages(`${TITLE}, ${words.periodText(contents)}`, contents.madeAt);
  opening(pages, contents);
  reconciliation(pages, contents);
  manualSteps(pages, contents);
  releases(pages, contents);
  deliveries(pages, contents);
  chainCheck(pages, contents);
  closing(pages, workbookSha256);
  const made = `Stand ${germanTime(contents.madeAt)}`;
  return pages.end(
    ['Nachweis', words.periodText(contents), words.environmentName(contents), made].join(' · '),
  );
}

function facts(pages: Pages, list: readonly words.Fact[]): void {
  pages.table(
    [{ head: '', width: 100 }, { head: '' }],
    list.map((cells) => ({ cells, size: 9 })),
  );
}

function opening(pages: Pages, contents: Contents): void {
  const verdict = (isSound: boolean, good: string, bad: string): void =>
    pages.paragraph(isSound ? good : bad, {
      size: 10,
      bold: true,
      colour: isSound ? COLOURS.good : COLOURS.bad,
    });
  pages.paragraph(TITLE, { size: 17, bold: true });
  if (contents.environment === 'TEST')
    pages.paragraph(
      'Testumgebung: Diese Meldungen sind keine echten Meldungen an das BZSt.',
      faultUnless(false),
    );
  facts(pages, words.headFacts(contents));
  verdict(
    isBalanced(contents),
    'Die Abstimmung geht auf.',
    'Die Abstimmung geht NICHT auf. Abschnitt 1 zeigt die Differenz.',
  );
  verdict(
    contents.check.intact,
    'Das Protokoll ist unversehrt.',
    'Das Protokoll ist NICHT unversehrt. Abschnitt 5 nennt den Grund.',
  );
}

function reconciliation(pages: Pages, { all, byReporter }: Contents): void {
  pages.heading(`1  ${SECTIONS.reconciliation}`);
  pages.paragraph(
    'Eine Meldung ist offen, bis das BZSt sie annimmt oder bis sie ersetzt oder verworfen wird. Ungültige und ' +
      'abgelehnte Meldungen bleiben offen. Jede Korrektur und jeder Storno ist eine eigene Meldung.',
    NOTE,
  );
  pages.table(
    [{ head: 'Meldungen' }, figure('Davon'), figure('Anzahl')],
    words
      .balanceLines(all)
      .map(({ text, count, isPart }) =>
        isPart
          ? { cells: [text, number(count)], indent: 14 }
          : { cells: [text, '', number(count)], bold: true, size: 9 },
      ),
  );
  pages.table(
    [{ head: 'Proben' }, figure('Erwartet'), figure('Gezählt'), figure('Differenz')],
    all.proofs.map(({ name, expected, counted }) => ({
      cells: [words.PROOFS[name], ...[expected, counted, counted - expected].map(number)],
      ...faultUnless(expected === counted),
    })),
  );
  if (byReporter.size > 1) {
    pages.table(
      [{ head: 'Melder' }, ...Object.values(FIGURES).map((head) => figure(head, 74)), figure('Proben')],
      [...byReporter].map(([id, own]) => ({
        cells: [
          id,
          ...[own.opening, own.came, own.settled, own.closing].map(number),
          addsUp(own) ? 'stimmen' : 'Differenz',
        ],
        ...faultUnless(addsUp(own)),
      })),
    );
  }
  pages.table(
    [{ head: 'Nachrichtlich, im Zeitraum' }, figure('Anzahl')],
    words.memoLines(all).map(({ text, count }) => ({ cells: [text, number(count)] })),
  );
}

function list<Row>(
  pages: Pages,
  { rows, omitted }: Excerpt<Row>,
  columns: readonly TableColumn[],
  rowsOf: (row: Row) => TableRow['cells'][],
): void {
  if (rows.length === 0) return pages.paragraph('Im Zeitraum gab es keine.');
  pages.table(
    columns,
    rows.flatMap(rowsOf).map((cells) => ({ cells })),
  );
  if (omitted > 0)
    pages.paragraph(
      `Diese Liste ist gekürzt. Die übrigen ${number(omitted)} Zeilen stehen in ${WORKBOOK_NAME}.`,
      { bold: true },
    );
}

function subjectOf({ subjectType, subjectIds, count, madeId, changes, findingKind }: StepRecord): string[] {
  const ids = subjectIds.join(', ') + (count > subjectIds.length && subjectIds.length > 0 ? ' …' : '');
  return [
    ids && `${nameIn(SUBJECT_NAMES, subjectType)?.de ?? subjectType} ${ids}`,
    count > 1 ? `Anzahl: ${number(count)}` : '',
    madeId ? `Neu: Meldung ${madeId}` : '',
    changes?.length ? `Geändert: ${changes.map(({ field }) => REPORT_FIELD_NAMES[field][0]).join(', ')}` : '',
    findingCause(findingKind ?? '')?.de ?? '',
  ];
}

function manualSteps(pages: Pages, { steps }: Contents): void {
  pages.heading(`2  ${SECTIONS.steps}`);
  const columns = [
    { head: 'Zeitpunkt, wer', width: 86 },
    { head: 'Schritt, Melder', width: 106 },
    { head: 'Betrifft', width: 124 },
    { head: 'Begründung' },
  ];
  list(pages, steps, columns, (step) => [
    [
      [germanTime(step.at), actorName(step.actor)],
      [words.stepName(step), step.reporterId ?? ''],
      subjectOf(step),
      words.reasonOf(step),
    ],
  ]);
}

function releases(pages: Pages, contents: Contents): void {
  pages.heading(`3  ${SECTIONS.releases}`);
  const columns = [
    { head: 'Lieferung', width: 46 },
    { head: 'Melder', width: 70 },
    figure('Meldungen', 54),
    { head: 'Erfasst von' },
    { head: 'Freigegeben von' },
    { head: 'Freigegeben am', width: 86 },
  ];
  list(pages, contents.releases, columns, (release) => [
    [
      String(release.id),
      release.reporterId,
      number(release.reports),
      release.authors.map(actorName).join(', '),
      [
        actorName(release.releasedBy),
        release.countersignedBy ? `gegengezeichnet: ${actorName(release.countersignedBy)}` : '',
      ],
      germanTime(release.releasedAt),
    ],
  ]);
}

function historyOf(delivery: DeliveryRecord): string[] {
  const { builtAt, sentAt, releasedBy } = delivery;
  return [
    `Meldungen: ${number(delivery.reports)}`,
    `Erstellt ${germanTime(builtAt)}`,
    sentAt ? `Gesendet ${germanTime(sentAt)}${releasedBy ? '' : ', keine Freigabe verzeichnet'}` : '',
    `Status heute: ${words.deliveryState(delivery)}`,
  ];
}

function deliveries(pages: Pages, contents: Contents): void {
  pages.heading(`4  ${SECTIONS.deliveries}`);
  const columns = [{ head: 'Lieferung' }, { head: 'Datei', width: 60 }, { head: 'SHA-256', width: 294 }];
  list(pages, contents.deliveries, columns, (delivery) =>
    Array.from({ length: Math.ceil(delivery.files.length / FILES_PER_ROW) || 1 }, (_, part) => {
      const files = delivery.files.slice(part * FILES_PER_ROW, (part + 1) * FILES_PER_ROW);
      return [
        [`Nr. ${delivery.id}, ${delivery.reporterId}`, ...historyOf(delivery)],
        files.map(({ kind }) => DELIVERY_FILE_NAMES[kind][0]),
        files.map(({ sha256 }) => sha256),
      ];
    }),
  );
}

function chainCheck(pages: Pages, contents: Contents): void {
  pages.heading(`5  ${SECTIONS.check}`);
  pages.paragraph(
    'Jeder Eintrag enthält den Hashwert seines Vorgängers. Die ganze Kette wurde nachgerechnet. Eine gekürzte oder neu ' +
      'geschriebene Kette fällt nur auf, wenn ein früher aufbewahrter Hashwert fehlt: Geben Sie den folgenden bei der ' +
      'nächsten Prüfung unter „Protokoll prüfen“ ein.',
    NOTE,
  );
  facts(pages, words.checkFacts(contents));
}

function closing(pages: Pages, workbookSha256: string): void {
  pages.heading('6  Anlage und Hinweise');
  facts(pages, [
    ['Arbeitsmappe', `${WORKBOOK_NAME}, mit jeder Meldung, jedem Schritt und jeder Datei`],
    ['SHA-256', workbookSha256],
  ]);
  const notes = [
    'Alle Angaben stammen aus einem einzigen Stand der Datenbank. Tage und Uhrzeiten sind die von Berlin.',
    'Eine Meldung geht mit ihrem Import ein und zählt als erledigt, wenn sie zum ersten Mal erledigt wird. ' +
      'Übernommene Meldungen, etwa nach dem Einspielen einer Sicherung, zählen am Tag der Übernahme.',
    'Gelöschte Meldungen zählen weiter mit, ihre Begründungen sind aber nicht mehr vorhanden. IdNr und IBAN sind verdeckt.',
    'Das Protokoll hält die Hashwerte dieses PDF und der Arbeitsmappe im Eintrag „Nachweis erstellt“ fest.',
    'Ein Zeichen, das die Schrift nicht darstellt, steht als seine Unicode-Nummer in eckigen Klammern.',
  ];
  for (const note of notes) pages.paragraph(note, NOTE);
}
