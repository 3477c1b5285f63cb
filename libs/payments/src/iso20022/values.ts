/** Reads the values that all ISO 20022 messages share, and reports what is wrong with them. */
import type { Place, XmlElement } from 'ibanwerk/files';
import { checkBic, checkGermanAccount, checkIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import { parseDate } from '../dates.js';
import type { Account, IsoDate, Mandate, Party } from '../model.js';
import { creditorIdFault } from './creditor-id.js';
import type { Fault } from './scheme.js';

/** A problem's `field` is the path from the nearest of these. */
const BLOCKS =
  /^(GrpHdr|PmtInf|CdtTrfTxInf|DrctDbtTxInf|OrgnlGrpInfAndSts|OrgnlPmtInfAndSts|TxInfAndSts|Ntfctn|Rpt|Stmt|Ntry|TxDtls)$/;

/** The paths that were asked for, taken apart. They are constants of the readers, so they are few. */
const PATHS = new Map<string, string[]>();

export const MISSING: Fault = { code: 'missing', message: 'the element is missing or empty' };

export function lengthFault(text: string, longest: number): Fault | null {
  const length = text.length > longest ? [...text].length : 0;
  if (length <= longest) return null;
  return { code: 'too-long', message: `the text has ${length} characters; ${longest} are allowed` };
}

export function valueFault(text: string, allowed: readonly string[]): Fault | null {
  if (allowed.includes(text)) return null;
  return { code: 'bad-value', message: `the value must be ${allowed.join(' or ')}, not "${text}"` };
}

/** The first element on a path such as `Cdtr/Nm`. Every value of every payment is found this way. */
function descend(from: XmlElement | undefined, path: string): XmlElement | undefined {
  let names = PATHS.get(path);
  if (!names) PATHS.set(path, (names = path.split('/')));
  let at = from;
  for (const name of names) at = at?.children.find((child) => child.name === name);
  return at;
}

/** An element that may be missing, reached by paths such as `Cdtr/Nm`. */
export class Values {
  constructor(
    readonly out: Collector,
    readonly element: XmlElement | undefined,
    /** For a missing element: the nearest one that is there, and the path from it. */
    private readonly anchor: XmlElement | undefined = element,
    private readonly missingPath: string = '',
  ) {}

  /** The first of these paths that is there. */
  at(path: string, ...others: string[]): Values {
    const found = descend(this.element, path);
    if (found) return new Values(this.out, found);
    const other = others.find((candidate) => this.has(candidate));
    return other
      ? this.at(other)
      : new Values(this.out, undefined, this.anchor, `${this.missingPath}/${path}`);
  }

  has(path: string): boolean {
    return descend(this.element, path) !== undefined;
  }

  all(name: string): Values[] {
    return this.element?.all(name).map((child) => new Values(this.out, child)) ?? [];
  }

  get parent(): Values {
    return new Values(this.out, this.element?.parent ?? undefined);
  }

  /** Undefined if the element is missing or empty. */
  get text(): string | undefined {
    const text = this.element?.text.trim();
    return text === '' ? undefined : text;
  }

  get place(): Place {
    const names: string[] = [];
    for (let at = this.anchor; at; at = BLOCKS.test(at.name) ? undefined : (at.parent ?? undefined))
      names.unshift(at.name);
    return { line: this.anchor?.line, field: names.join('/') + this.missingPath };
  }

  error(code: string, message: string): undefined {
    this.out.error(code, message, this.place);
  }

  warning(code: string, message: string): undefined {
    this.out.warning(code, message, this.place);
  }

  /** Reports a broken rule, if there is one. */
  refuse(fault: Fault | null): void {
    if (fault) this.error(fault.code, fault.message);
  }

  /** Reports an element that is missing or empty. */
  required(): this {
    if (this.text === undefined && !this.element?.children.length) this.refuse(MISSING);
    return this;
  }

  textOf(longest: number): string | undefined {
    const { text } = this;
    if (text) this.refuse(lengthFault(text, longest));
    return text;
  }

  oneOf(allowed: readonly string[]): string | undefined {
    const { text } = this;
    if (text) this.refuse(valueFault(text, allowed));
    return text;
  }

  /** Also of a date with a time, or with a zone. */
  date(): IsoDate | undefined {
    const text = this.element?.children.length ? this.at('Dt', 'DtTm').required().text : this.text;
    if (text === undefined) return undefined;
    const day = /^(.{10})(T\d\d:\d\d:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/.exec(text)?.[1];
    return (
      parseDate(day ?? '', 'YYYY-MM-DD') ?? this.error('bad-date', `"${text}" is not a date (YYYY-MM-DD)`)
    );
  }

  decimal(): Amount | undefined {
    const { text } = this;
    return text === undefined
      ? text
      : (Amount.parse(text) ?? this.error('bad-amount', `"${text}" is not a number such as 1234.56`));
  }

  money(): { amount: Amount | null; currency: string } {
    const amount = this.decimal() ?? null;
    const currency = this.element?.attributes.Ccy ?? '';
    if (amount && amount.units < 0n) this.error('bad-amount', 'an amount has no sign');
    if (amount && !/^[A-Z]{3}$/.test(currency))
      this.error('bad-value', `"${currency}" is not the ISO code of a currency`);
    return { amount, currency };
  }

  count(): bigint | undefined {
    const { text } = this;
    if (text === undefined) return text;
    return /^\d{1,15}$/.test(text) ? BigInt(text) : this.error('not-numeric', `"${text}" is not a number`);
  }

  /** Compares this control figure, if it is there. */
  checkTotal(what: string, computed: Amount | number): void {
    const stated = computed instanceof Amount ? this.decimal() : this.count();
    if (stated !== undefined) this.out.checkTotal(what, stated, computed, this.place);
  }
}

export function readAccount(account: Values, agent: Values): Account {
  const iban = account.at('Id/IBAN');
  if (iban.text) checkIban(account.out, iban.text, iban.place);
  const bic = agent.at('FinInstnId/BICFI', 'FinInstnId/BIC');
  if (bic.text) checkBic(agent.out, bic.text, bic.place);
  const member = agent.at('FinInstnId/ClrSysMmbId');
  const [bankCode, number] = [member.at('MmbId'), account.at('Id/Othr/Id')];
  const isGerman = member.at('ClrSysId/Cd').text === 'DEBLZ';
  if (isGerman && bankCode.text && number.text)
    checkGermanAccount(account.out, [bankCode.text, bankCode.place], [number.text, number.place]);
  return {
    iban: iban.text,
    bic: bic.text,
    country: isGerman ? 'DE' : undefined,
    bankCode: bankCode.text,
    number: number.text,
    currency: account.at('Ccy').text,
  };
}

/** Since 2019, a party of a report stands within `Pty`. */
export const nameOf = (party: Values): string | undefined => party.at('Nm', 'Pty/Nm').text;

function addressOf(address: Values): string[] | undefined {
  if (!address.element) return undefined;
  const joined = (...names: string[]): string =>
    names.flatMap((name) => address.at(name).text ?? []).join(' ');
  const lines = address.all('AdrLine').map(({ text = '' }) => text);
  return [joined('StrtNm', 'BldgNb'), ...lines, joined('PstCd', 'TwnNm'), joined('Ctry')].filter(Boolean);
}

export type Role = 'Dbtr' | 'Cdtr';

export function readParty(block: Values, role: Role, agents: Values = block): Party {
  return {
    name: nameOf(block.at(role)) ?? '',
    address: addressOf(block.at(role).at('PstlAdr', 'Pty/PstlAdr')),
    account: readAccount(block.at(`${role}Acct`), agents.at(`${role}Agt`)),
    ultimateName: nameOf(block.at(`Ultmt${role}`)),
  };
}

/** Undefined if none of them has text. */
export const joinedText = (values: readonly Values[], separator = ' '): string | undefined =>
  values.flatMap(({ text }) => text ?? []).join(separator) || undefined;

export function readPurpose(remittance: Values): string {
  const texts = [
    ...remittance.all('Ustrd'),
    ...remittance.all('Strd').flatMap((part) => [part.at('CdtrRefInf/Ref'), ...part.all('AddtlRmtInf')]),
  ];
  return joinedText(texts) ?? '';
}

export const CREDITOR_ID = 'CdtrSchmeId/Id/PrvtId/Othr/Id';

export function readCreditorId(id: Values, severity: 'error' | 'warning'): string | undefined {
  // Other schemes, such as the Swiss ones, name themselves beside an ID of their own form.
  const isForeign = severity === 'warning' && (id.parent.at('SchmeNm/Prtry').text ?? 'SEPA') !== 'SEPA';
  const fault = id.text && !isForeign && creditorIdFault(id.text);
  if (fault) id[severity]('bad-creditor-id', fault);
  return id.text;
}

export function readMandate(related: Values, type: Values, creditorId: string | undefined): Mandate {
  return {
    id: related.at('MndtId').text,
    signedOn: related.at('DtOfSgntr').date(),
    creditorId,
    scheme: type.at('LclInstrm/Cd').text,
    sequence: type.at('SeqTp').text,
    amended: ['true', '1'].includes(related.at('AmdmntInd').text ?? '') || undefined,
  };
}
