import { z } from 'zod';
import { CHAIN_FAULT_NAMES, type ChainFault } from './audit-names.js';
import { exportRoute, pageRoute } from './lists.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { count, day, instant, key, period, reporterId, serial, translated, words } from './values.js';

export const particular = z.object({ name: translated, value: translated });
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
export type Verification = z.output<typeof verification>;

export const MAX_AUDITED_REPORTS = 200;

const entries = {
  path: '/audit',
  summary: 'The audit trail, newest first',
  roles: MAY.audit,
  limited: 'filtered' as const,
  filter: {
    actor: words(200).optional(),
    action: key.optional(),
    subjectType: key.optional(),
    subjectId: key
      .optional()
      .describe('With `subjectType`, it also finds the steps on several rows that name this one'),
    reportIds: z
      .string()
      .regex(
        new RegExp(`^\\d{1,18}(,\\d{1,18}){0,${MAX_AUDITED_REPORTS - 1}}$`),
        'expected ids, joined by commas',
      )
      .optional()
      .describe("The entries that name any of these reports, such as all of one person's"),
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
  getEvidence: {
    method: 'GET',
    path: '/audit/evidence',
    summary: 'The evidence for a period: a zip with a German PDF and a workbook (audited)',
    roles: MAY.audit,
    limited: 'filtered',
    query: z.object({
      from: day.describe('The first day, in Berlin'),
      to: day.describe('The last day, which is included'),
      reporterId: reporterId.optional(),
    }),
    response: 'file',
    mediaTypes: ['application/zip'],
    refusals: ['not-found'],
  },
} as const satisfies Routes;
