import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, count, day, instant, serial, translated, uploadQuery } from './values.js';

export const knowledge = z
  .enum(['extended', 'public', 'none'])
  .describe('With IBAN rules, without them, or no Bundesbank file at all');

/** What a result was computed with. */
export const basis = z
  .object({
    editionId: serial.nullable().describe('Null for the built-in names and BICs'),
    knowledge,
    description: translated,
    warnings: z.array(translated),
  })
  .meta({ id: 'Basis' });
export type Basis = z.infer<typeof basis>;

export const edition = z
  .object({
    id: serial,
    name: z.string(),
    knowledge,
    banks: count,
    validFrom: day,
    validUntil: day,
    dates: z
      .enum(['stated', 'given', 'assumed'])
      .describe("By the file, by the user, or assumed from the Bundesbank's quarterly calendar"),
    state: z
      .enum(['current', 'expired', 'future', 'superseded', 'withdrawn'])
      .describe('`current` is in use today; so is `expired`, for want of a valid one'),
    sha256: z.string(),
    importedAt: instant,
    importedBy: z.string(),
  })
  .meta({ id: 'Edition' });
export type Edition = z.infer<typeof edition>;

export const bank = z
  .object({
    blz: z.number().int(),
    name: z.string(),
    town: z.string(),
    bic: z.string().nullable(),
    method: z.string().nullable(),
    rule: z.string().nullable().describe('Four digits of rule and two of version'),
    deletionAnnounced: z.boolean(),
    deleted: z.boolean(),
    successor: z.number().int().nullable(),
  })
  .meta({ id: 'Bank' });
export type Bank = z.infer<typeof bank>;

const changeKind = z.enum(['added', 'removed', 'changed']);

export const bankChange = z
  .object({
    blz: z.number().int(),
    kind: changeKind,
    before: bank.nullable(),
    after: bank.nullable(),
    fields: z.array(bank.keyof()).describe('Those that differ'),
  })
  .meta({ id: 'BankChange' });
export type BankChange = z.infer<typeof bankChange>;

export const editionDetail = z
  .object({
    ...edition.shape,
    warnings: z.array(translated),
    known: z
      .boolean()
      .optional()
      .describe('Only after an import: the file had been imported before, and nothing was added'),
    comparison: z
      .object({ against: serial, added: count, removed: count, changed: count })
      .nullable()
      .describe('Null if there is no edition before it'),
  })
  .meta({ id: 'EditionDetail' });
export type EditionDetail = z.infer<typeof editionDetail>;

const against = serial.optional().describe('The edition to compare with. Default: the one before it');

const editions = {
  path: '/directory/editions',
  summary: 'Editions of the bank directory, the latest first',
  roles: MAY.read,
  limited: 'same' as const,
  filter: {},
  item: edition,
};

const changes = {
  path: '/directory/editions/:id/changes',
  summary: 'What changed in an edition, by BLZ',
  roles: MAY.read,
  limited: 'same' as const,
  filter: { against, kind: changeKind.optional() },
  item: bankChange,
};

export const directoryRoutes = {
  listEditions: pageRoute(editions),
  exportEditions: exportRoute(editions),
  importEdition: {
    method: 'POST',
    path: editions.path,
    summary: "Import an edition of the Bundesbank's directory, in any of its forms",
    roles: MAY.operate,
    limited: 'refused',
    query: uploadQuery.extend({
      validFrom: day.optional().describe('Only the XML form states its dates'),
      validUntil: day.optional(),
      allowSmaller: z
        .enum(['true', 'false'])
        .optional()
        .describe('Take it although it is refused as `smaller-directory`'),
    }),
    body: 'file',
    response: editionDetail,
    status: 201,
  },
  getEdition: {
    method: 'GET',
    path: '/directory/editions/:id',
    summary: 'One edition, with its warnings and the number of changes',
    roles: MAY.read,
    limited: 'same',
    params: bySerial,
    query: z.object({ against }),
    response: editionDetail,
  },
  listEditionChanges: { ...pageRoute(changes), params: bySerial },
  exportEditionChanges: { ...exportRoute(changes), params: bySerial },
  withdrawEdition: {
    method: 'POST',
    path: '/directory/editions/:id/withdraw',
    summary: 'Stop using an edition that was imported by mistake',
    roles: MAY.operate,
    limited: 'refused',
    params: bySerial,
    response: editionDetail,
  },
} as const satisfies Routes;
