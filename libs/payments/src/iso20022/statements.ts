/** camt.052, camt.053 and camt.054: the entries on an account, in a report, a statement or a notification. */
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { filled } from '../details.js';
import type { Format } from '../format.js';
import type { Batch, IsoDate, Party, Payment } from '../model.js';
import { countIn, type Tally } from '../summary.js';
import { checkClosing, readBalances, type Balances } from './balances.js';
import { addChecked, readChecked } from './block-collector.js';
import { Parts, entryOf, readEntry, readTransaction, signed } from './entries.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import { Values, nameOf, readAccount } from './values.js';

interface Kind {
  readonly id: string;
  readonly title: string;
  readonly root: string;
  /** The element that holds one account's entries. */
  readonly group: string;
}

interface Statement {
  readonly block: Values;
  readonly owner: Party;
  readonly balances: Balances;
  /** Both totals are without a sign. */
  readonly credits: Tally;
  readonly debits: Tally;
  /** The signed sum of the booked entries. Null once one of them cannot be added. */
  booked: Amount | null;
}

/** Only a statement must have both balances, and must follow the one before it without a gap. */
const isStatement = ({ element }: Values): boolean => element?.name === 'Stmt';

function readStatement(block: Values, createdOn?: IsoDate): Statement {
  const account = block.at('Acct').required();
  const owner = { name: nameOf(account.at('Ownr')) ?? '', account: readAccount(account, account.at('Svcr')) };
  const balances = readBalances(block);
  const { opening, closing, others } = balances;
  owner.account.currency ??= (opening ?? closing)?.currency;
  const batch: Batch = {
    type: 'batch',
    line: block.element?.line ?? 1,
    kind: 'statement',
    owner,
    reference: block.at('Id').required().text,
    createdOn: block.at('CreDtTm').date() ?? createdOn,
    opening: opening?.balance,
    closing: closing?.balance,
    details: filled({
      'Sequence number': block.at('ElctrncSeqNb').text,
      'Copy or duplicate': block.at('CpyDplctInd').text,
      ...others,
    }),
  };
  if (isStatement(block)) {
    if (!opening || !closing)
      block
        .at('Bal')
        .warning(
          'no-balance',
          `the statement has no booked ${opening ? 'closing' : 'opening'} balance, so missing entries cannot be detected`,
        );
    if (opening) block.out.checkOpening(owner.account, opening.balance, opening.amountAt.place);
    block.out.noteClosing(owner.account, closing?.balance);
  }
  block.out.add(batch);
  const none = (): Tally => ({ count: 0, total: Amount.ZERO });
  return { block, owner, balances, credits: none(), debits: none(), booked: Amount.ZERO };
}

function book(statement: Statement, block: Values, { amount, currency, details }: Payment): void {
  const isDebit = block.at('CdtDbtInd').text === 'DBIT';
  countIn(isDebit ? statement.debits : statement.credits, {
    amount: isDebit ? (amount?.negated() ?? null) : amount,
  });
  // An entry that is pending, or given for information, is in no booked balance.
  if ((details?.Status ?? 'BOOK') !== 'BOOK') return;
  const wanted = statement.balances.opening?.currency ?? currency;
  if (amount && currency !== wanted)
    block.at('Amt').error('other-currency', `the entry is in ${currency}, but the balances are in ${wanted}`);
  statement.booked = amount && currency === wanted ? (statement.booked?.plus(amount) ?? null) : null;
}

function checkSummary({ block, credits, debits }: Statement): void {
  const all = { count: credits.count + debits.count, total: credits.total.plus(debits.total) };
  const summary = block.at('TxsSummry');
  for (const [name, what, { count, total }] of [
    ['TtlNtries', 'entries', all],
    ['TtlCdtNtries', 'credits', credits],
    ['TtlDbtNtries', 'debits', debits],
  ] as const) {
    summary.at(`${name}/NbOfNtries`).checkTotal(`the number of ${what}`, count);
    summary.at(`${name}/Sum`).checkTotal(`the sum of the ${what}`, total);
  }
  const net = summary.at('TtlNtries/TtlNetNtry/Amt', 'TtlNtries/TtlNetNtryAmt');
  const stated = signed(net.decimal() ?? null, net.parent.at('CdtDbtInd').text);
  if (stated)
    block.out.checkTotal('the net amount', stated, credits.total.plus(debits.total.negated()), net.place);
}

function handlers(out: Collector, { id, group }: Kind): Handlers {
  let createdOn: IsoDate | undefined;
  let parts = new Parts();
  const statementOf = oncePerGroup((element) => readStatement(new Values(out, element), createdOn));
  return {
    GrpHdr: (element) => void (createdOn = readGroupHeader(new Values(out, element), id)),
    TxDtls(element) {
      const { owner } = statementOf(entryOf(new Values(out, element)).element?.parent ?? null);
      parts.add(
        readChecked(out, element, (block) => readTransaction(block, owner)),
        element.offset,
      );
    },
    Ntry(element) {
      const statement = statementOf(element.parent);
      const read = (block: Values): Payment => {
        const entry = readEntry(block, statement.owner, parts);
        book(statement, block, entry);
        return entry;
      };
      addChecked(out, readChecked(out, element, read));
      parts = new Parts();
    },
    [group](element) {
      const statement = statementOf(element);
      checkSummary(statement);
      checkClosing(statement.balances, statement.booked);
    },
  };
}

/** The root of the first version ends in V01. */
const formatOf = (kind: Kind): Format =>
  isoFormat({
    id: kind.id,
    title: `ISO 20022 ${kind.id}, ${kind.title}`,
    roots: [kind.root, `${kind.root}V01`],
    handlers: (out) => handlers(out, kind),
  });

export const CAMT_FORMATS: readonly Format[] = [
  { id: 'camt.052', title: 'account report', root: 'BkToCstmrAcctRpt', group: 'Rpt' },
  { id: 'camt.053', title: 'statement of account', root: 'BkToCstmrStmt', group: 'Stmt' },
  { id: 'camt.054', title: 'debit and credit notification', root: 'BkToCstmrDbtCdtNtfctn', group: 'Ntfctn' },
].map(formatOf);
