import type { ReactElement } from 'react';
import { REPORT_KIND_NAMES, REPORT_STATE_NAMES, type Report, type ReportState } from '../api/contract.js';
import { labels } from '../i18n/texts.js';
import { Badge, type Tone } from '../ui/badge.js';
import { Tally } from '../ui/tally.js';

export const reportStates = labels<ReportState>(REPORT_STATE_NAMES);

export const reportKinds = labels<Report['kind']>(REPORT_KIND_NAMES);

const TONES: Record<ReportState, Tone> = {
  invalid: 'warn',
  ready: 'info',
  batched: 'info',
  sent: 'info',
  accepted: 'good',
  rejected: 'bad',
  cancelled: 'neutral',
  replaced: 'neutral',
  dismissed: 'neutral',
};

export function ReportBadge({ state }: { state: ReportState }): ReactElement {
  return <Badge tone={TONES[state]}>{reportStates[state]}</Badge>;
}

interface TallyProps {
  readonly states: readonly { state: ReportState; count: number }[];
  readonly deliveryId?: string;
}

export function StateTally({ states, deliveryId }: TallyProps): ReactElement {
  const counts = states.map(({ state, count }) => ({
    name: reportStates[state],
    count,
    colour: TONES[state],
    to: `/reports?state=${state}${deliveryId ? `&deliveryId=${deliveryId}` : ''}`,
  }));
  return <Tally counts={counts} />;
}
