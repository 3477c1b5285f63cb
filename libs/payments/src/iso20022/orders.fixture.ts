import fc from 'fast-check';
import { composeIban } from 'ibanwerk/accounts';
import { Amount, SepaWriter, type Payment, type SepaOrder } from '../index.js';

const text = (longest: number) =>
  fc
    .string({ unit: fc.constantFrom(..."azAZ09 ':?,-(+.)/"), minLength: 1, maxLength: longest, size: 'max' })
    .map((value) => value.trim() || 'x');
const reference = fc.stringMatching(/^[A-Za-z\d]([A-Z\d :?,(+.)'-]{0,33}[A-Z\d])?$/);
const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined });

const account = fc.record({
  iban: fc.oneof(
    fc.stringMatching(/^\d{18}$/).map((bban) => composeIban('DE', bban)),
    fc.stringMatching(/^\d{10}[A-Z\d]{11}\d\d$/).map((bban) => composeIban('FR', bban)),
  ),
  bic: fc.constantFrom(undefined, 'MUSTDEB0XXX'),
});
const party = fc.record({ name: text(70), account, ultimateName: maybe(text(70)) });

const mandate = (scheme: string) =>
  fc.record({
    id: reference,
    signedOn: fc.constantFrom('2009-11-01', '2024-02-29'),
    creditorId: fc.constantFrom('DE98ZZZ09999999999', 'FR53ZZZ999999'),
    sequence: fc.constantFrom('FRST', 'RCUR', 'OOFF', 'FNAL'),
    scheme: fc.constant(scheme),
  });

/** Payments that fit into one SEPA message, from few owners so that some share a group. */
export const sepaPayments = (kind: SepaOrder['kind']): fc.Arbitrary<Payment[]> =>
  fc.tuple(party, party, fc.constantFrom('CORE', 'B2B')).chain(([one, other, scheme]) =>
    fc.array(
      fc.record({
        type: fc.constant('payment' as const),
        line: fc.constant(1),
        kind: fc.constant(kind),
        amount: fc.bigInt(1n, 99_999_999_999n).map((cents) => new Amount(cents)),
        currency: fc.constant('EUR'),
        owner: fc.constantFrom(one, other),
        counterparty: party,
        date: fc.constantFrom('2026-03-05', '2026-03-06'),
        purpose: fc.oneof(fc.constant(''), text(140)),
        purposeCode: fc.constantFrom(undefined, 'SALA'),
        reference,
        id: maybe(reference),
        mandate: kind === 'debit' ? mandate(scheme) : fc.constant(undefined),
      }),
      { minLength: 1 },
    ),
  );

export const sepaWriter = (kind: SepaOrder['kind']) =>
  new SepaWriter({ kind, messageId: 'MSG', createdAt: new Date('2026-03-02T09:00:00Z') });

export const bytesOf = (writer: SepaWriter) =>
  Buffer.concat([...writer.chunks()].map((chunk) => Buffer.from(chunk)));
