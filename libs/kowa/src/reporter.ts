import { idNrCheckDigit } from './idnr.js';

export const REPORTER_KINDS = ['bank', 'familienkasse'] as const;
export type ReporterKind = (typeof REPORTER_KINDS)[number];

/** Handbook, table 5. */
export interface Address {
  readonly street?: string;
  /** Digits only. */
  readonly houseNumber?: string;
  /** The `a` of 43a, the `-45` of 43-45. */
  readonly houseNumberSuffix?: string;
  readonly postcode?: string;
  readonly city: string;
  /** Abroad only. */
  readonly addition?: string;
  /** ISO 3166. Any other than DE makes it an AuslandsAdresse. */
  readonly country: string;
}

/** A Melder or a Dienstleister (table 4). */
export interface Party {
  readonly name: string;
  readonly zulassungsnummer: string;
  readonly email: string;
  readonly phone: string;
  readonly address: Address;
}

/** A Melder. */
export interface Reporter extends Party {
  readonly id: string;
  readonly kind: ReporterKind;
}

/**
 * The handbook allows any eleven letters and digits (table 4). That they are digits, the last a check digit, is only
 * inferred from its samples, so this never refuses.
 */
export function zulassungsnummerWarning({ name, zulassungsnummer }: Party): string | null {
  if (/^\d+$/.test(zulassungsnummer) && idNrCheckDigit(zulassungsnummer) === Number(zulassungsnummer[10]))
    return null;
  const doubt = /\D/.test(zulassungsnummer) ? 'has letters' : 'does not end in the expected check digit';
  return `The Zulassungsnummer of ${name} ${doubt}. Compare it with the BZSt's letter.`;
}
