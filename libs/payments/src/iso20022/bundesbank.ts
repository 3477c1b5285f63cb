/** Deutsche Bundesbank, "Technische Spezifikation SDD/Kontoinhaber ohne BLZ", version 2.3, section 2.2. */
import { dayInBerlin, type Problem } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import { daysBetween, parseDate } from '../dates.js';
import type { Batch, IsoDate } from '../model.js';
import { checkNotInBoth, type Rules } from './rules.js';
import { AS_SOON_AS_POSSIBLE, MOST_GROUPS, MOST_PAYMENTS, NOT_SEPA } from './scheme.js';
import { plusTargetDays } from './target-days.js';
import type { Values } from './values.js';

/** An error carries the code with which the Bundesbank would reject (section 2.3.1). */
const Code = {
  charactersOrCount: 'bundesbank-ag02',
  duplicate: 'bundesbank-am05',
  sum: 'bundesbank-am10',
  account: 'bundesbank-ac01',
  date: 'bundesbank-dt01',
  format: 'bundesbank-ff01',
  scheme: 'bundesbank-ff05',
  mandate: 'bundesbank-md02',
  bic: 'bundesbank-rc01',
} as const;

/** Section 2.4.1: the code for an error in each element. Any other error is one of the format. */
const CODES_BY_FIELD: readonly (readonly [field: RegExp, code: (typeof Code)[keyof typeof Code]])[] = [
  [/^GrpHdr\/CtrlSum/, Code.sum],
  [/CdtrSchmeId|MndtRltdInf/, Code.mandate],
  [/\/(CdtrAcct|CdtrAgt|DbtrAcct)\b/, Code.account],
  [/\/DbtrAgt\b/, Code.bic],
  [/\/ReqdColltnDt/, Code.date],
  [/\/LclInstrm/, Code.scheme],
];

function restate(found: Problem): Problem {
  const { severity, code, field, message } = found;
  if (severity !== 'error' || code.startsWith('bundesbank-')) return found;
  if (code === 'wrong-total' && field?.startsWith('PmtInf/'))
    return {
      ...found,
      severity: 'warning',
      message: `${message}; the Bundesbank does not check a group's totals`,
    };
  return { ...found, code: CODES_BY_FIELD.find(([path]) => path.test(field ?? ''))?.[1] ?? Code.format };
}

const BUNDESBANK_BIC = /^MARKDEF/;
const MOST_DAYS_AHEAD = 15;

/** Table 4: TARGET days from submission to the due date, in the first window. */
function leadDays({ Instrument, Sequence = '' }: Batch['details']): number {
  if (Instrument === 'B2B') return 1;
  return ['FRST', 'OOFF'].includes(Sequence) ? 5 : 2;
}

/** The first window closes at 8.30, so many milliseconds before the day ends. */
const AFTER_FIRST_WINDOW = 15.5 * 3_600_000 - 1;

/** The first day whose first window a file can reach. Table 5, for the second window, comes to the same. */
function firstWindowDay(createdAt: string, createdOn: IsoDate): IsoDate {
  const hasZone = /T.*[Z+-]/.test(createdAt);
  // A time without a zone is German time.
  const shifted = new Date(Date.parse(hasZone ? createdAt : `${createdAt}Z`) + AFTER_FIRST_WINDOW);
  if (Number.isNaN(shifted.getTime())) return createdOn;
  return (
    parseDate(hasZone ? dayInBerlin(shifted) : shifted.toISOString().slice(0, 10), 'YYYY-MM-DD') ?? createdOn
  );
}

const bicOf = (agent: Values): Values => agent.at('FinInstnId/BIC', 'FinInstnId/BICFI');

function checkCharacters(block: Values, severity: 'error' | 'warning', paths: readonly string[]): void {
  for (const value of paths.map((path) => block.at(path))) {
    const character = NOT_SEPA.exec(value.text ?? '')?.[0];
    if (character)
      value[severity](
        severity === 'error' ? Code.charactersOrCount : 'character',
        `"${character}" is not in the SEPA character set`,
      );
  }
}

