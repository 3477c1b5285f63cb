import { splitGermanIban } from 'ibanwerk/accounts';
import { InputError } from 'ibanwerk/files';
import type { PaymentFile } from './format.js';
import type { Account, Item, Party } from './model.js';

export interface GermanAccount {
  /** The line or record of the payment. */
  readonly line: number;
  /** `owner` gave the order, or holds the statement's account. */
  readonly role: 'owner' | 'counterparty';
  readonly name: string;
  /** The payment's own reference or customer number; empty if it has none. */
  readonly reference: string;
  /** As the file gives them, right or wrong; from the IBAN where the file has only that. */
  readonly blz: string;
  readonly account: string;
  readonly iban: string | null;
  readonly bic: string | null;
}

/** After these, accounts are missing or may have slipped out of their fields. */
const DAMAGE = new Set([
  'record-length',
  'stray-data',
  'no-trailer',
  'too-many-cells',
  'bad-quotes',
  'bad-xml',
  'doctype',
  'bad-gzip',
  'encoding',
  'limit',
  'unreadable',
]);

/**
 * The German accounts of a file, in batches: the counterparty of each payment, each listed account, and an owner
 * whenever it is another than the last. Throws an InputError where the file's structure is damaged.
 */
export async function* germanAccounts(file: PaymentFile): AsyncGenerator<GermanAccount[]> {
  let lastOwner = '';
  for await (const items of file.read()) {
    const accounts: GermanAccount[] = [];
    for (const item of items) {
      if (item.type === 'problem' && DAMAGE.has(item.problem.code))
        throw new InputError(file.name, item.problem.code, item.problem.message, item.problem);
      for (const found of accountsOf(item)) {
        if (found.role === 'owner') {
          const owner = `${found.blz}/${found.account}`;
          if (owner === lastOwner) continue;
          lastOwner = owner;
        }
        accounts.push(found);
      }
    }
    if (accounts.length > 0) yield accounts;
  }
}

function accountsOf(item: Item): GermanAccount[] {
  if (item.type === 'account') return entry(item.line, 'counterparty', item.party, item.id);
  if (item.type !== 'payment') return [];
  return [
    ...entry(item.line, 'owner', item.owner),
    ...entry(item.line, 'counterparty', item.counterparty, item.reference ?? item.id),
    ...(item.parts ?? []).flatMap(accountsOf),
  ];
}

function entry(line: number, role: GermanAccount['role'], party: Party, reference = ''): GermanAccount[] {
  const numbers = germanNumbers(party.account);
  const { iban = null, bic = null } = party.account;
  return numbers ? [{ line, role, name: party.name, reference, ...numbers, iban, bic }] : [];
}

function germanNumbers({
  iban,
  country,
  bankCode,
  number,
}: Account): { blz: string; account: string } | null {
  if (country === 'DE' && bankCode !== undefined && number !== undefined)
    return { blz: bankCode, account: number };
  return iban ? splitGermanIban(iban) : null;
}
