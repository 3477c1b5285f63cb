import { splitGermanIban } from 'ibanwerk/accounts';
import type { Amount } from '../amount.js';
import { sepaText } from '../characters.js';
import type { Party } from '../model.js';

/** A list cuts a name at 27 characters, and may spell it otherwise. So only its first letters and digits count. */
const NAME_START = 12;

/** FNV-1a */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

function fingerprintOf({ name, account }: Party, amount: Amount | null): number {
  const german = account.iban
    ? splitGermanIban(account.iban)
    : { blz: account.bankCode, account: account.number };
  const number = german ? `${german.blz}/${Number(german.account)}` : account.iban;
  const letters = sepaText(name)
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '');
  return hashOf(`${number} ${amount?.toString()} ${letters.slice(0, NAME_START)}`);
}

/** Who gets what by a payment file. A list of kind L may name them in any order, but each only once. */
export class Payees {
  private readonly fingerprints: number[] = [];
  /** Made at the first question, since most lists are of kind R and ask none. */
  private open: Map<number, number> | undefined;

  add(payee: Party, amount: Amount | null): void {
    this.fingerprints.push(fingerprintOf(payee, amount));
  }

  /** False if no such payment is left. */
  take(payee: Party, amount: Amount): boolean {
    if (!this.open) {
      this.open = new Map();
      for (const one of this.fingerprints.splice(0)) this.open.set(one, (this.open.get(one) ?? 0) + 1);
    }
    const wanted = fingerprintOf(payee, amount);
    const left = this.open.get(wanted) ?? 0;
    if (left > 0) this.open.set(wanted, left - 1);
    return left > 0;
  }
}
