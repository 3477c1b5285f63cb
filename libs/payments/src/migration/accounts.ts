import { STATUS, normalizeBic, splitGermanIban, type Conversion, type StatusCode } from 'ibanwerk/accounts';
import { ACCOUNT_CONFLICT, correctedBic, isAccountConflict } from '../account-checks.js';
import { ribToIban } from '../cfonb/rib.js';
import { countryFault } from '../iso20022/scheme.js';
import { accountLabel, type Account } from '../model.js';
import { Obstacle, type Change, type MigrationOptions } from './types.js';

export interface Side {
  /** `owner account` or `account`, for the lists. */
  readonly field: string;
  readonly account: Account;
  /** The branch's name and town, where the file gives them. */
  readonly domiciliation?: string;
}

type Knowledge = Pick<MigrationOptions, 'converter' | 'monaco'>;

/** With any other code the account may well exist. */
const NO_SUCH_ACCOUNT: readonly StatusCode[] = ['10', '11', '16'];

const IN_MONACO = /\b(MONACO|MONTE[ -]?CARLO|FONTVIEILLE|CONDAMINE)\b/i;

const isCertain = ({ code }: Conversion): boolean => STATUS[code].kind === 'converted';

const refusal = ({ field }: Side, { code, reason }: Conversion): Obstacle =>
  new Obstacle(`account-${code}`, field, `code ${code}: ${reason.en}`);

function convertedNumbers(
  { country, bankCode, number }: Account,
  { converter }: Knowledge,
): Conversion | null {
  return country === 'DE' && bankCode && number ? converter.convert(bankCode, number) : null;
}

/** The account with an IBAN that is certain. Throws an Obstacle otherwise. */
export function withIban(side: Side, knowledge: Knowledge, changes: Change[]): Account {
  const { account, field } = side;
  if (!account.iban && account.country === 'FR') {
    const iban = frenchIban(side, knowledge);
    const reason = `the file gives no RIB key and no country; the key was computed, and ${iban.slice(0, 2)} assumed`;
    changes.push({ field, before: accountLabel(account), after: iban, reason });
    return { iban };
  }
  const conversion = account.iban
    ? verified(side, account.iban, knowledge)
    : convertedNumbers(account, knowledge);
  if (account.iban && !(conversion && isCertain(conversion))) return withOwnBic(side, knowledge, changes);
  if (!conversion)
    throw new Obstacle('no-iban', field, 'the account has neither an IBAN nor a BLZ and a number');
  if (!conversion.iban || !isCertain(conversion)) throw refusal(side, conversion);
  const { iban, bic, code, reason } = conversion;
  if (iban === account.iban) return withOwnBic(side, knowledge, changes);
  if (code !== '00') changes.push({ field, before: accountLabel(account), after: iban, reason: reason.en });
  if (account.bic && normalizeBic(account.bic) !== bic)
    changes.push({
      field: `${field} BIC`,
      before: account.bic,
      after: bic ?? '',
      reason: 'the bank directory',
    });
  return { ...account, iban, bic: bic ?? undefined };
}

/** The account with the directory's BIC, if the file gives another beside the IBAN. */
function withOwnBic({ account, field }: Side, { converter }: Knowledge, changes: Change[]): Account {
  const bic = correctedBic(account, converter);
  if (!bic) return account;
  changes.push({
    field: `${field} BIC`,
    before: account.bic ?? '',
    after: bic,
    reason: 'the bank directory',
  });
  return { ...account, bic };
}

/** An IBAN that the file gives is not ours to infer, so code 49 does not hold it back. Null for a foreign one. */
function verified(side: Side, iban: string, knowledge: Knowledge): Conversion | null {
  const fault = countryFault(iban);
  if (fault) throw new Obstacle(fault.code, side.field, fault.message);
  const verdict = iban.startsWith('DE') ? knowledge.converter.verify(iban) : null;
  if (verdict && (!verdict.iban || verdict.code === '51')) throw refusal(side, verdict);
  if (isAccountConflict(side.account, knowledge.converter))
    throw new Obstacle('account-conflict', side.field, ACCOUNT_CONFLICT);
  return verdict;
}

function frenchIban({ field, account, domiciliation = '' }: Side, { monaco = [] }: Knowledge): string {
  const branch = `${account.bankCode}/${account.branchCode}`;
  const inMonaco = monaco.some((entry) => entry === account.bankCode || entry === branch);
  const iban = ribToIban(account, inMonaco ? 'MC' : 'FR');
  if (!iban)
    throw new Obstacle(
      'bad-rib',
      field,
      'a RIB has 5 digits for the bank, 5 for the branch and 11 characters for the account',
    );
  if (!inMonaco && IN_MONACO.test(domiciliation))
    throw new Obstacle(
      'monaco',
      field,
      `"${domiciliation}" may be in Monaco, whose IBANs start with MC; if so, name ${branch} as a branch in Monaco`,
    );
  return iban;
}

/** The account with a BLZ and a number, for DTAUS. Throws an Obstacle if it has none, or cannot exist. */
export function withGermanNumbers(side: Side, knowledge: Knowledge): Account {
  const { account, field } = side;
  if (account.iban) verified(side, account.iban, knowledge);
  const conversion = convertedNumbers(account, knowledge);
  if (conversion && NO_SUCH_ACCOUNT.includes(conversion.code)) throw refusal(side, conversion);
  if (conversion) return account;
  const parts = splitGermanIban(account.iban ?? '');
  if (!parts) throw new Obstacle('not-german', field, 'DTAUS holds German accounts only');
  return { country: 'DE', bankCode: parts.blz, number: parts.account };
}
