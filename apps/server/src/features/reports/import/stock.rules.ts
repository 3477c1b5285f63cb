/** How a whole stock differs from the reports in force. */
export interface StockComparison {
  readonly rows: number;
  /** The people whom the stock lacks, and whom no earlier stock lacked. */
  readonly droppedOut: number;
}

const MAX_SHARE_DROPPED = 0.1;

/** In a small stock, a few people are a large share. */
const FEWEST_DROPPED_TO_DOUBT = 5;

/** An empty or sharply shrunken stock is more likely a failed export than the truth. */
export function needsReviewer({ rows, droppedOut }: StockComparison): boolean {
  if (rows === 0) return true;
  return droppedOut >= FEWEST_DROPPED_TO_DOUBT && droppedOut > MAX_SHARE_DROPPED * (rows + droppedOut);
}
