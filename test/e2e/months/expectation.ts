// What the BZSt should hold for one person. It follows from what the source and the reviewers did, and from nothing that
// the service concluded. A restore changes none of it. This file therefore imports nothing.

/** An account is an IBAN, or the reason of a Leermeldung. */
export const LEERMELDUNG = 'AUFHE';
/** In place of an account: the person's newest accepted report has been cancelled. */
export const CANCELLED = 'cancelled';

export class Expectation {
  /** The last account that the source or a reviewer stood by. Undefined if a reviewer has given that one up. */
  private wanted: string | undefined;
  /** The account in the source's last row, mistyped or not. */
  private lastNamed: string | undefined;
  /** Cancelled or corrected away, and the source has named no other account since. */
  private readonly turnedDown = new Set<string>();
  /** A reviewer has dismissed a report with it, and the source has named no other account since. */
  private readonly givenUp = new Set<string>();
  private isInStock = false;
  private isMistyped = false;
  private mistypeIsOpen = false;
  private dropoutIsOpen = false;

  /** To repeat an account is no new word, whatever else the row changes. */
  sourceNames(account: string) {
    if (!this.turnedDown.has(account)) {
      if (this.givenUp.has(account)) this.wanted = undefined;
      else if (account !== this.lastNamed) this.wanted = account;
    }
    this.forgetDecisionsExcept(account);
    this.lastNamed = account;
    this.isInStock = true;
    this.isMistyped = this.mistypeIsOpen = this.dropoutIsOpen = false;
  }

  sourceMistypes(iban: string) {
    if (iban !== this.lastNamed) this.mistypeIsOpen = !this.givenUp.has(iban);
    this.lastNamed = iban;
    this.isInStock = this.isMistyped = true;
    this.dropoutIsOpen = false;
  }

  sourceOmits() {
    this.dropoutIsOpen = this.isInStock;
    this.isInStock = false;
    this.lastNamed = undefined;
    this.mistypeIsOpen = false;
  }

  /** A reviewer who works on a report that the source has overtaken does not know better than the source. */
  isCurrent(account: string) {
    return this.wanted === undefined || account === this.wanted || account === this.lastNamed;
  }

  reviewerSends(account: string) {
    this.wanted = account;
    this.turnedDown.delete(account);
    this.givenUp.delete(account);
    this.mistypeIsOpen = false;
  }

  reviewerCorrects(from: string, to: string, { wasMistyped }) {
    // The correction says which account the source meant.
    if (wasMistyped) this.forgetDecisionsExcept(to);
    this.turnDown(from);
    this.reviewerSends(to);
  }

  reviewerDismisses(account: string) {
    const wasLastWord = this.mistypeIsOpen && account === this.lastNamed;
    if (wasLastWord) this.mistypeIsOpen = false;
    if (account === this.wanted || (wasLastWord && this.wanted !== CANCELLED)) this.wanted = undefined;
    this.givenUp.add(account);
  }

  reviewerSettlesDropout({ sendsLeermeldung }) {
    if (sendsLeermeldung) this.reviewerSends(LEERMELDUNG);
    this.dropoutIsOpen = false;
  }

  cancelled(account: string) {
    this.wanted = CANCELLED;
    this.turnDown(account);
  }

  /**
   * `held` is what the sandbox holds. `open` are the accounts of the person's reports in review, with CANCELLED for a
   * Storno. Only a report with the wanted account, or with the source's mistyped one, says why the BZSt does not have it.
   */
  judge(held: string | undefined, open: string[], isListedAsDropout: boolean) {
    const fault = (text) => ({ fault: `the sandbox holds ${held}, ${text}, and in review: [${open}]` });
    if (this.dropoutIsOpen) {
      if ([undefined, CANCELLED, LEERMELDUNG].includes(held)) return { outcome: 'as wanted' };
      const isShown = isListedAsDropout || open.includes(LEERMELDUNG) || open.includes(CANCELLED);
      return isShown ? { outcome: 'explained' } : fault('the person has dropped out unnoticed');
    }
    if (this.mistypeIsOpen && !open.includes(this.lastNamed))
      return fault(`the source says ${this.lastNamed}`);
    if (this.wanted === undefined) return { outcome: 'given up' };
    if (held === this.wanted) return { outcome: 'as wanted' };
    return this.mistypeIsOpen || open.includes(this.wanted)
      ? { outcome: 'explained' }
      : fault(`wanted is ${this.wanted}`);
  }

  /** If the source names another account by now, this one would be a new word from it. */
  private turnDown(account: string) {
    if (this.isMistyped || account === this.lastNamed) this.turnedDown.add(account);
  }

  private forgetDecisionsExcept(account: string) {
    for (const decided of [this.turnedDown, this.givenUp])
      for (const other of decided) if (other !== account) decided.delete(other);
  }
}
