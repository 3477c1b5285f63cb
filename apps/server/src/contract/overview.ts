import { z } from 'zod';
import { job } from './jobs.js';
import { stateCount } from './reports.js';
import { attention } from './review.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { causeCount, count, day, instant, translated } from './values.js';

export const overview = z.object({
  attention,
  states: z.array(stateCount).describe('Reports by state, zeros too'),
  returnCodes: z
    .array(z.object({ ...causeCount.shape, accepted: z.boolean() }))
    .describe('Those that occur in `answers`, with their totals'),
  answers: z
    .array(z.object({ day, counts: z.record(z.string(), count) }))
    .describe('For each day up to today, the answers by return code'),
  jobs: z.array(job).describe('Empty for a caller who is limited to some Melder'),
  directory: z.object({
    description: translated,
    builtIn: z.boolean().describe('No edition is loaded'),
    validFrom: day.nullable(),
    validUntil: day.nullable(),
    warnings: z.array(translated),
  }),
  certificate: z
    .object({
      state: z.enum(['valid', 'ends-soon', 'ended', 'not-yet-valid', 'unreadable']),
      endsAt: instant.nullable(),
      daysLeft: z.number().int().nullable(),
    })
    .nullable()
    .describe('Null if there is no key, or it came without a certificate'),
});
export type Overview = z.infer<typeof overview>;

export const overviewRoutes = {
  getOverview: {
    method: 'GET',
    path: '/overview',
    summary: 'What needs attention, and how the service is doing',
    roles: MAY.read,
    limited: 'filtered',
    query: z.object({ days: z.coerce.number<number>().int().min(1).max(366).default(30) }),
    response: overview,
  },
} as const satisfies Routes;
