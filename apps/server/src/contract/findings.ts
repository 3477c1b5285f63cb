import { z } from 'zod';
import { particular } from './audit.js';
import { caseFilter, caseSummary } from './cases.js';
import { exportRoute, pageRoute } from './lists.js';
import { settlement } from './review.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, explanation, instant, key, reason, serial, serials } from './values.js';

const findingState = z.enum(['open', 'resolved', 'dismissed']);
const findingSeverity = z.enum(['error', 'warning']);

/** All that needs a person and is not a report: a doubtful conversion, unclear feedback, an overdue delivery. */
export const finding = z
  .object({
    id: serial,
    kind: z.string(),
    severity: findingSeverity,
    state: findingState,
    explanation,
    subjectType: z.string().describe('Such as `delivery`, `report` or `conversion`'),
    subjectId: z.string(),
    parameters: z.record(z.string(), z.unknown()).describe('Counts, codes and dates'),
    deliveryId: serial.nullable().describe('The delivery that it concerns'),
    hasFile: z.boolean().describe('It concerns a file from ELMA or an inbox, which can be downloaded'),
    raisedAt: instant,
    settledAt: instant.nullable(),
    settledBy: z.string().nullable(),
    note: z.string().nullable(),
    case: caseSummary.optional().describe('Only in the list of findings'),
  })
  .meta({ id: 'Finding' });
export type Finding = z.infer<typeof finding>;

const findings = {
  path: '/review/findings',
  summary: 'Findings: open ones oldest first, settled ones newest first',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: {
    state: findingState.default('open'),
    kind: key.optional(),
    severity: findingSeverity.optional(),
    subjectType: key.optional(),
    subjectId: key.optional(),
    ...caseFilter,
  },
  item: finding,
};

export const findingRoutes = {
  listFindings: pageRoute(findings),
  exportFindings: exportRoute(findings),
  getFinding: {
    method: 'GET',
    path: '/review/findings/:id',
    summary: 'One finding with its particulars, masked',
    roles: MAY.read,
    limited: 'finding',
    params: bySerial,
    response: z.object({
      ...finding.shape,
      particulars: z.array(particular).describe('The parameters in words'),
      details: z
        .array(
          z.object({
            text: z.string(),
            reportId: serial.nullable(),
            english: z.boolean().optional().describe('The text exists only in English'),
          }),
        )
        .describe('The first hundred'),
    }),
  },
  downloadFindingFile: {
    method: 'GET',
    path: '/review/findings/:id/file',
    summary: 'The file that a finding concerns (audited)',
    roles: MAY.read,
    limited: 'finding',
    params: bySerial,
    response: 'file',
  },
  dismissFindings: {
    method: 'POST',
    path: '/review/findings/dismiss',
    summary: 'Close findings',
    roles: MAY.review,
    limited: 'filtered',
    body: z.strictObject({ ids: serials, reason }),
    response: settlement,
  },
} as const satisfies Routes;
