/** The calendar day in Germany, as `2026-03-01`. Swedish dates are ISO dates. */
export const dayInBerlin = (time: Date): string =>
  time.toLocaleDateString('sv-SE', { timeZone: 'Europe/Berlin' });
