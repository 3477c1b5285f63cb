import { z } from 'zod';
import { CHAIN_FAULT_NAMES, type ChainFault } from './audit-names.js';
import { exportRoute, pageRoute } from './lists.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { count, instant, key, period, serial, translated, words } from './values.js';

const particular = z.object({ name: translated, value: translated });
export type Particular = z.infer<typeof particular>;

export const auditEntry = z
  .object({
    seq: count,
    at: instant,
    actor: z.string().describe('A user name, `system`, or `cli:` and a login of the machine'),
    action: z.string(),
    subjectType: z.string().nullable(),
    subjectId: z.string().nullable(),
    details: z.record(z.string(), z.unknown()),
    particulars: z.array(particular).describe('The details in words'),
    hash: z.string(),
  })
  .meta({ id: 'AuditEntry' });
export type AuditEntry = z.infer<typeof auditEntry>;

export const verification = z.object({
  intact: z.boolean(),
  entries: count.describe('How many, from the first on, are sound'),
  head: z.string().nullable().describe('The hash of the last of these: keep it elsewhere'),
  fault: z.string().nullable(),
  faults: z.array(z.enum(Object.keys(CHAIN_FAULT_NAMES) as ChainFault[])).readonly(),
  faultyEntry: count.nullable().describe('The number of the entry that a fault is about'),
  checkedAt: instant,
  recordedAs: serial
    .nullable()
    .describe('The entry that records this check. Null if the trail takes no entries'),
});
export type Verification = z.infer<typeof verification>;

const entries = {
  path: '/audit',
  summary: 'The audit trail, newest first',
  roles: MAY.audit,
  limited: 'filtered' as const,
  filter: {
    actor: words(200).optional(),
    action: key.optional(),
    subjectType: key.optional(),
    subjectId: key.optional(),
    ...period,
  },
  item: auditEntry,
};

export const auditRoutes = {
  listAudit: pageRoute(entries),
  exportAudit: exportRoute(entries),
  getAuditFilters: {
    method: 'GET',
    path: '/audit/filters',
    summary: 'The actors and actions that occur',
    roles: MAY.audit,
    limited: 'filtered',
    response: z.object({ actors: z.array(z.string()), actions: z.array(z.string()) }),
  },
  verifyAudit: {
    method: 'GET',
    path: '/audit/verification',
    summary: 'Check the whole hash chain, and record the check in it',
    roles: MAY.audit,
    limited: 'same',
    query: z.object({
      kept: z
        .string()
        .regex(/^[0-9a-f]{64}$/, 'expected 64 hex digits')
        .optional()
        .describe('The head of an earlier check, which must still be in the chain'),
    }),
    response: verification,
  },
} as const satisfies Routes;
