import type { ReactElement } from 'react';
import { EDITION_STATE_NAMES, EDITION_SCOPE_NAMES, type Edition } from '../api/contract.js';
import { date } from '../i18n/format.js';
import { labels, texts } from '../i18n/texts.js';
import { Badge, type Tone } from '../ui/badge.js';

export const editionTerms = texts({
  edition: ['Ausgabe', 'Edition'],
  validity: ['Gültigkeit', 'Validity'],
  scope: ['Umfang', 'Scope'],
  imported: ['Importiert', 'Imported'],
});

export const scopes = labels<Edition['knowledge']>(EDITION_SCOPE_NAMES);

const states = labels<Edition['state']>(EDITION_STATE_NAMES);

const TONES: Partial<Record<Edition['state'], Tone>> = { current: 'good', expired: 'warn', future: 'info' };

const t = texts({ assumed: [' (angenommen)', ' (assumed)'] });

export function EditionBadge({ state }: Pick<Edition, 'state'>): ReactElement {
  return <Badge tone={TONES[state] ?? 'neutral'}>{states[state]}</Badge>;
}

export function validityOf({ validFrom, validUntil, dates }: Edition): string {
  return `${date(validFrom)} – ${date(validUntil)}${dates === 'assumed' ? t.assumed : ''}`;
}
