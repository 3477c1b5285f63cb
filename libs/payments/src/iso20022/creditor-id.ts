import { composeIban, isSepaCountry } from 'ibanwerk/accounts';

const SHAPE = /^([A-Z]{2})(\d\d)[A-Z\d+?/:().,'-]{3}([A-Z\d+?/:().,'-]{1,28})$/;
const LENGTHS: Record<string, number> = { DE: 18, FR: 13 };

/** Why this is no SEPA creditor identifier, or null. Its check digits are an IBAN's, less the business code. */
export function creditorIdFault(id: string): string | null {
  const [, country = '', checkDigits, national = ''] = SHAPE.exec(id.toUpperCase()) ?? [];
  const fault = (cause: string): string => `"${id}" is not a valid creditor ID: ${cause}`;
  if (!checkDigits) return fault('it takes a country, two check digits, a business code and a number');
  if (!isSepaCountry(country)) return fault(`${country} is not a SEPA country`);
  const length = LENGTHS[country] ?? id.length;
  if (id.length !== length) return fault(`one of ${country} has ${length} characters`);
  const computed = composeIban(country, national.replace(/[^A-Z\d]/g, '')).slice(2, 4);
  return checkDigits === computed ? null : fault('the check digits do not fit the rest');
}
