export const DELIVERY_STATES = [
  'built',
  'released',
  'staged',
  'sent',
  'acknowledged',
  'answered',
  'failed',
  'withdrawn',
] as const;

export type DeliveryState = (typeof DELIVERY_STATES)[number];
