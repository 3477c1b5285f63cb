import { Converter } from '../converter/converter.js';
import { createDirectory, type Bank, type Knowledge } from './directory.js';

/** An invented bank whose accounts have no check digit, under the standard rule. */
export const bank = (blz: number, fields: Partial<Bank> = {}): Bank => ({
  blz,
  name: 'Musterbank',
  town: 'Köln',
  bic: 'MUSTDEK0XXX',
  method: '09',
  rule: '000000',
  deleted: false,
  deletionAnnounced: false,
  successor: null,
  ...fields,
});

export const directoryOf = (banks: Bank[], knowledge: Knowledge = 'extended') =>
  createDirectory(
    { knowledge, name: 'test', validFrom: null, validUntil: null },
    knowledge === 'extended' ? banks : banks.map((each) => ({ ...each, rule: null })),
  );

export const converterFor = (...banks: Bank[]) => new Converter(directoryOf(banks));

/** By the book, with BigInt. */
export function germanIban(blz: number | string, account: number | string) {
  const bban = `${blz}${String(account).padStart(10, '0')}`;
  return `DE${String(98n - (BigInt(`${bban}131400`) % 97n)).padStart(2, '0')}${bban}`;
}
