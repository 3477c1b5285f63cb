import { z } from 'zod';
import { caseFilter } from './cases.js';
import { errorCode } from './errors.js';
import { exportRoute, pageRoute } from './lists.js';
import { givenFields, report, reportFields, reportGroup, reportState } from './reports.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { IN_REVIEW } from './states.js';
import { causeCount, count, problem, reason, reporterId, serial, serials } from './values.js';

export const attention = z
  .object({
    total: count.describe('Reports, findings and releases, without the findings that only count the reports'),
    invalid: count,
    rejected: count,
    findings: count,
    releases: count.describe('Deliveries that wait for release'),
    newIbans: count.describe('Accepted reports whose IBAN was out of date at the last check'),
    invalidBy: z.array(causeCount).describe('Its code is the filter `fault`'),
    rejectedBy: z.array(causeCount).describe('Its code is the filter `returnCode`'),
    findingsBy: z.array(causeCount).describe('Its code is the filter `kind`'),
  })
  .meta({ id: 'Attention' });
export type Attention = z.infer<typeof attention>;

const selection = z
  .strictObject({ ids: serials.optional(), state: reportState.optional(), ...reportGroup })
  .refine((given) => Object.keys(given).length > 0, 'name ids or a filter')
  .describe('The reports that fit all that is given');
export type Selection = z.infer<typeof selection>;

/** If not one item could be settled, the answer is instead the error of the first, such as 409. */
export const settlement = z
  .object({
    done: count,
    successors: z.array(z.object({ id: serial, successorId: serial })).describe('The new reports'),
    unchanged: count
      .optional()
      .describe('The corrections that changed no value, and were recorded as resends'),
    refusedCount: count,
    refused: z.array(
      z.object({
        id: serial,
        code: errorCode,
        detail: z.string(),
        de: z.string().describe('The detail in German'),
        problems: z.array(problem),
      }),
    ),
  })
  .meta({ id: 'Settlement' });
export type Settlement = z.infer<typeof settlement>;

const queue = {
  path: '/review/reports',
  summary: 'Invalid and rejected reports, oldest first',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: { state: z.enum(IN_REVIEW).optional(), ...reportGroup, ...caseFilter },
  item: report,
};

const stepReason = reason.optional().describe('Why. The setting `reporting.reasonRequired` demands it');

const action = { method: 'POST', roles: MAY.review, limited: 'filtered', response: settlement } as const;

export const reviewRoutes = {
  getAttention: {
    method: 'GET',
    path: '/review',
    summary: 'What waits for review, by cause',
    roles: MAY.read,
    limited: 'filtered',
    response: attention,
  },
  listReviewReports: pageRoute(queue),
  exportReviewReports: exportRoute(queue),
  correctReports: {
    ...action,
    path: '/review/correct',
    summary: 'Replace reports by corrected ones. Fields left out keep their value',
    body: z.strictObject({
      corrections: z
        .array(z.strictObject({ id: serial, fields: givenFields }))
        .min(1)
        .max(1000),
      reason: stepReason,
    }),
  },
  enterReport: {
    method: 'POST',
    path: '/review/enter',
    summary: 'Enter one report by hand. It passes the checks, the guards and the release of any other',
    roles: MAY.review,
    limited: 'filtered',
    refusals: ['input-refused'],
    body: z.strictObject({
      reporterId,
      fields: reportFields.omit({ refUuid: true, createdAt: true }),
      reason,
      overrule: z
        .boolean()
        .optional()
        .describe('Report the account even if it was cancelled or corrected away for this person'),
    }),
    response: z.object({
      outcome: z
        .enum(['ready', 'unchanged'])
        .describe("`unchanged`: the person's current report says the same"),
      id: serial.describe('The new report, or the one that says the same'),
      problems: z.array(problem).describe('Warnings'),
    }),
  },
  resendReports: {
    ...action,
    path: '/review/resend',
    summary:
      'Send reports again with the same data; a filter picks accepted ones only with `state: accepted`',
    body: z.strictObject({ selection, reason: stepReason }),
  },
  cancelReports: {
    ...action,
    path: '/review/cancel',
    summary: 'Raise a Storno for accepted reports',
    body: z.strictObject({ selection, reason }),
  },
  dismissReports: {
    ...action,
    path: '/review/dismiss',
    summary: 'Close reports without sending them',
    body: z.strictObject({ selection, reason }),
  },
} as const satisfies Routes;
