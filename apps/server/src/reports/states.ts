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

/** For SQL: the states of a report that is accepted or on its way. */
export const LIVE = "('ready', 'batched', 'sent', 'accepted')";
