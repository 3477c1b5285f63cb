import type { ReportAction } from '../../contract/index.js';
import { IN_REVIEW, REPORT_STATES, type ReportState } from '../../contract/states.js';
import { REPORT_STATE_NAMES } from '../../contract/value-names.js';
import type { Refusal } from '../../platform/refusal.js';
import type { ReportEntity } from './report.entity.js';

/** In a delivery, and without an answer. */
export const IN_DELIVERY = ['batched', 'sent'] as const;
/** Going to the BZSt without anyone's help. */
export const UNDER_WAY = ['ready', ...IN_DELIVERY] as const;
/** Accepted by the BZSt, or on the way there. */
export const LIVE_STATES = [...UNDER_WAY, 'accepted'] as const;
/** Closed by a person's decision or by a later report. */
export const SETTLED = ['replaced', 'dismissed', 'cancelled'] as const;

export function isIn<State extends ReportState>(
  states: readonly State[],
  state: ReportState,
): state is State {
  return states.includes(state as State);
}

const NOT_CANCELLED = REPORT_STATES.filter((state) => state !== 'cancelled');

/** Every change of a report's state. An import creates a report as `ready` or `invalid`. */
export const REPORT_TRANSITIONS = {
  batch: { from: ['ready'], to: 'batched' },
  send: { from: ['batched'], to: 'sent' },
  /** A request that is adopted shows that it went out. */
  adopt: { from: ['invalid', ...UNDER_WAY], to: 'sent' },
  /** Its delivery has failed or was withdrawn. */
  requeue: { from: IN_DELIVERY, to: 'ready' },
  /** A check after the import has failed. */
  holdBack: { from: UNDER_WAY, to: 'invalid' },
  /** What the BZSt holds is a fact, even if a person has meanwhile dismissed or replaced the report. */
  accept: { from: NOT_CANCELLED, to: 'accepted' },
  /** A late answer can reach a report that has left its delivery. */
  reject: { from: ['invalid', ...UNDER_WAY], to: 'rejected' },
  /** The BZSt has confirmed a Storno of it. That answer may be read before the report's own. */
  cancel: { from: NOT_CANCELLED, to: 'cancelled' },
  replace: { from: [...IN_REVIEW, 'ready'], to: 'replaced' },
  dismiss: { from: [...IN_REVIEW, 'ready'], to: 'dismissed' },
} as const satisfies Record<string, { from: readonly ReportState[]; to: ReportState }>;

export type ReportTransition = keyof typeof REPORT_TRANSITIONS;

/** The state stays as it is if the transition does not start from it. */
export function stateAfter(transition: ReportTransition, state: ReportState): ReportState {
  const { from, to } = REPORT_TRANSITIONS[transition];
  return isIn(from, state) ? to : state;
}

/** What decides which actions a report allows. */
export interface ReportFacts extends Readonly<Pick<ReportEntity, 'state' | 'kind' | 'fault' | 'reporterId'>> {
  /** Retention or an erasure has removed its personal data. */
  readonly erased: boolean;
  /** A Storno of it is under way. */
  readonly cancelling: boolean;
}

/** The Melder in the settings. */
export type Reporters = readonly { readonly id: string }[];

type Obstacle = (report: ReportFacts, reporters: Reporters) => Refusal | null;

const wrongState = (message: string, de: string): Refusal => ({ refusal: 'wrong-state', message, de });
const notInState = (state: ReportState): string =>
  `Im Status „${REPORT_STATE_NAMES[state][0]}“ geht das nicht. Die Seite der Meldung zeigt, was möglich ist.`;

const reporterGone: Obstacle = ({ reporterId }, reporters) =>
  reporters.some(({ id }) => id === reporterId)
    ? null
    : wrongState(
        `the reporter ${reporterId} is no longer in the settings`,
        `Der Melder ${reporterId} ist nicht mehr eingerichtet. Bitte wieder einrichten lassen oder die Meldung verwerfen.`,
      );
const dataErased: Obstacle = ({ erased }) =>
  erased
    ? wrongState(
        "the report's data has been erased",
        'Die Daten der Meldung sind gelöscht. Bitte bei Bedarf neu melden.',
      )
    : null;
const rowUnreadable: Obstacle = ({ fault }) =>
  fault === 'unreadable-row'
    ? wrongState(
        'its values may have slipped into other columns, so it needs a correction',
        'Werte können in andere Spalten gerutscht sein. Bitte die Meldung korrigieren.',
      )
    : null;
const isStorno: Obstacle = ({ kind }) =>
  kind === 'storno'
    ? wrongState(
        'a Storno cannot be cancelled',
        'Ein Storno lässt sich nicht stornieren. Soll das Konto wieder gelten, bitte neu melden.',
      )
    : null;
const stornoDone: Obstacle = ({ kind, state }) =>
  kind === 'storno' && state === 'accepted'
    ? wrongState(
        'a Storno that is accepted cannot be resent',
        'Das Storno ist angenommen und muss nicht erneut gesendet werden.',
      )
    : null;
const stornoUnderWay: Obstacle = ({ cancelling }) =>
  cancelling
    ? {
        refusal: 'already-settled',
        message: 'its Storno is on its way already',
        de: 'Für diese Meldung ist schon ein Storno unterwegs. Bitte die Antwort abwarten.',
      }
    : null;

/** What a reviewer can do with a report: in which states, and what else stands in the way. */
// prettier-ignore
export const REPORT_ACTIONS = {
  correct: { verb: 'corrected', states: REPORT_TRANSITIONS.replace.from, obstacles: [reporterGone, dataErased] },
  resend: { verb: 'resent', states: [...IN_REVIEW, 'accepted'], obstacles: [reporterGone, rowUnreadable, dataErased, stornoDone, stornoUnderWay] },
  cancel: { verb: 'cancelled', states: ['accepted'], obstacles: [reporterGone, isStorno, stornoUnderWay] },
  dismiss: { verb: 'dismissed', states: REPORT_TRANSITIONS.dismiss.from, obstacles: [] },
} as const satisfies Record<ReportAction, { verb: string; states: readonly ReportState[]; obstacles: readonly Obstacle[] }>;

/** Why a reviewer cannot take this action; null if they can. */
export function refusalOf(action: ReportAction, report: ReportFacts, reporters: Reporters): Refusal | null {
  const { verb, states, obstacles } = REPORT_ACTIONS[action];
  const { state } = report;
  if (isIn(SETTLED, state))
    return {
      refusal: 'already-settled',
      message: `the report is ${state} already`,
      de: `Die Meldung hat schon den Status „${REPORT_STATE_NAMES[state][0]}“.`,
    };
  if (!isIn<ReportState>(states, report.state))
    return wrongState(`a report that is ${state} cannot be ${verb}`, notInState(state));
  return obstacles.map((obstacle) => obstacle(report, reporters)).find(Boolean) ?? null;
}

/** The actions to offer: exactly those that `refusalOf` lets pass. */
export function allowedActions(report: ReportFacts, reporters: Reporters): ReportAction[] {
  const actions = Object.keys(REPORT_ACTIONS) as ReportAction[];
  return actions.filter((action) => !refusalOf(action, report, reporters));
}

/** Why an accepted report cannot be followed by one that names the account's new IBAN; null if it can. */
export function refusalOfNewIban(report: ReportFacts, reporters: Reporters): Refusal | null {
  if (report.state !== 'accepted')
    return wrongState(`a report that is ${report.state} gets no new IBAN`, notInState(report.state));
  return (
    reporterGone(report, reporters) ?? dataErased(report, reporters) ?? stornoUnderWay(report, reporters)
  );
}
