import type { ReactElement } from 'react';
import { CONVERSION_STATE_NAMES, type ConversionRecord, type ConversionState } from '../api/contract.js';
import { labels, texts } from '../i18n/texts.js';
import { Badge, type Tone } from '../ui/badge.js';
import { Field } from '../ui/fields.js';

export const conversionTerms = texts({
  customer: ['Kunde', 'Customer'],
  records: ['Datensätze', 'Records'],
  converted: ['Umgestellt', 'Converted'],
  review: ['Zu prüfen', 'To review'],
  refused: ['Ohne IBAN', 'Without IBAN'],
  upload: ['Datei umstellen', 'Convert a file'],
  convert: ['Umstellen', 'Convert'],
});

export const conversionStates = labels<ConversionState>(CONVERSION_STATE_NAMES);

const t = texts({
  customer: ['Kunde (optional)', 'Customer (optional)'],
  customerHint: [
    'Der Name seines Ordners. Die Antwort wird dann auch in seinen Ausgangsordner gelegt.',
    "The name of the customer's folder. The answer is then also put into that outbox.",
  ],
});

export const listRoles = texts({
  blz: ['BLZ', 'BLZ'],
  account: ['Kontonummer', 'Account number'],
  iban: ['IBAN', 'IBAN'],
  bic: ['BIC', 'BIC'],
});

export const CODE_TONES = {
  converted: 'good',
  review: 'warn',
  refused: 'bad',
} as const satisfies Record<ConversionRecord['kind'], Tone>;

export function ConversionBadge({ state }: { state: ConversionState }): ReactElement {
  const tone = state === 'converted' ? 'good' : state === 'refused' ? 'bad' : 'info';
  return <Badge tone={tone}>{conversionStates[state]}</Badge>;
}

export function CustomerField({ customer }: { customer?: string | null }): ReactElement {
  return (
    <Field
      label={t.customer}
      hint={t.customerHint}
      name="customer"
      defaultValue={customer ?? ''}
      maxLength={100}
    />
  );
}
