import { z } from 'zod';
import { report } from './reports.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { reporterId } from './values.js';

/** In place of a cursor: leaves out all that has changed so far. */
export const FROM_NOW = 'now';

const CURSOR = new RegExp(`^(${FROM_NOW}|(\\d{1,18}-){3}[\\da-f]{16})$`);

export const feedRoutes = {
  listReportChanges: {
    method: 'GET',
    path: '/report-changes',
    summary: 'The reports that are new, changed or erased since a cursor, each in its present state',
    roles: MAY.read,
    limited: 'filtered',
    query: z.object({
      cursor: z
        .string()
        .regex(CURSOR, 'expected a cursor of this feed')
        .optional()
        .describe(
          `\`nextCursor\` of the last page that you have processed. Without one, the feed gives every report. \`${FROM_NOW}\` gives only a cursor`,
        ),
      reporterId: reporterId.optional(),
      limit: z.coerce.number<number>().int().min(1).max(1000).default(200),
    }),
    response: z.object({
      items: z.array(report).describe('Masked as in a list, except for `kdOrdBegriff`. Match them by `uuid`'),
      nextCursor: z
        .string()
        .describe('Store it together with what you make of the items. It does not expire'),
      more: z.boolean().describe('Further changes are waiting: ask again at once'),
    }),
    refusals: ['cursor-void'],
  },
} as const satisfies Routes;
