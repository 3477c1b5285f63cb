import type { DeliveryState } from '../../contract/states.js';
import { DELIVERY_STATE_NAMES } from '../../contract/value-names.js';
import { peopleAmong, personBehind } from '../../platform/audit/actors.js';
import type { Refusal } from '../../platform/refusal.js';
import type { DeliveryEntity } from './delivery.entity.js';

/** The states that can follow each state. A delivery begins as `built`. */
export const DELIVERY_TRANSITIONS: Readonly<Record<DeliveryState, readonly DeliveryState[]>> = {
  // Straight to `sent` if ELMA replies while the same file waits to be uploaded again, or if it is adopted.
  built: ['released', 'staged', 'sent', 'withdrawn'],
  released: ['staged', 'sent', 'withdrawn'],
  staged: ['sent'],
  // Back to `built` or `released` if a person has the same file uploaded again.
  sent: ['acknowledged', 'failed', 'built', 'released'],
  acknowledged: ['answered', 'failed'],
  // The BZSt may answer every report of a file that was given up.
  failed: ['answered'],
  answered: [],
  withdrawn: [],
};

export function mayBecome({ state }: Pick<DeliveryEntity, 'state'>, next: DeliveryState): boolean {
  return DELIVERY_TRANSITIONS[state].includes(next);
}

/** Whether it may be uploaded without anyone's further word. */
export function isCleared({ state, needsRelease }: Pick<DeliveryEntity, 'state' | 'needsRelease'>): boolean {
  return state === 'released' || (state === 'built' && !needsRelease);
}

/** What decides which actions a delivery allows. */
export interface DeliveryFacts extends Readonly<
  Pick<DeliveryEntity, 'state' | 'needsRelease' | 'sentAt' | 'resentAt' | 'countersignedBy'>
> {
  /** Who imported or corrected its reports, or the reports whose values they took over. */
  readonly authors: readonly string[];
  /** ELMA has sent a feedback or an answer for it. */
  readonly replied: boolean;
  /** It is out, and its feedback or some of its answers are late. */
  readonly overdue: boolean;
  /** It came in by `reports adopt`, and so has no signature with which to upload it again. */
  readonly adopted?: boolean;
}

/** `same-file`: the stored bytes go up again. `new-delivery`: the unanswered reports are ready for the next one. */
export type ResendWay = 'same-file' | 'new-delivery';

/** Null if the delivery cannot be resent. Either way, each report keeps its MeldUUID. */
export function wayToResend({ state, resentAt, replied, overdue, adopted }: DeliveryFacts): ResendWay | null {
  if (state === 'failed') return resentAt ? null : 'new-delivery';
  if (overdue) return replied || adopted ? 'new-delivery' : 'same-file';
  const feedbackWasUnclear = state === 'sent' && replied;
  return feedbackWasUnclear ? 'new-delivery' : null;
}

/**
 * Two people must have seen each value. So no author releases a delivery, unless another author has countersigned it:
 * then each of the two has checked what the other entered.
 */
export function barredFromRelease({
  authors,
  countersignedBy,
}: Pick<DeliveryFacts, 'authors' | 'countersignedBy'>): string[] {
  return peopleAmong(countersignedBy ? [countersignedBy] : authors);
}

const refusal = (code: Refusal['refusal'], message: string, de: string): Refusal => ({
  refusal: code,
  message,
  de,
});

function notWaiting({ needsRelease, state }: DeliveryFacts): Refusal | null {
  if (!needsRelease)
    return refusal(
      'wrong-state',
      'the delivery needs no release',
      'Die Lieferung braucht keine Freigabe. Es ist nichts zu tun.',
    );
  return state === 'built'
    ? null
    : refusal(
        'already-settled',
        `the delivery is ${state} already`,
        `Die Lieferung hat schon den Status „${DELIVERY_STATE_NAMES[state][0]}“.`,
      );
}

/** What a reviewer can do with a delivery. Each function says why this person cannot; null if they can. */
const DELIVERY_ACTIONS = {
  release(delivery, actor) {
    const barred = barredFromRelease(delivery);
    if (notWaiting(delivery) || !barred.includes(personBehind(actor))) return notWaiting(delivery);
    const cause = `${actor} imported or corrected a report in it, so someone else must release it`;
    return refusal(
      'four-eyes',
      barred.length > 1 ? `${cause}, or another of its authors must countersign it first` : cause,
      barred.length > 1
        ? 'Bitte eine unbeteiligte Person um die Freigabe oder eine andere beteiligte um die Gegenzeichnung bitten.'
        : 'Bitte eine andere Person um die Freigabe bitten.',
    );
  },
  countersign(delivery, actor) {
    const people = peopleAmong(delivery.authors);
    if (notWaiting(delivery)) return notWaiting(delivery);
    if (delivery.countersignedBy)
      return refusal(
        'already-settled',
        `${delivery.countersignedBy} has countersigned the delivery already`,
        `${delivery.countersignedBy} hat die Lieferung schon gegengezeichnet.`,
      );
    if (!people.includes(personBehind(actor)))
      return refusal(
        'wrong-state',
        `${actor} is not one of its authors, and can release it alone`,
        'Sie sind an der Lieferung nicht beteiligt und können sie allein freigeben.',
      );
    return people.length > 1
      ? null
      : refusal(
          'four-eyes',
          `${actor} is its only author, so someone else must release it`,
          'Alle Meldungen stammen von Ihnen. Bitte eine andere Person um die Freigabe bitten.',
        );
  },
  withdraw(delivery) {
    if (delivery.state === 'withdrawn')
      return refusal(
        'already-settled',
        'the delivery is withdrawn already',
        'Die Lieferung ist schon zurückgezogen.',
      );
    return delivery.sentAt || !mayBecome(delivery, 'withdrawn')
      ? refusal(
          'wrong-state',
          'the delivery has been sent already; you can cancel a report once it is accepted',
          'Die Lieferung ist schon gesendet. Eine Meldung lässt sich stornieren, sobald sie angenommen ist.',
        )
      : null;
  },
  resend(delivery) {
    if (wayToResend(delivery)) return null;
    return delivery.resentAt
      ? refusal(
          'already-settled',
          'the delivery has been resent already',
          'Die Lieferung wurde schon erneut gesendet.',
        )
      : refusal(
          'wrong-state',
          `the delivery is ${delivery.state}, and neither failed nor overdue`,
          'Erneut senden lässt sich nur eine Lieferung, die abgelehnt oder überfällig ist. Bitte die Antwort abwarten.',
        );
  },
} satisfies Record<string, (delivery: DeliveryFacts, actor: string) => Refusal | null>;

export type DeliveryAction = keyof typeof DELIVERY_ACTIONS;

export function refusalOf(action: DeliveryAction, delivery: DeliveryFacts, actor: string): Refusal | null {
  return DELIVERY_ACTIONS[action](delivery, actor);
}

/** The actions to offer: exactly those that `refusalOf` lets pass. */
export function allowedActions(delivery: DeliveryFacts, actor: string): DeliveryAction[] {
  const actions = Object.keys(DELIVERY_ACTIONS) as DeliveryAction[];
  return actions.filter((action) => !refusalOf(action, delivery, actor));
}
