import { formatAccount, parseAccount, parseBlz } from '../account-number.js';
import { bicWords, type BicWords } from '../bic.js';
import type { Directory, Knowledge } from '../directory/directory.js';
import { germanCheckDigits, ibanFault, normalizeIban, splitGermanIban } from '../iban.js';
import { Account } from '../methods/account.js';
import * as reasons from '../reasons.js';
import { graver, type Reason } from '../reasons.js';
import type { StatusCode } from '../status.js';
import type { Text } from '../text.js';
import { BlzMap } from './blz-map.js';
import { Plan, type Route } from './plan.js';
import { Trace, type Background } from './trace.js';

/** A result in numbers. The converter has only one, and overwrites it with each call. */
export interface Outcome extends BicWords {
  readonly code: StatusCode;
  /** Why, more exactly than the code says. Never quotes the account. */
  readonly reason: Text;
  /** If false, the numbers are 0 and the BIC is null. */
  readonly hasIban: boolean;
  /** The three parts of the IBAN. */
  readonly checkDigits: number;
  readonly blz: number;
  readonly account: number;
  readonly bic: string | null;
}

/** A result to keep. A refused account has no IBAN, BIC, BLZ or account. */
export interface Conversion {
  readonly code: StatusCode;
  readonly reason: Text;
  readonly knowledge: Knowledge;
  readonly iban: string | null;
  readonly bic: string | null;
  /** As they stand in the IBAN: eight and ten digits. */
  readonly blz: string | null;
  readonly account: string | null;
}

export interface Explanation extends Conversion, Background {}

export function ibanOf({ hasIban, checkDigits, blz, account }: Outcome): string | null {
  return hasIban ? `DE${checkDigits < 10 ? '0' : ''}${checkDigits}${blz}${formatAccount(account)}` : null;
}

type Destination = Pick<Route, 'blz' | 'bic' | keyof BicWords>;

const NOWHERE: Destination = { blz: 0, bic: null, ...bicWords(null) };

/** Turns BLZ and account into IBAN and BIC, and verifies IBANs. Make one for a directory, and keep it. */
export class Converter {
  private readonly conversions = new BlzMap<Route>();
  private readonly verifications = new BlzMap<Route>();
  private readonly account = new Account();
  private readonly outcome: { -readonly [Key in keyof Outcome]: Outcome[Key] } = {
    code: '00',
    reason: reasons.CONVERTED,
    hasIban: false,
    checkDigits: 0,
    blz: 0,
    account: 0,
    bic: null,
    ...bicWords(null),
  };

  constructor(readonly directory: Directory) {}

  /** Takes BLZ and account as typed. */
  convert(blz: string, account: string): Conversion {
    return this.keep(this.convertNumbers(parseBlz(blz), parseAccount(account)));
  }

  /**
   * Checks an IBAN as typed, and follows a successor. Its account is never put through a rule again: rule 0020
   * would shift it twice. A malformed IBAN gets code 11, a well-formed foreign one 50.
   */
  verify(iban: string): Conversion {
    return this.keep(this.decideIban(iban, null));
  }

  /** `convert`, with bank, method, rule and each step. */
  explain(blz: string, account: string): Explanation {
    const trace = new Trace();
    return this.explained(this.decide(parseBlz(blz), parseAccount(account), false, trace), trace);
  }

  /** `verify`, with bank, method, rule and each step. */
  explainIban(iban: string): Explanation {
    const trace = new Trace();
    return this.explained(this.decideIban(iban, trace), trace);
  }

  /** `convert` for bulk work: allocates nothing. The outcome holds until the next call. */
  convertNumbers(blz: number, account: number): Outcome {
    return this.decide(blz, account, false, null);
  }

  /** `verify` for bulk work, on the parts of an IBAN. The caller compares its check digits with `germanCheckDigits`. */
  verifyNumbers(blz: number, account: number): Outcome {
    return this.decide(blz, account, true, null);
  }

