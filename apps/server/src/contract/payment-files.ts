import { z } from 'zod';
import { conversionDetail, customer } from './conversions.js';
import { exportRoute, pageRoute } from './lists.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import {
  bySerial,
  count,
  day,
  instant,
  period,
  problem,
  serial,
  storedFile,
  tableChoice,
  tableReading,
  uploadQuery,
  words,
} from './values.js';

const amount = z.string().describe('A decimal number with a point');
const tally = z.object({ count, total: amount });
const currencies = z.array(tally.extend({ currency: z.string() }));
const balance = z.object({ amount, currency: z.string() });
const LATER = 'Missing in what release 0.1.0 stored';
const migrationTarget = z.enum(['sepa', 'supa', 'dtaus']);

export const paymentFile = z
  .object({
    id: serial,
    fileName: z.string().nullable().describe('Null once it is erased'),
    format: z.string(),
    title: z.string().describe("The format's name, in English"),
    count,
    total: amount.describe('A control total: the sum of all amounts, whatever their currency'),
    errors: count,
    warnings: count,
    uploadedAt: instant,
    uploadedBy: z.string(),
  })
  .meta({ id: 'PaymentFile' });
export type PaymentFile = z.infer<typeof paymentFile>;

export const paymentEntry = z
  .object({
    line: count,
    kind: z.string().describe('Such as `transfer`, `debit`, `entry`, or `account` for a listed account'),
    name: z.string().describe('Of the other side'),
    account: z.string().describe('Masked'),
    amount: amount.nullable(),
    currency: z.string(),
    date: z.string().nullable(),
    purpose: z.string(),
    flawed: z.boolean(),
    status: z
      .string()
      .optional()
      .describe('Its ISO 20022 status and reason, such as `RJCT AC04`, or `RVNM` from Verification of Payee'),
  })
  .meta({ id: 'PaymentEntry' });
export type PaymentEntry = z.infer<typeof paymentEntry>;

export const migration = z
  .object({
    id: serial,
    to: migrationTarget,
    madeAt: instant,
    madeBy: z.string(),
    input: tally,
    output: tally,
    remainder: tally.describe('Not migrated, and listed. With `output` it adds up to `input`'),
    currencies: z
      .array(z.object({ currency: z.string(), input: tally, output: tally, remainder: tally }))
      .optional()
      .describe(`With several, the totals above are only control totals. ${LATER}, and once erased`),
    problems: z.array(problem),
    omittedProblems: count,
    files: z.array(storedFile),
    mandateReading: tableReading.optional().describe('The sheet and columns that were read of the mandates'),
  })
  .meta({ id: 'Migration' });
export type Migration = z.infer<typeof migration>;

export const paymentFileDetail = z
  .object({
    ...paymentFile.shape,
    facts: z.array(z.object({ name: z.string(), text: z.string() })),
    currencies,
    batchCount: count,
    batches: z
      .array(
        tally.extend({
          line: count,
          kind: z.string(),
          name: z.string(),
          account: z.string(),
          currencies: currencies.optional().describe(LATER),
          opening: balance.optional(),
          closing: balance.optional(),
          file: z.string().optional().describe('Within a zip archive'),
        }),
      )
      .describe('The first 200, with their owners'),
    entries: z.array(paymentEntry).describe('The first 500'),
    omittedEntries: count,
    problems: z.array(problem).describe('The first thousand'),
    omittedProblems: count,
    actions: z.array(z.enum(['convert', 'migrate'])).describe('What this file is fit for'),
    hasDebits: z.boolean().describe('To migrate them to SEPA takes a creditor ID and mandates'),
    mandates: storedFile.nullable(),
    migrations: z.array(migration).describe('Newest first'),
  })
  .meta({ id: 'PaymentFileDetail' });
export type PaymentFileDetail = z.infer<typeof paymentFileDetail>;

const paymentFiles = {
  path: '/payment-files',
  summary: 'Inspected files, newest first',
  roles: MAY.read,
  limited: 'refused' as const,
  filter: period,
  item: paymentFile,
};

const action = { method: 'POST', roles: MAY.operate, limited: 'refused', params: bySerial } as const;

export const paymentFileRoutes = {
  listPaymentFiles: pageRoute(paymentFiles),
  exportPaymentFiles: exportRoute(paymentFiles),
  inspectPaymentFile: {
    method: 'POST',
    path: paymentFiles.path,
    summary: 'Recognise a file by its content, check it, and keep it for converting or migrating',
    roles: MAY.operate,
    limited: 'refused',
    query: uploadQuery,
    body: 'file',
    response: paymentFileDetail,
    status: 201,
  },
  getPaymentFile: {
    method: 'GET',
    path: '/payment-files/:id',
    summary: 'An inspected file with its payments and problems (audited)',
    roles: MAY.read,
    limited: 'refused',
    params: bySerial,
    response: paymentFileDetail,
  },
  convertPaymentFile: {
    ...action,
    path: '/payment-files/:id/convert',
    summary: 'Answer its German accounts with an IBANRUECK',
    body: z.strictObject({ customer: customer.optional() }),
    response: conversionDetail,
    status: 202,
  },
  uploadMandates: {
    ...action,
    method: 'PUT',
    path: '/payment-files/:id/mandates',
    summary: 'Give the table of mandates for its debits: CSV or xlsx',
    query: uploadQuery,
    body: 'file',
    response: storedFile,
  },
  migratePaymentFile: {
    ...action,
    path: '/payment-files/:id/migrations',
    summary: 'Rewrite its payments in another format',
    body: z.strictObject({
      to: migrationTarget,
      creditorId: words(35).optional(),
      executionDate: day.optional(),
      mandates: z
        .strictObject(tableChoice)
        .optional()
        .describe('The sheet and columns of the table of mandates'),
      ownerName: words(70).optional().describe("The originator's name, for SUPA payments that carry none"),
    }),
    response: migration,
    status: 201,
  },
  downloadMigrationFile: {
    method: 'GET',
    path: '/payment-files/:id/files/:fileId',
    summary: 'A file that a migration made (audited)',
    roles: MAY.read,
    limited: 'refused',
    params: bySerial.extend({ fileId: z.guid() }),
    response: 'file',
  },
} as const satisfies Routes;
