import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { givenFields, stateCount } from './reports.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import {
  bySerial,
  count,
  instant,
  period,
  problem,
  reporterId,
  serial,
  tableChoice,
  tableReading,
  uploadQuery,
} from './values.js';

export const IDEMPOTENCY_DAYS = 30;

export const importOrigin = z.enum([
  'file',
  'submission',
  'correction',
  'resend',
  'cancellation',
  'dropout',
  'entry',
]);

const counts = {
  ready: count.describe('Will be sent'),
  invalid: count.describe('Go to review'),
  unchanged: count.describe("Equal to the person's accepted or pending report"),
  known: count.describe('Equal to a row that is or was in review'),
};

export const reportImport = z
  .object({
    id: serial,
    origin: importOrigin,
    reporterId: z.string(),
    fileName: z.string().nullable(),
    importedAt: instant,
    importedBy: z.string(),
    ...counts,
  })
  .meta({ id: 'Import' });
export type ReportImport = z.infer<typeof reportImport>;

export const importSummary = z
  .object({
    importId: serial.nullable().describe('Null in a preview, and for a full export that is held'),
    rows: count,
    reading: tableReading.optional().describe('The sheet and columns that were read'),
    ...counts,
    replaced: count.describe('Older reports in review that the import settles'),
    stock: z
      .object({
        droppedOut: count.describe(
          'People who are missing from it, and were not missing from an earlier full export',
        ),
        held: z
          .boolean()
          .describe('It is empty or has shrunk sharply. Nothing is imported until a reviewer accepts it'),
        heldId: serial.nullable(),
      })
      .optional()
      .describe('Only for a full export'),
    problems: z.array(problem),
    omittedProblems: count,
  })
  .meta({ id: 'ImportSummary' });
export type ImportSummary = z.infer<typeof importSummary>;

export const submission = z.object({
  importId: serial.nullable(),
  ...counts,
  reports: z
    .array(
      z.object({
        outcome: z.enum(['ready', 'invalid', 'unchanged', 'known']),
        id: serial.nullable(),
        uuid: z.string().nullable(),
        problems: z.array(problem),
      }),
    )
    .describe('In the order of the request'),
});
export type Submission = z.infer<typeof submission>;

const imports = {
  path: '/imports',
  summary: 'Imports of reports, newest first',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: { origin: importOrigin.optional(), reporterId: reporterId.optional(), ...period },
  item: reportImport,
};

const upload = {
  method: 'POST',
  roles: MAY.operate,
  limited: 'filtered',
  query: uploadQuery.extend({
    reporterId,
    stock: z
      .enum(['true', 'false'])
      .optional()
      .describe("The file is a full export: it names all of the Melder's people"),
    ...tableChoice,
  }),
  body: 'file',
  response: importSummary,
} as const;

export const importRoutes = {
  listImports: pageRoute(imports),
  exportImports: exportRoute(imports),
  getImport: {
    method: 'GET',
    path: '/imports/:id',
    summary: 'One import, and how many of its reports are in each state now',
    roles: MAY.read,
    limited: 'import',
    params: bySerial,
    response: z.object({ ...reportImport.shape, states: z.array(stateCount) }),
  },
  previewImport: {
    ...upload,
    path: '/imports/preview',
    summary: 'Check a file of reports, and store nothing',
  },
  importReports: {
    ...upload,
    path: '/imports',
    summary: 'Import a file of reports: CSV, xlsx or JSON Lines',
    status: 201,
  },
  submitReports: {
    method: 'POST',
    path: '/reports',
    summary: 'Submit reports. Good ones go on, bad ones go to review',
    roles: MAY.operate,
    limited: 'filtered',
    headers: z.object({
      'idempotency-key': z
        .string()
        .regex(/^[!-~]{1,200}$/, 'expected 1 to 200 visible ASCII characters')
        .describe(
          `The same key with the same body gets the first answer again, for ${IDEMPOTENCY_DAYS} days`,
        ),
    }),
    body: z.strictObject({ reporterId, reports: z.array(givenFields).min(1).max(1000) }),
    response: submission,
    status: 201,
    responseHeaders: { 'Idempotent-Replayed': '`true` if this is the stored answer to an earlier request' },
    refusals: ['idempotency-key-reused'],
  },
} as const satisfies Routes;