  private decideIban(text: string, trace: Trace | null): Outcome {
    const iban = normalizeIban(text);
    const fault = ibanFault(iban);
    if (fault) return this.refuse(reasons.reason('11', fault.de, fault.en));
    const parts = splitGermanIban(iban);
    if (!parts) return this.refuse(reasons.FOREIGN_IBAN);
    return this.decide(Number(parts.blz), Number(parts.account), true, trace);
  }

  private decide(blz: number, number: number, existing: boolean, trace: Trace | null): Outcome {
    const route = this.routeOf(blz, existing);
    if (route === undefined)
      return this.refuse(Number.isNaN(blz) ? reasons.MALFORMED_BLZ : reasons.UNKNOWN_BLZ);
    trace?.planned(route.plan, existing);
    if (route.refusal !== null) return this.refuse(route.refusal);
    if (!(number >= 1 && number < 1e10 && Number.isInteger(number)))
      return this.refuse(reasons.MALFORMED_ACCOUNT);

    const account = this.account.set(number);
    account.blz = blz;
    const ruling = route.logic?.(account, route.context) ?? null;
    if (ruling?.reason.refuses) return this.refuse(ruling.reason);
    if (ruling) trace?.ruled(ruling, number, account.number);

    const target = ruling?.blz ? route.plan.detour(ruling.blz) : route;
    trace?.moved(target);
    let reason = ruling ? graver(target.reason, ruling.reason) : target.reason;
    if (reason.refuses) return this.refuse(reason);

    if (!ruling || ruling.thenTest) {
      account.blz = target.blz;
      const verdict = target.test(account);
      trace?.tested(target, verdict);
      if (verdict === 'invalid') return this.refuse(reasons.WRONG_CHECK_DIGIT);
      if (verdict === 'shifted') reason = graver(reason, reasons.SUB_ACCOUNT_IN_DOUBT);
    }
    return this.answer(reason, target, account.number);
  }

  /** Unknown BLZ are not remembered: a file full of them must not fill the memory. */
  private routeOf(blz: number, existing: boolean): Route | undefined {
    const routes = existing ? this.verifications : this.conversions;
    const known = routes.get(blz);
    if (known !== undefined) return known;
    const bank = this.directory.find(blz);
    if (!bank) return undefined;
    const plan = new Plan(bank, this.directory);
    const route = existing ? plan.verification() : plan.conversion();
    routes.add(blz, route);
    return route;
  }

  private refuse(reason: Reason): Outcome {
    return this.answer(reason, NOWHERE, 0);
  }

  private answer(reason: Reason, at: Destination, account: number): Outcome {
    const { outcome } = this;
    outcome.code = reason.code;
    outcome.reason = reason;
    outcome.hasIban = !reason.refuses;
    outcome.checkDigits = reason.refuses ? 0 : germanCheckDigits(at.blz, account);
    outcome.blz = at.blz;
    outcome.account = account;
    outcome.bic = at.bic;
    outcome.bicParty = at.bicParty;
    outcome.bicPlace = at.bicPlace;
    outcome.bicBranch = at.bicBranch;
    return outcome;
  }

  private keep(outcome: Outcome): Conversion {
    const { code, reason, bic } = outcome;
    const iban = ibanOf(outcome);
    return {
      code,
      reason: { de: reason.de, en: reason.en },
      knowledge: this.directory.knowledge,
      iban,
      bic,
      blz: iban?.slice(4, 12) ?? null,
      account: iban?.slice(12) ?? null,
    };
  }

  private explained(outcome: Outcome, trace: Trace): Explanation {
    const conversion = this.keep(outcome);
    const { iban, bic, reason } = conversion;
    if (iban) trace.finished(iban, bic, this.directory.find(outcome.blz)?.bic ?? null);
    else trace.add('refusal', reason.de, reason.en);
    const { bank, method, rule, steps } = trace;
    return { ...conversion, bank, method, rule, steps };
  }
}
