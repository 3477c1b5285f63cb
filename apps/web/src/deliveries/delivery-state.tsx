import type { ReactElement } from 'react';
import type { ShownDeliveryState } from '../api/contract.js';
import { labels } from '../i18n/texts.js';
import { Badge, type Tone } from '../ui/badge.js';

export const deliveryStates = labels<ShownDeliveryState>({
  waiting: ['Wartet auf Freigabe', 'Waiting for release'],
  built: ['Erstellt', 'Built'],
  released: ['Freigegeben', 'Released'],
  staged: ['Hochgeladen', 'Uploaded'],
  sent: ['Gesendet', 'Sent'],
  acknowledged: ['Eingang bestätigt', 'Acknowledged'],
  answered: ['Beantwortet', 'Answered'],
  failed: ['Gescheitert', 'Failed'],
  withdrawn: ['Zurückgezogen', 'Withdrawn'],
});

const TONES: Partial<Record<ShownDeliveryState, Tone>> = {
  waiting: 'warn',
  answered: 'good',
  failed: 'bad',
  withdrawn: 'neutral',
};

export function DeliveryBadge({ state }: { state: ShownDeliveryState }): ReactElement {
  return <Badge tone={TONES[state] ?? 'info'}>{deliveryStates[state]}</Badge>;
}

/** It will be sent in a moment. */
export function isLeaving({ state }: { state: ShownDeliveryState }): boolean {
  return state === 'built' || state === 'released' || state === 'staged';
}
