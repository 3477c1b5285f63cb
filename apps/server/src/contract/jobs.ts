import { z } from 'zod';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { instant, key } from './values.js';

export const job = z
  .object({
    name: z.string(),
    description: z.string().describe('In English'),
    schedule: z.string().describe('A cron expression in Europe/Berlin, or `off`'),
    lastRun: z
      .object({
        startedAt: instant,
        finishedAt: instant.nullable().describe('Null while it runs'),
        outcome: z.enum(['done', 'attention', 'failed']).nullable(),
      })
      .nullable(),
    nextRun: instant.nullable(),
    pending: z.boolean().describe('A run is due or under way'),
  })
  .meta({ id: 'Job' });
export type Job = z.infer<typeof job>;

export const jobRoutes = {
  listJobs: {
    method: 'GET',
    path: '/jobs',
    summary: 'The jobs, with their last and next run',
    roles: MAY.read,
    limited: 'refused',
    response: z.object({ items: z.array(job) }),
  },
  runJob: {
    method: 'POST',
    path: '/jobs/:name/run',
    summary: 'Ask for a run now',
    roles: MAY.operate,
    limited: 'refused',
    params: z.object({ name: key }),
    response: job,
    status: 202,
  },
} as const satisfies Routes;
