/** The mandate of a debit that goes to SEPA or SUPA: from its own record, the table of mandates and the options. */
import { UsageError } from 'ibanwerk/files';
import type { Mandate, Payment } from '../model.js';
import type { Changes } from './changes.js';
import type { Context } from './context.js';
import { Obstacle } from './types.js';

/** DTAUS, Anhang 1: electronic cash, Maestro and POZ. */
const CARD_PAYMENTS = ['05005', '05006', '05015'];

const CREDITOR_ID = { en: 'a creditor ID', de: 'eine Gläubiger-Identifikationsnummer' };
const MANDATES = { en: 'a table of mandates', de: 'eine Tabelle der Mandate' };

const refusal = (code: string, message: string): Obstacle => new Obstacle(code, 'mandate', message);

export function assertDebitOptions(
  { mandate, line }: Payment,
  { creditorId, mandateTable, to }: Context,
): void {
  const hasMandate = mandate?.id && (to === 'supa' || mandate.signedOn);
  const lacking = [
    ...(creditorId || mandate?.creditorId ? [] : [CREDITOR_ID]),
    ...(mandateTable || hasMandate ? [] : [MANDATES]),
  ];
  if (lacking.length === 0) return;
  throw new UsageError(`The debit in line ${line} needs ${lacking.map(({ en }) => en).join(' and ')}.`, {
    de: `Die Lastschrift in Zeile ${line} braucht ${lacking.map(({ de }) => de).join(' und ')}. Bitte ergänzen und erneut übertragen.`,
  });
}

function agreed(what: string, own: string | undefined, listed: string | undefined): string | undefined {
  if (own && listed && own !== listed)
    throw refusal(
      'mandate-conflict',
      `the debit has the ${what} ${own}, but the table of mandates has ${listed}`,
    );
  return own ?? listed;
}

/** Throws an Obstacle if the mandate is not certain. `payment` has its IBANs already. */
export function mandateFor(payment: Payment, context: Context, changes: Changes): Mandate {
  const { mandateTable, today, to } = context;
  const { textKey = '', mandate: own = {} } = payment;
  if (CARD_PAYMENTS.includes(textKey))
    throw refusal(
      'card-payment',
      `the text key ${textKey} marks a card payment, which is not a SEPA direct debit`,
    );
  const creditorId = context.creditorId ?? own.creditorId;
  if (own.creditorId && own.creditorId.toUpperCase() !== creditorId?.toUpperCase())
    throw refusal('creditor-id', `the debit has the creditor ID ${own.creditorId}, not ${creditorId}`);

  const listed = mandateTable?.find(payment) ?? {};
  const signedOn = agreed('date of signature', own.signedOn, listed.signedOn);
  if (signedOn && signedOn > today)
    throw refusal('bad-mandate', `the mandate's date of signature, ${signedOn}, is in the future`);
  const ownScheme =
    own.scheme === 'COR1'
      ? changes.change('scheme', 'COR1', 'CORE', 'COR1 has become part of CORE')
      : own.scheme;
  const scheme = agreed('scheme', ownScheme, listed.scheme);
  if (textKey.startsWith('04') && !scheme)
    throw refusal(
      'no-scheme',
      'an Abbuchungsauftrag (text key 04) may have become CORE or B2B; say which in a column Lastschriftart',
    );
  // A debit that has the later column comes from a program that knows it.
  if (to === 'supa' && scheme === 'B2B' && !own.scheme)
    throw refusal('unfit', 'SUPA 1.0.1 cannot mark a debit as B2B');

  // The sequence belongs to the single debit, so its own outranks the table's. SUPA needs neither value.
  const assume = (field: string, value: string): string | undefined =>
    to === 'sepa'
      ? changes.assume(field, value, `neither the debit nor the table of mandates gives the ${field}`)
      : undefined;
  return {
    id: own.id ?? listed.id,
    creditorId,
    signedOn,
    scheme: scheme ?? assume('scheme', 'CORE'),
    sequence: own.sequence ?? listed.sequence ?? assume('sequence', 'RCUR'),
  };
}
