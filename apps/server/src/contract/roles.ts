import { z } from 'zod';

export const ROLES = ['operator', 'reviewer', 'auditor', 'admin'] as const;

export const role = z.enum(ROLES);
export type Role = z.infer<typeof role>;

/** Who may do what. A user may hold several roles. */
export const MAY = {
  read: ROLES,
  /** Hand in files and reports, run jobs. */
  operate: ['operator', 'admin'],
  /** Settle the review queue, cancel reports, release deliveries. */
  review: ['reviewer', 'admin'],
  /** Read the audit trail, and who has access. */
  audit: ['auditor', 'admin'],
  administer: ['admin'],
} as const satisfies Record<string, readonly Role[]>;
