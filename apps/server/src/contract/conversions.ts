import { z } from 'zod';
import { bank, basis } from './directory.js';
import { exportRoute, pageRoute } from './lists.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { CONVERSION_STATES } from './states.js';
import {
  bySerial,
  count,
  instant,
  period,
  problem,
  returnCode,
  serial,
  storedFile,
  tableChoice,
  tableReading,
  translated,
  uploadQuery,
  words,
} from './values.js';

const conversionState = z.enum(CONVERSION_STATES);

export const customer = words(80)
  .regex(/^[^./\\\p{Cc}][^/\\\p{Cc}]*$/u, 'expected the name of a folder')
  .describe("The name of a customer's folder");

const codeKind = z
  .enum(['converted', 'review', 'refused'])
  .describe('`review` has an IBAN that someone should look at, `refused` has none');

/** Field 10 of IBANRUECK. */
const statusCode = z.object({ code: z.string(), kind: codeKind, meaning: translated });

export const conversion = z
  .object({
    id: serial,
    state: conversionState,
    customer: z.string().nullable().describe('Null for an upload that names none'),
    fileName: z.string().nullable().describe('Null once it is erased'),
    receivedAt: instant,
    receivedBy: z.string().describe('A user, or `system` for the inbox'),
    finishedAt: instant.nullable(),
    repeats: serial.nullable().describe('The earlier conversion of the same file, whose answer it got'),
    records: count,
    converted: count,
    doubtful: count.describe('With an IBAN that someone should look at'),
    refused: count,
    waiting: count.describe('Forwarded, and not returned to the customer yet'),
  })
  .meta({ id: 'Conversion' });
export type Conversion = z.infer<typeof conversion>;

export const conversionDetail = z
  .object({
    ...conversion.shape,
    basis: basis.nullable().describe('The directory that was used'),
    codes: z.array(statusCode.extend({ count })),
    unchanged: z.boolean().describe('Nothing changed and nothing failed, so there is only the cover note'),
    reading: tableReading
      .nullable()
      .describe('The sheet and columns that were read; null for IBANHIN and payment files'),
    passedOver: count.describe('Rows without an account, such as totals'),
    changed: count.nullable().describe('With `changedOnly`: the records whose IBAN or BIC changes or fails'),
    problems: z.array(problem).describe('The first thousand; of a refused file, the cause'),
    omittedProblems: count,
    omittedRecords: count.describe('Need attention, but are only in the answer files, not in the list'),
    files: z.array(
      storedFile.extend({
        kind: z
          .enum([
            'input',
            'own',
            'foreign',
            'cover-note',
            'attention',
            'refusal',
            'request',
            'reply',
            'reply-note',
          ])
          .describe('`own` is IBANRUECK, `foreign` IBANRFREMD; `request` and `reply` are of forwarding'),
      }),
    ),
    forwarding: z
      .object({
        deadline: instant,
        banks: z.array(
          z.object({
            blz: z.string(),
            records: count,
            open: count,
            unchanged: z
              .boolean()
              .optional()
              .describe('An operator has recorded its word that nothing changed'),
          }),
        ),
      })
      .nullable(),
    actions: z.array(z.enum(['reply', 'close'])),
  })
  .meta({ id: 'ConversionDetail' });
export type ConversionDetail = z.infer<typeof conversionDetail>;

export const conversionRecord = z
  .object({
    line: count,
    reference: z.string(),
    blz: z.string(),
    account: z.string().describe('Masked'),
    ...statusCode.shape,
    reason: translated,
    iban: z.string().nullable().describe('Masked'),
    bic: z.string().nullable(),
  })
  .meta({ id: 'ConversionRecord' });
export type ConversionRecord = z.infer<typeof conversionRecord>;

export const accountCheck = z
  .object({
    ...statusCode.shape,
    reason: translated,
    iban: z.string().nullable(),
    bic: z.string().nullable(),
    bank: bank.nullable(),
    method: z.object({ number: z.string(), inferred: z.boolean() }).nullable(),
    rule: z.object({ number: z.string(), version: count, inferred: z.boolean() }).nullable(),
    steps: z.array(translated.extend({ kind: z.string() })),
    basis,
  })
  .meta({ id: 'AccountCheck' });
export type AccountCheck = z.infer<typeof accountCheck>;

const conversions = {
  path: '/conversions',
  summary: 'Conversions, newest first',
  roles: MAY.read,
  limited: 'refused' as const,
  filter: { state: conversionState.optional(), customer: customer.optional(), ...period },
  item: conversion,
};

const records = {
  path: '/conversions/:id/records',
  summary: 'The records of a conversion that need attention',
  roles: MAY.read,
  limited: 'refused' as const,
  filter: { code: returnCode.optional() },
  item: conversionRecord,
};

const action = {
  method: 'POST',
  roles: MAY.operate,
  limited: 'refused',
  params: bySerial,
  response: conversionDetail,
} as const;

export const conversionRoutes = {
  listConversions: pageRoute(conversions),
  exportConversions: exportRoute(conversions),
  uploadConversion: {
    method: 'POST',
    path: conversions.path,
    summary: 'Hand in IBANHIN, a list of accounts or a payment file. Ask again while it is `received`',
    roles: MAY.operate,
    limited: 'refused',
    query: uploadQuery.extend({
      customer: customer.optional().describe('Whose outbox also gets the answer'),
      ...tableChoice,
      changedOnly: z
        .enum(['true', 'false'])
        .optional()
        .describe('Return only the rows whose IBAN or BIC changes or fails'),
    }),
    body: 'file',
    response: conversionDetail,
    status: 202,
  },
  getConversion: {
    method: 'GET',
    path: '/conversions/:id',
    summary: 'One conversion with its counts, problems and files',
    roles: MAY.read,
    limited: 'refused',
    params: bySerial,
    response: conversionDetail,
  },
  listConversionRecords: { ...pageRoute(records), params: bySerial },
  exportConversionRecords: { ...exportRoute(records), params: bySerial },
  downloadConversionFile: {
    method: 'GET',
    path: '/conversions/:id/files/:fileId',
    summary: 'A file of a conversion (audited)',
    roles: MAY.read,
    limited: 'refused',
    params: bySerial.extend({ fileId: z.guid() }),
    response: 'file',
  },
  uploadConversionReply: {
    ...action,
    path: '/conversions/:id/replies',
    summary: "Hand in another bank's IBANRUECK for forwarded records",
    query: uploadQuery,
    body: 'file',
    status: 202,
  },
  recordUnchanged: {
    ...action,
    path: '/conversions/:id/unchanged',
    summary: "Record another bank's word that nothing changed. The IBANs that it was asked about get code 00",
    body: z.strictObject({ blz: z.string().regex(/^\d{8}$/, 'expected eight digits') }),
    status: 202,
  },
  closeConversion: {
    ...action,
    path: '/conversions/:id/close',
    summary: 'Stop waiting for other banks. What is open gets code 40',
    status: 202,
  },
  checkAccount: {
    method: 'POST',
    path: '/accounts/check',
    summary: 'Explain one account or IBAN by the directory that is valid today',
    roles: MAY.read,
    limited: 'same',
    body: z.union([
      z.strictObject({ blz: words(40), account: words(40) }),
      z.strictObject({ iban: words(80) }),
    ]),
    response: accountCheck,
  },
} as const satisfies Routes;