/** The time of submission is not in the file. It cannot be before the time of creation, but may be after it. */
function checkDueDate(date: Values, { createdOn, executionDate, details }: Batch, createdAt: string): void {
  if (!createdOn || !executionDate || executionDate === AS_SOON_AS_POSSIBLE) return;
  const days = leadDays(details);
  const submittedOn = plusTargetDays(firstWindowDay(createdAt, createdOn), 0);
  const earliest = plusTargetDays(submittedOn, days);
  if (plusTargetDays(executionDate, 0) < earliest)
    date.error(
      Code.date,
      `the first window (until 8.30) that the file can reach is on ${submittedOn}; with a lead time of ${days} in TARGET days, the debit cannot be due before ${earliest}`,
    );
  else if (daysBetween(createdOn, executionDate) > MOST_DAYS_AHEAD)
    date.warning(Code.date, `submit the file no more than ${MOST_DAYS_AHEAD} days before ${executionDate}`);
}

export class BundesbankRules implements Rules {
  readonly restate = restate;
  private readonly groupKeys = new Set<string>();
  private groups = 0;
  private scheme: string | undefined;
  private createdAt = '';

  header(header: Values): void {
    this.createdAt = header.at('CreDtTm').text ?? '';
    const name = header.at('InitgPty/Nm');
    if (!name.text)
      name.warning(
        'missing',
        'without this name the Bundesbank cannot detect a file that is submitted twice',
      );
  }

  group(group: Values, batch: Batch): void {
    if (++this.groups === MOST_GROUPS + 1)
      group.error(Code.charactersOrCount, `a file holds at most ${MOST_GROUPS} groups`);
    checkCharacters(group, 'error', ['Cdtr/Nm', 'UltmtCdtr/Nm']);
    // The checks of IBANs, mandates and the creditor ID go by this.
    const level = group.at('PmtTpInf/SvcLvl/Cd');
    if (level.text !== 'SEPA') level.error(Code.format, "the group's service level must be SEPA");
    this.checkScheme(group.at('PmtTpInf/LclInstrm/Cd'));
    if (!group.has('PmtTpInf/SeqTp'))
      group.at('PmtTpInf/SeqTp').error(Code.format, 'the sequence type must be in the group');
    this.checkDuplicate(group, batch);
    const bic = bicOf(group.at('CdtrAgt'));
    if (!BUNDESBANK_BIC.test(bic.text ?? ''))
      bic.error(Code.account, "the BIC must be that of the Bundesbank's branch that holds the account");
    checkDueDate(group.at('ReqdColltnDt'), batch, this.createdAt);
    const booking = group.at('BtchBookg');
    if (booking.text === 'false') booking.warning('ignored', 'the Bundesbank books each group as a whole');
  }

  transaction(transaction: Values, group: Values): void {
    checkCharacters(transaction, 'error', ['Dbtr/Nm', 'UltmtDbtr/Nm', 'UltmtCdtr/Nm']);
    checkCharacters(transaction, 'warning', ['RmtInf/Ustrd']);
    checkNotInBoth(transaction.at('UltmtCdtr'), group.at('UltmtCdtr'), Code.format);
    checkNotInBoth(transaction.at('DrctDbtTx/CdtrSchmeId'), group.at('CdtrSchmeId'), Code.mandate);
    const bic = bicOf(transaction.at('DbtrAgt'));
    if (!bic.text) bic.error(Code.bic, "the BIC of the debtor's bank is missing");
  }

  end(header: Values, count: number): void {
    if (count > MOST_PAYMENTS)
      header.at('NbOfTxs').error(Code.charactersOrCount, `a file holds at most ${MOST_PAYMENTS} debits`);
  }

  ignoresSum(text: string): boolean {
    return (Amount.parse(text)?.units ?? 1n) <= 0n;
  }

  private checkScheme(scheme: Values): void {
    if (scheme.text !== 'CORE' && scheme.text !== 'B2B')
      return scheme.error(Code.scheme, 'the group must be CORE or B2B');
    if (scheme.text !== (this.scheme ??= scheme.text))
      scheme.error(Code.scheme, 'CORE and B2B debits cannot share a file');
  }

  private checkDuplicate(group: Values, { reference, owner, executionDate }: Batch): void {
    const key = [
      reference,
      group.at('UltmtCdtr/Id/OrgId/Othr/Id').text ?? owner?.account.iban,
      executionDate,
    ].join('\n');
    if (this.groupKeys.has(key))
      group.at('PmtInfId').error(Code.duplicate, 'an earlier group has the same ID, account and due date');
    if (this.groups <= MOST_GROUPS) this.groupKeys.add(key);
  }
}
