import type { Account } from '../methods/account.js';
import type { Method } from '../methods/blocks.js';
import { reason, type Reason } from '../reasons.js';
import type { StatusCode } from '../status.js';

/** What a rule knows about the submitted BLZ, which itself is in the account. */
export interface Context {
  readonly deletionAnnounced: boolean;
  readonly version: number;
  /** The bank's check-digit method, by number (null if unknown) and as a test. */
  readonly method: string | null;
  readonly test: Method;
}

/** What a rule has found. */
export interface Ruling {
  readonly reason: Reason;
  /** Whether the ordinary check-digit test is still to come. */
  readonly thenTest: boolean;
  /** The BLZ for the IBAN, where it depends on the account. */
  readonly blz: number | null;
}

/** May change the account in place. Returns null where it has nothing to say. */
export type AccountLogic = (account: Account, context: Context) => Ruling | null;

export interface Substitute {
  /** The submitted BLZ that this is for; null for all that have the rule. */
  readonly from: number | null;
  readonly alias: number;
  readonly account: number;
  readonly blz: number | null;
}

/** One of the Bundesbank's IBAN rules (IBAN-Regeln). */
export interface Rule {
  /** Whose rule it is. */
  readonly owner: string;
  /** The newest version that we know, if not 0. */
  readonly version?: number;
  /** Refuses every account. */
  readonly refusal?: Reason;
  /** The BLZ that goes into every IBAN. */
  readonly blz?: number;
  /** The BIC for the resulting BLZ, where it is not simply the directory's. */
  readonly bic?: (blz: number, listed: string | null) => string | null;
  /** The account that goes into every IBAN. */
  readonly soleAccount?: number;
  /** Short numbers, as for donations, that stand for a real account. */
  readonly substitutes?: readonly Substitute[];
  /** Accounts that have no valid check digit, and get an IBAN all the same. */
  readonly exempt?: readonly number[];
  readonly convert?: AccountLogic;
  /** Judges the account of an existing IBAN where the ordinary test would be wrong. Never changes it. */
  readonly verify?: AccountLogic;
  /** Versions that differ, by their number. */
  readonly earlier?: Readonly<Record<number, Rule>>;
}

/** A ruling after which no check digit is tested. */
export const settled = (code: StatusCode, de: string, en: string): Ruling => ({
  reason: reason(code, de, en),
  thenTest: false,
  blz: null,
});

/** A ruling that the ordinary check-digit test follows. */
export const pending = (code: StatusCode, de: string, en: string): Ruling => ({
  ...settled(code, de, en),
  thenTest: true,
});
