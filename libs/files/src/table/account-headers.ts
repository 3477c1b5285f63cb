// Offices name their columns freely: `Bank-Kontonr.`, `BLZ Mitglied`, `EMPF_IBAN`. No list of names is complete, so
// a header is taken apart into the word that says what the column holds, and the words that say whose it is.
import { comparable, plainLetters } from './column-name.js';

export type AccountRole = 'blz' | 'account' | 'iban' | 'bic';

export interface AccountHeader {
  /** Null for account data that is read only if it is chosen: a second account, or one of the bookkeeping. */
  readonly role: AccountRole | null;
  /** Whose account it is, or which: `mitglied`, `neu`. Empty for the plain name. */
  readonly owner: string;
}

/** One word, in which the first group is what precedes the name, as in `Empfängerkonto`. */
const ROLE_WORDS: Record<AccountRole, RegExp> = {
  iban: /^(.*)iban(?:nr|nummer|code)?(?:alt|neu)?$/,
  blz: /^(.*?)(?:blz|bankleitzahl|bankleitz|bankltz|bankschluessel|bankschl|bankcode|sortcode|^bankl)(?:nr)?(?:alt|neu)?$/,
  account: /^(?!skonto)(.*?)(?:konto|kto|account|acct|^bankn)(?:nr|nummer|num|no|number)?(?:alt|neu)?$/,
  bic: /^()(?:bic|swift|swiftbic)(?:code|nr)?(?:alt|neu)?$/,
};
const ROLES = Object.keys(ROLE_WORDS) as AccountRole[];

/** Words that make it a column about the account, and not its number. */
const ABOUT =
  /^(inh|inhaber(in)?|holder|owner|name|art|typ|type|stand|saldo|balance|bez|bezeichnung|status|datum|date|am|seit|geprueft|gueltig|ok|vorhanden|fehlt|waehrung|currency|manager|land|laenge|pruefziffer|pruefung|geaendert|plz|ort|strasse)$/;
const NOT_THE_ACCOUNT =
  /^(sach|gegen|erloes|aufwand|ertrag|debitoren|kreditoren|personen|fibu|buchung|sammel|soll|haben|kosten|ledger|gl$|unter|sub$|ehe(gatt|partner|frau|mann)|vw?l$|zweit|second|weiter|proposed|vorschlag|([2-9]|1\d)$|ii+$)/;
/** These accounts count hours and days. */
const NO_MONEY = /(zeit|urlaubs|stunden|punkte|benutzer)konto/i;
const FILLER =
  /^(bank|giro|gehalts|lastschrift|abbuchungs|einzugs|nr|nummer|no|num|number|code|der|des|die|the|of|fuer|oder|or|bzw|und|alte?[rs]?|old|bisher(ige?s?)?|aktuell(es?)?|pflicht(feld)?|optional|ohne|leerzeichen|max|kontoinhabers?|0?1)?$/;

/** These headers may stand above a BLZ, an account, an IBAN or the name of a bank. */
const VAGUE = /^(?:bank(?:nr|nummer|verbindung|daten|details)?|konto(?:daten|verbindung))(\d*)$/;

/** A creditor identifier, such as DE98ZZZ09999999999, starts like an IBAN. */
export const looksLikeIban = (text: string): boolean =>
  /^(IBAN:?)?[A-Z]{2}\d\d(?!ZZZ)(?=(.*\d){8})[A-Z\d]{11,30}$/i.test(text.replace(/[\s.-]/g, ''));

/** Eight digits, but no date such as 12.03.2013 and no amount such as 123456.78. */
export const looksLikeBlz = (text: string): boolean =>
  /^[1-8](\d{7}|\d\d[.-]\d{3}[.-]\d\d|\d\.\d{3}\.\d{3})$/.test(text.replace(/\s/g, ''));

function wordsOf(header: string): string[] {
  const text = plainLetters(header.replace(/([a-z])([A-Z][a-z]|IBAN|BLZ|BIC)/g, '$1 $2'))
    .replace(/\d+\W*(stell|digit|zeichen)[a-z]*/g, '')
    .replace(/(bank|sort)\W*(leit|code|schluessel)\W*(zahl|z\b)?/g, '$1$2$3 ');
  return text.match(/[a-z]+|\d+/g) ?? [];
}

/** What the header says of a column, helped by its first `values`. Undefined if it has nothing to do with accounts. */
export function accountHeader(header: string, values: readonly string[] = []): AccountHeader | undefined {
  const most = (test: (value: string) => boolean): boolean => 2 * values.filter(test).length > values.length;
  const vague = VAGUE.exec(comparable(header));
  if (vague) {
    if (!values.some((value) => /^\d{4}|\d{6}/.test(value.replaceAll(' ', '')))) return undefined;
    const role = most(looksLikeIban) ? 'iban' : most(looksLikeBlz) ? 'blz' : 'account';
    return { role: Number(vague[1]) > 1 ? null : role, owner: '' };
  }
  const said = named(header);
  const holdsAccounts = (): boolean => most(looksLikeIban) || (header.trim() === '' && most(looksLikeBlz));
  if (!said) return holdsAccounts() ? { role: null, owner: '' } : undefined;
  // "Konto gesperrt" holds yes or no.
  const holdsWords =
    said.owner !== '' && said.role !== 'bic' && values.length > 0 && !/\d/.test(values.join(''));
  return holdsWords ? undefined : said;
}

function named(header: string): AccountHeader | undefined {
  // With a delimiter in it, this is a whole line that was split at another.
  if (header.length > 80 || /[;\t|,]/.test(header.replace(/\(.*\)/, ''))) return undefined;
  if (NO_MONEY.test(header)) return undefined;
  const roles = new Set<AccountRole>();
  const others: string[] = [];
  const all = wordsOf(header);
  for (const [at, word] of all.entries()) {
    const role = ROLES.find((candidate) => ROLE_WORDS[candidate].test(word));
    if (!role && ABOUT.test(word) && !/^de[rs]$/.test(all[at - 1] ?? '')) return undefined;
    if (role) roles.add(role);
    others.push(role ? (ROLE_WORDS[role].exec(word)?.[1] ?? '') : word);
    if (role && word.endsWith('neu')) others.push('neu');
  }
  if (roles.size === 0) return undefined;
  const words = others.filter((word) => !FILLER.test(word));
  const owner = words.map((word) => word.replace(/(e?[nrs]|e)$/, '')).join(' ');
  if (words.some((word) => NOT_THE_ACCOUNT.test(word))) return { role: null, owner };
  // `Kontonummer/IBAN` holds either, `BLZ/Konto` both, and `Konto-IBAN` an IBAN.
  if (roles.has('account') && (roles.has('blz') || /\/|\b(oder|or|bzw)\b/i.test(header)))
    return { role: 'account', owner };
  return { role: ROLES.find((role) => roles.has(role)) ?? null, owner };
}
