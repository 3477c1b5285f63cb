// This file imports nothing, so that the command line can list the states in its help without loading zod.

export const REPORT_STATES = [
  'invalid',
  'ready',
  'batched',
  'sent',
  'accepted',
  'rejected',
  'cancelled',
  'replaced',
  'dismissed',
] as const;

export type ReportState = (typeof REPORT_STATES)[number];

/** The states in which a report waits for a person. */
export const IN_REVIEW = ['invalid', 'rejected'] as const;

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

/** `received` is not answered yet. `waiting` has asked other banks, and owes its IBANRFREMD. */
export const CONVERSION_STATES = ['received', 'waiting', 'converted', 'refused'] as const;

export type ConversionState = (typeof CONVERSION_STATES)[number];
