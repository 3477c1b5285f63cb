import type { ReactElement } from 'react';
import { DELIVERY_CAUSE_NAMES, DELIVERY_STATE_NAMES, type ShownDeliveryState } from '../api/contract.js';
import { labelOf, labels } from '../i18n/texts.js';
import { Badge, type Tone } from '../ui/badge.js';

export const deliveryStates = labels<ShownDeliveryState>(DELIVERY_STATE_NAMES);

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

const causes = labels<string>(DELIVERY_CAUSE_NAMES);

/** Why a delivery ended. If a person withdrew it, their reason says more. */
export function nameCause(cause: string | null): string | null {
  return cause === null || cause === 'by-person' ? null : labelOf(causes, cause);
}
