/** For SQL: the states of a report that is accepted or on its way. */
export const LIVE = "('ready', 'batched', 'sent', 'accepted')";
