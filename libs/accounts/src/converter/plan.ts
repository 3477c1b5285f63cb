// All that depends on the BLZ alone is worked out once, when the BLZ first comes up.
import { bicWords, type BicWords } from '../bic.js';
import type { Bank, Directory } from '../directory/directory.js';
import { unchecked, type Method } from '../methods/blocks.js';
import { findMethod } from '../methods/methods.js';
import * as reasons from '../reasons.js';
import { graver, type Reason } from '../reasons.js';
import { inferMethod, inferRule } from '../rules/inference.js';
import type { AccountLogic, Context, Rule, Ruling } from '../rules/rule.js';
import { accountsMovedTo, findRule } from '../rules/rules.js';
import { EXEMPT, SUBSTITUTED } from '../rules/rulings.js';

/** The way that the accounts of one BLZ take. It is flat, since each further object costs a cache miss per account. */
export interface Route extends BicWords {
  readonly plan: Plan;
  /** Set if no account of this BLZ gets an IBAN. */
  readonly refusal: Reason | null;
  readonly logic: AccountLogic | null;
  readonly context: Context;
  /** The BLZ that goes into the IBAN, and what follows from it. */
  readonly blz: number;
  readonly bic: string | null;
  readonly method: string | null;
  readonly test: Method;
  /** What is to be said about any account that ends up there. */
  readonly reason: Reason;
}

const NO_RULE: Rule = { owner: '' };

const testOf = (method: string | null): Method | undefined =>
  method === null ? unchecked : findMethod(method);

const CONTEXTS = new Map<string, Context>();

/** Banks share theirs, so that the few there are stay in the processor's cache. */
function contextOf(version: number, method: string | null, deletionAnnounced: boolean): Context {
  const key = `${version} ${method} ${deletionAnnounced}`;
  const context = CONTEXTS.get(key) ?? {
    version,
    method,
    test: testOf(method) ?? unchecked,
    deletionAnnounced,
  };
  CONTEXTS.set(key, context);
  return context;
}

export class Plan {
  readonly ruleNumber: string;
  readonly version: number;
  readonly rule: Rule;
  readonly method: string | null;
  private detours: Map<number, Route> | undefined;

  constructor(
    readonly bank: Bank,
    private readonly directory: Directory,
  ) {
    const ruleField = bank.rule ?? inferRule(bank);
    this.ruleNumber = ruleField.slice(0, 4);
    this.version = Number(ruleField.slice(4));
    this.rule = findRule(this.ruleNumber, this.version) ?? NO_RULE;
    this.method = bank.method ?? inferMethod(bank, this.ruleNumber);
  }

  conversion(): Route {
    const { bank, rule } = this;
    return this.routeTo(rule.blz ?? bank.successor ?? bank.blz, conversionLogic(rule, bank.blz));
  }

  /** An existing IBAN follows a successor, but no rule. If the rule wants another BLZ, someone should look. */
  verification(): Route {
    const { bank, rule } = this;
    const blz = bank.successor ?? bank.blz;
    const doubt = (rule.blz ?? blz) === blz ? null : reasons.BLZ_NOT_FOR_IBANS;
    return this.routeTo(blz, verificationLogic(rule, bank.blz), doubt);
  }

  /** For an account that the rule sends to another BLZ than the rest. */
  detour(blz: number): Route {
    this.detours ??= new Map();
    let route = this.detours.get(blz);
    if (!route) this.detours.set(blz, (route = this.routeTo(blz, null)));
    return route;
  }

  private findRefusal(): Reason | null {
    if (this.bank.deleted && this.bank.successor === null) return reasons.BLZ_DELETED;
    if (this.rule === NO_RULE) return reasons.UNKNOWN_RULE;
    return this.rule.refusal ?? (testOf(this.method) ? null : reasons.UNKNOWN_METHOD);
  }

  private routeTo(blz: number, logic: AccountLogic | null, doubt: Reason | null = null): Route {
    const { bank, rule } = this;
    const listed = blz === bank.blz ? bank : this.directory.find(blz);
    const method = listed?.method ?? this.method;
    const test = testOf(method);
    const listedBic = listed?.bic?.padEnd(11, 'X') ?? null;
    const bic = rule.bic ? rule.bic(blz, listedBic) : listedBic;
    const moved = bank.deletionAnnounced ? reasons.SUCCEEDED_AT_DELETION : reasons.OTHER_BLZ;
    const stayed = bank.deletionAnnounced ? reasons.DELETION_ANNOUNCED : reasons.CONVERTED;
    let reason = blz === bank.blz ? stayed : moved;
    if (doubt) reason = graver(reason, doubt);
    if (this.version > (rule.version ?? 0)) reason = graver(reason, reasons.NEWER_RULE);
    if (bank.rule === null) reason = graver(reason, reasons.INFERRED);
    if (bic === null) reason = graver(reason, reasons.NO_BIC);
    if (!test) reason = reasons.UNKNOWN_METHOD;
    const { bicParty, bicPlace, bicBranch } = bicWords(bic);
    return {
      plan: this,
      refusal: this.findRefusal(),
      logic,
      context: contextOf(this.version, this.method, bank.deletionAnnounced),
      blz,
      bic,
      bicParty,
      bicPlace,
      bicBranch,
      method,
      test: test ?? unchecked,
      reason,
    };
  }
}

const substitutesAt = ({ substitutes = [] }: Rule, blz: number): NonNullable<Rule['substitutes']> =>
  substitutes.filter(({ from }) => from === null || from === blz);

/** The rule's tables go before its logic. */
function conversionLogic(rule: Rule, blz: number): AccountLogic | null {
  const { soleAccount, exempt = [], convert = null } = rule;
  if (soleAccount) {
    return (account) => {
      account.set(soleAccount);
      return SUBSTITUTED;
    };
  }
  const listed = new Map<number, { number: number; ruling: Ruling }>();
  for (const number of exempt) listed.set(number, { number, ruling: EXEMPT });
  for (const { alias, account, blz: movedTo } of substitutesAt(rule, blz)) {
    listed.set(alias, { number: account, ruling: { ...SUBSTITUTED, blz: movedTo } });
  }
  if (listed.size === 0) return convert;
  return (account, context) => {
    const entry = listed.get(account.number);
    if (!entry) return convert ? convert(account, context) : null;
    account.set(entry.number);
    return entry.ruling;
  };
}

/** What a rule's table puts into an IBAN is right, whether or not it has a check digit. */
function verificationLogic(rule: Rule, blz: number): AccountLogic | null {
  const { exempt = [], verify = null } = rule;
  const staying = substitutesAt(rule, blz).filter((substitute) => substitute.blz === null);
  const issued = new Set([...exempt, ...staying.map(({ account }) => account), ...accountsMovedTo(blz)]);
  if (issued.size === 0) return verify;
  return (account, context) => (issued.has(account.number) ? EXEMPT : (verify?.(account, context) ?? null));
}
