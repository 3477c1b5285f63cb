// The German words that the PDF and the workbook share.
import { dayInBerlin } from 'ibanwerk/files';
import {
  AUDIT_ACTIONS,
  CHAIN_FAULT_NAMES,
  DELIVERY_CAUSE_NAMES,
  DELIVERY_STATE_NAMES,
  ORIGIN_NAMES,
  REPORT_STATES,
  REPORT_STATE_NAMES,
  nameActor,
  nameIn,
} from '../../contract/index.js';
import { germanDay, germanTime } from '../../platform/berlin-time.js';
import { maskWithin } from '../../platform/masks.js';
import type { Contents } from './contents.js';
import type { DeliveryRecord } from './deliveries.queries.js';
import type { Proof, Reconciliation } from './reconciliation.rules.js';
import type { StepRecord } from './steps.queries.js';

export const PDF_NAME = 'Nachweis.pdf';
export const WORKBOOK_NAME = 'Einzelheiten.xlsx';

export const SECTIONS = {
  reconciliation: 'Abstimmung',
  reports: 'Meldungen',
  imports: 'Importe',
  steps: 'Manuelle Schritte',
  releases: 'Freigaben',
  deliveries: 'Lieferungen',
  files: 'Dateien',
  check: 'Prüfung des Protokolls',
} as const;

export const FIGURES = {
  opening: 'Offen zu Beginn',
  came: 'Eingegangen',
  settled: 'Erledigt',
  closing: 'Offen am Ende',
} as const;

export const PROOFS: Readonly<Record<Proof['name'], string>> = {
  balance: 'Offen zu Beginn plus eingegangen minus erledigt ergibt die am Ende offenen Meldungen',
  imports: 'Was die Importe gezählt haben, ist als Meldung gespeichert',
  tallies: 'Der Endbestand, bis heute fortgeschrieben, ergibt den laufenden Zähler offener Meldungen',
  rows: `Das Blatt „${SECTIONS.reports}“ hat eine Zeile für jede offene oder eingegangene Meldung`,
};

export type Fact = readonly [name: string, value: string];

export interface Line {
  readonly text: string;
  readonly count: number;
  /** It breaks down the last main line above it. */
  readonly isPart?: true;
}

export function balanceLines(figures: Reconciliation): Line[] {
  const part = (text: string, count: number): Line => ({ text, count, isPart: true });
  const stillOpen = REPORT_STATES.filter((state) => figures.closingByState.has(state));
  return [
    { text: FIGURES.opening, count: figures.opening },
    { text: `+ ${FIGURES.came}`, count: figures.came },
    ...[...figures.cameByOrigin].map(([origin, count]) => part(ORIGIN_NAMES[origin][0], count)),
    { text: `− ${FIGURES.settled}`, count: figures.settled },
    ...[...figures.settledByWay].map(([way, count]) =>
      part(REPORT_STATE_NAMES[way][0] + (way === 'cancelled' ? ', ohne angenommen zu sein' : ''), count),
    ),
    { text: `= ${FIGURES.closing}`, count: figures.closing },
    ...stillOpen.map((state) =>
      part(`Status heute: ${REPORT_STATE_NAMES[state][0]}`, figures.closingByState.get(state) ?? 0),
    ),
  ];
}

/** What happened in the period without changing the number of open reports. */
export function memoLines({ events, repeatedRows }: Reconciliation): Line[] {
  return [
    { text: 'Vom BZSt abgelehnt und damit weiter offen', count: events.get('rejected') ?? 0 },
    { text: 'Nach der Annahme storniert', count: events.get('cancelled-later') ?? 0 },
    { text: 'Vom BZSt angenommen, obwohl schon anders erledigt', count: events.get('accepted-later') ?? 0 },
    { text: 'Eingelieferte Zeilen ohne neue Meldung (unverändert oder schon bekannt)', count: repeatedRows },
  ];
}

export const actorName = (actor: string | null): string => (actor === null ? '' : nameActor(actor).de);

export const stepName = ({ step }: StepRecord): string =>
  (nameIn(ORIGIN_NAMES, step) ?? nameIn(AUDIT_ACTIONS, step))?.de ?? step;

/** A reason may quote an IdNr or an IBAN. */
export function reasonOf({ reason, erased }: StepRecord): string {
  return reason === null ? (erased ? '(gelöscht)' : '(keine erfasst)') : maskWithin(reason);
}

export function deliveryState({ state, cause }: DeliveryRecord): string {
  const why = state !== 'answered' && cause && nameIn(DELIVERY_CAUSE_NAMES, cause)?.de;
  return DELIVERY_STATE_NAMES[state][0] + (why ? ` (${why})` : '');
}

export const periodText = ({ period }: Contents): string =>
  `${germanDay(period.from)} bis ${germanDay(period.to)}`;

export const isRunning = ({ period, madeAt }: Contents): boolean => period.to >= dayInBerlin(madeAt);

const ENVIRONMENTS = { TEST: 'Testumgebung', PRODUKTION: 'Produktion' };

export const environmentName = ({ environment }: Contents): string =>
  environment ? ENVIRONMENTS[environment] : 'Kein ELMA-Konto';

export function headFacts(contents: Contents): Fact[] {
  const { reporters, madeAt, madeBy, version } = contents;
  return [
    ['Zeitraum', `${periodText(contents)}${isRunning(contents) ? ' (noch nicht zu Ende)' : ''}`],
    ...reporters.map(({ id, name, zulassungsnummer }): Fact => [
      'Melder',
      name ? `${name} (${id}), Zulassungsnummer ${zulassungsnummer}` : id,
    ]),
    ['Umgebung', environmentName(contents)],
    ['Stand', germanTime(madeAt)],
    ['Erstellt von', `${actorName(madeBy)} mit ibanwerk ${version}`],
  ];
}

export function checkFacts({ check, madeBy }: Contents): Fact[] {
  const { intact, entries, head, faults, faultyEntry, checkedAt, recordedAs } = check;
  return [
    ['Ergebnis', intact ? 'Die Kette ist unversehrt.' : 'Die Prüfung ist fehlgeschlagen.'],
    ...faults.map((fault): Fact => ['Festgestellt', CHAIN_FAULT_NAMES[fault][0]]),
    ...(faultyEntry ? [['Betroffener Eintrag', `Nr. ${faultyEntry}`] as const] : []),
    ['Stimmige Einträge', entries > 0 ? `Nr. 1 bis ${entries}` : 'keine'],
    ['Letzter Hashwert', head ?? 'keiner'],
    ['Geprüft', `${germanTime(checkedAt)} von ${actorName(madeBy)}`],
    [
      'Vermerkt',
      recordedAs
        ? `im Protokoll als Eintrag Nr. ${recordedAs}`
        : 'nicht möglich: Das Protokoll nimmt keine Einträge an.',
    ],
  ];
}
