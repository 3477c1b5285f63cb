import { ibanFault, normalizeIban, parseAccount, parseBlz } from 'ibanwerk/accounts';
import { formatProblem, openTable, problem, withinMemory } from 'ibanwerk/files';
import type { Limits, Problem, Source, TableChoice, TableReading } from 'ibanwerk/files';
import { isSepaReference } from '../iso20022/scheme.js';
import type { Account, Mandate, Payment } from '../model.js';
import { Obstacle } from './types.js';
import { readWrittenDate } from './written-date.js';

const COLUMNS = {
  id: [
    'Mandatsreferenz',
    'Mandat',
    'Mandats-ID',
    'Mandatsnummer',
    'MndtId',
    'MREF',
    'Mandate',
    'Mandate ID',
    'Mandate reference',
    'RUM',
  ],
  signedOn: [
    'Mandatsdatum',
    'Unterschriftsdatum',
    'Datum der Unterschrift',
    'Unterschrieben am',
    'Datum',
    'DtOfSgntr',
    'Date',
    'Mandate date',
    'Signed',
    'Signed on',
    'Signature date',
    'Date of signature',
    'Date de signature',
  ],
  iban: ['IBAN'],
  blz: ['BLZ', 'Bankleitzahl', 'Bank code'],
  account: ['Kontonummer', 'Konto', 'Konto-Nr.', 'Kto', 'Account', 'Account number'],
  customer: ['Kundennummer', 'Kunden-Nr.', 'Mitgliedsnummer', 'Customer', 'Customer number'],
  sequence: ['Sequenz', 'Sequenztyp', 'SeqTp', 'Sequence', 'Sequence type'],
  scheme: ['Lastschriftart', 'Verfahren', 'Mandatsart', 'LclInstrm', 'Scheme'],
} as const;
type Column = keyof typeof COLUMNS;
type Cells = (column: Column) => string;

const WORDS = {
  sequence: {
    FRST: /^(frst|erst(malig|lastschrift)?|first)$/i,
    RCUR: /^(rcur|folge(lastschrift)?|wiederkehrend|recurr(ing|ent))$/i,
    OOFF: /^(ooff|einmal(ig|lastschrift)?|one[ -]?off)$/i,
    FNAL: /^(fnal|letzt(e|malig)|final)$/i,
  },
  scheme: { CORE: /^(core|cor1|basis(lastschrift)?)$/i, B2B: /^(b2b|firmen(lastschrift)?)$/i },
} as const;

interface Entry {
  readonly line: number;
  readonly iban: string;
  readonly customer: string;
  readonly mandate: Mandate;
  readonly fault?: Problem;
}

/** DTAUS fills a customer number with zeros, and a spreadsheet drops them. */
const withoutZeros = (text: string = ''): string => text.replace(/^0+/, '');

function numbersKey({ bankCode = '', number = '' }: Account): string | null {
  const [blz, account] = [parseBlz(bankCode), parseAccount(number)];
  return blz > 0 && account > 0 ? `${blz}/${account}` : null;
}

/** The creditor's mandates, by the debtor's account. A faulty row holds back the debits that it may be meant for. */
export class Mandates {
  private readonly byAccount = new Map<string, Entry[]>();

  private constructor(
    private readonly file: string,
    readonly reading: TableReading,
  ) {}

  static async load(
    source: Source,
    warn: (warning: Problem) => void,
    limits?: Limits,
    choice?: TableChoice,
  ): Promise<Mandates> {
    const required = [
      ['id', 'signedOn', 'iban'],
      ['id', 'signedOn', 'blz', 'account'],
    ] as const;
    const table = await openTable(
      source,
      { what: 'a table of mandates', columns: COLUMNS, required, accountLike: true },
      limits,
      choice,
    );
    const mandates = new Mandates(source.name, table.reading);
    // The warnings are listed among those of the payment file, so they name their own.
    const tell = (code: string, found: Problem): void =>
      warn(problem('warning', code, formatProblem(source.name, found)));
    for (const warning of table.warnings) tell(warning.code, warning);
    for await (const rows of withinMemory(source.name, table.rows())) {
      for (const row of rows) {
        const fault = mandates.add((column) => table.value(row, column), row.line, row.fault);
        if (fault) tell('bad-mandate', fault);
      }
    }
    return mandates;
  }

