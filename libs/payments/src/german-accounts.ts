import { splitGermanIban } from 'ibanwerk/accounts';
import { InputError, type Problem } from 'ibanwerk/files';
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
  'bad-zip',
  'encoding',
  'limit',
  'unreadable',
]);

/** DTAUS adds up its account numbers and BLZ. If these sums are wrong, one of the numbers has changed. */
const ACCOUNT_SUMS = /^E[67]$/;

const isDamage = ({ code, field }: Problem): boolean => DAMAGE.has(code) || ACCOUNT_SUMS.test(field ?? '');

/**
 * The German accounts of a file, in batches: the counterparty of each payment, each listed account, and an owner
 * whenever it is another than the last. Throws an InputError where damage may have touched the accounts;
 * any other problem goes to `onProblem`.
 */
export async function* germanAccounts(
  file: PaymentFile,
  onProblem?: (found: Problem) => void,
): AsyncGenerator<GermanAccount[]> {
  let lastOwner = '';
  for await (const items of file.read()) {
    const accounts: GermanAccount[] = [];
    for (const item of items) {
      if (item.type === 'problem') {
        const { problem } = item;
        if (isDamage(problem)) throw new InputError(file.name, problem.code, problem.message, problem);
        onProblem?.(problem);
      }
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
