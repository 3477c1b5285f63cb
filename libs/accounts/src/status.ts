import type { Text } from './text.js';

export interface Status extends Text {
  /** `converted` needs nothing more, `review` has an IBAN that someone should look at, `refused` has none. */
  readonly kind: 'converted' | 'review' | 'refused';
}

/** Field 10 of IBANRUECK (Deutsche Kreditwirtschaft, 22 April 2013). */
export const STATUS = {
  '00': {
    kind: 'converted',
    de: 'Umgestellt, oder keine Umstellung nötig.',
    en: 'Converted, or nothing had to change.',
  },
  '01': {
    kind: 'converted',
    de: 'Umgestellt; die IBAN enthält eine andere Kontonummer, etwa bei einem Spendenkonto.',
    en: 'Converted; the IBAN holds another account number, as for a donation account.',
  },
  '10': { kind: 'refused', de: 'Diese Bankleitzahl gibt es nicht.', en: 'There is no such BLZ.' },
  '11': {
    kind: 'refused',
    de: 'Die Kontonummer ist fehlerhaft: Form oder Prüfziffer stimmen nicht.',
    en: 'The account number is wrong in its shape or its check digit.',
  },
  '12': {
    kind: 'refused',
    de: 'Die Bank erlaubt nicht, diese IBAN zu berechnen.',
    en: 'The bank does not allow this IBAN to be computed.',
  },
  '13': {
    kind: 'converted',
    de: 'Umgestellt auf die Nachfolgerin einer Bankleitzahl, deren Löschung angekündigt ist.',
    en: 'Converted to the successor of a BLZ that is due to be deleted.',
  },
  '14': {
    kind: 'review',
    de: 'Umgestellt, doch die Bankleitzahl soll gelöscht werden und hat keine Nachfolgerin.',
    en: 'Converted, but the BLZ is due to be deleted and has no successor.',
  },
  '15': {
    kind: 'converted',
    de: 'Umgestellt; die IBAN enthält eine andere Bankleitzahl.',
    en: 'Converted; the IBAN holds another BLZ.',
  },
  '16': {
    kind: 'refused',
    de: 'Die Bankleitzahl ist gelöscht und ergibt keine IBAN mehr.',
    en: 'The BLZ has been deleted and no longer gives an IBAN.',
  },
  '23': {
    kind: 'review',
    de: 'Umgestellt, doch zur Bankleitzahl ist kein BIC bekannt.',
    en: 'Converted, but no BIC is known for the BLZ.',
  },
  '40': {
    kind: 'refused',
    de: 'Nicht umgestellt: Das Konto wird bei einem anderen Institut geführt.',
    en: 'Not converted: the account is held at another institution.',
  },
  '49': {
    kind: 'review',
    de: 'Nach Erfahrungswerten umgestellt: wahrscheinlich richtig, aber ohne Gewähr. Bitte prüfen.',
    en: 'Converted by inference: probably right, but not guaranteed. Please check.',
  },
  '50': {
    kind: 'refused',
    de: 'Hier lässt sich keine IBAN berechnen. Bitte bei der Bank des Kontos erfragen.',
    en: 'No IBAN can be computed here. Please ask the bank that holds the account.',
  },
  '51': {
    kind: 'review',
    de: 'Die IBAN ist verwendbar, aber nicht die einzig mögliche. Bitte vom Kontoinhaber bestätigen lassen.',
    en: 'The IBAN is usable, but not the only possible one. Please have the account holder confirm it.',
  },
} as const satisfies Record<string, Status>;

export type StatusCode = keyof typeof STATUS;

/** In ascending order, which an object does not keep for keys such as `10` and `01`. */
export const STATUS_CODES: readonly StatusCode[] = (Object.keys(STATUS) as StatusCode[]).sort();

export function isStatusCode(text: string): text is StatusCode {
  return Object.hasOwn(STATUS, text);
}