  /** The one mandate of a debit whose account has its IBAN. Throws an Obstacle if there is none, or a choice. */
  find({ counterparty: { account }, reference, mandate: given }: Payment): Mandate {
    const iban = account.iban ?? '';
    const inIban = iban.startsWith('DE') ? { bankCode: iban.slice(4, 12), number: iban.slice(12) } : {};
    const keys = [iban, numbersKey(account), numbersKey(inIban)];
    const ofAccount = [...new Set(keys.flatMap((key) => this.byAccount.get(key ?? '') ?? []))];
    const [entry, ...others] = given?.id
      ? withId(ofAccount, given.id)
      : ofCustomer(ofAccount, withoutZeros(reference));
    if (!entry) {
      const which = given?.id ? ` ${given.id}` : ofAccount.length > 0 ? ' with this customer number' : '';
      throw new Obstacle('no-mandate', 'mandate', `${this.file} has no mandate${which} for the account`);
    }
    const fault = [entry, ...others].find((candidate) => candidate.fault)?.fault;
    if (fault) throw new Obstacle('bad-mandate', 'mandate', formatProblem(this.file, fault));
    const rival = others.find(({ mandate }) => JSON.stringify(mandate) !== JSON.stringify(entry.mandate));
    if (rival)
      throw new Obstacle(
        'ambiguous-mandate',
        'mandate',
        `lines ${entry.line} and ${rival.line} of ${this.file} both fit; tell them apart by a column Kundennummer`,
      );
    if (entry.iban && entry.iban !== iban)
      throw new Obstacle(
        'account-conflict',
        'mandate',
        `line ${entry.line} of ${this.file} has the IBAN ${entry.iban}, but the account gives ${iban}`,
      );
    return entry.mandate;
  }

  private add(cells: Cells, line: number, rowFault?: Problem): Problem | undefined {
    let fault = rowFault;
    const refuse = (column: Column, message: string): undefined => {
      fault ??= problem('error', 'bad-mandate', message, { line, field: COLUMNS[column][0] });
    };
    const iban = normalizeIban(cells('iban'));
    const numbers = numbersKey({ bankCode: cells('blz'), number: cells('account') });
    const wrongIban = iban && ibanFault(iban);
    if (wrongIban) refuse('iban', wrongIban.en);
    if (!iban && !numbers)
      refuse(
        'account',
        `there is no IBAN, and "${cells('blz')}" and "${cells('account')}" are not a BLZ and an account number in plain digits`,
      );
    const mandate = mandateOf(cells, refuse);
    const entry = { line, iban, customer: withoutZeros(cells('customer')), mandate, fault };
    for (const key of [iban, numbers]) {
      const entries = key ? this.byAccount.get(key) : undefined;
      if (entries) entries.push(entry);
      else if (key) this.byAccount.set(key, [entry]);
    }
    return fault;
  }
}

/** Banks compare mandate references without regard to case. */
const withId = (entries: Entry[], id: string): Entry[] =>
  entries.filter(({ mandate }) => mandate.id?.toUpperCase() === id.toUpperCase());

function ofCustomer(entries: Entry[], customer: string): Entry[] {
  if (customer === '') return entries;
  const own = entries.filter((entry) => entry.customer === customer);
  return own.length > 0 ? own : entries.filter((entry) => entry.customer === '');
}

function mandateOf(cells: Cells, refuse: (column: Column, message: string) => undefined): Mandate {
  const codeIn = (column: keyof typeof WORDS): string | undefined => {
    const text = cells(column);
    if (text === '') return undefined;
    const code = Object.entries(WORDS[column]).find(([, words]) => words.test(text))?.[0];
    return code ?? refuse(column, `"${text}" is not one of ${Object.keys(WORDS[column]).join(', ')}`);
  };
  const id = cells('id');
  if (/^\d[.,]\d+E\+\d+$/i.test(id))
    refuse('id', `a spreadsheet has rounded "${id}"; format the column as text`);
  if (!isSepaReference(id))
    refuse('id', `"${id}" is not a mandate reference: 1 to 35 characters of the SEPA set`);
  const written = readWrittenDate(cells('signedOn'));
  const signedOn = 'date' in written ? written.date : refuse('signedOn', written.fault);
  return { id, signedOn, sequence: codeIn('sequence'), scheme: codeIn('scheme') };
}
