import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { changedField, manualStep, reportOrigin } from './manual-steps.js';
import { personFields, reportKind, stateCount } from './reports.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { DELIVERY_STATES } from './states.js';
import {
  bySerial,
  causeCount,
  count,
  instant,
  period,
  reason,
  reporterId,
  serial,
  storedFile,
} from './values.js';

// prettier-ignore

/** The stored states, and `waiting` for a delivery that is built and waits for its release. */
export const SHOWN_DELIVERY_STATES = ['waiting', ...DELIVERY_STATES] as const;

const deliveryState = z.enum(SHOWN_DELIVERY_STATES);
export type ShownDeliveryState = z.infer<typeof deliveryState>;

export const delivery = z
  .object({
    id: serial,
    uuid: z.string().describe('EingangsID'),
    reporterId: z.string(),
    state: deliveryState,
    fileName: z.string(),
    reports: count,
    accepted: count,
    rejected: count,
    builtAt: instant,
    releasedBy: z.string().nullable(),
    sentAt: instant.nullable(),
    closedAt: instant.nullable(),
  })
  .meta({ id: 'Delivery' });
export type Delivery = z.infer<typeof delivery>;

export const deliveryEvent = z.object({
  at: instant,
  type: z.enum([
    'built',
    'countersigned',
    'released',
    'staged',
    'sent',
    'feedback',
    'answer',
    'unreadable',
    'answered',
    'failed',
    'withdrawn',
    'resent',
  ]),
  actor: z.string().nullable(),
  verdict: z.enum(['accepted', 'rejected', 'unclear']).nullable().describe('Of a feedback'),
  answers: count.nullable().describe('In an answer file'),
  details: z
    .array(z.object({ name: z.string(), text: z.string() }))
    .describe("A feedback's fields, a file's errors, a reason"),
});
export type DeliveryEvent = z.infer<typeof deliveryEvent>;

/** For a delivery that was withdrawn or has failed, this includes the reports that have left it. */
export const deliveryContents = z.object({
  authors: z.array(z.string()).describe('Who imported or changed its reports, or those that they replace'),
  contents: z.array(z.object({ kind: reportKind, origin: reportOrigin, count })),
  changedFields: z
    .array(z.object({ field: changedField, count }))
    .describe('In how many reports the last manual step changed each field'),
});

export const manualReport = z
  .object({
    id: serial,
    kind: reportKind,
    ...personFields,
    birthDate: z.string().nullable(),
    iban: z.string().nullable().describe('For a Storno, that of the report it cancels'),
    reason: z.string().nullable().describe('Leermeldungsgrund; for a Storno, that of the report it cancels'),
    erased: z.boolean(),
    steps: z.array(manualStep).describe('The step that made it, then those that made its predecessors'),
  })
  .meta({ id: 'ManualReport' });
export type ManualReport = z.infer<typeof manualReport>;

export const deliveryDetail = z
  .object({
    ...delivery.shape,
    ...deliveryContents.shape,
    countersignedBy: z.string().nullable(),
    notReleasableBy: z
      .array(z.string())
      .describe(
        'The people whom the four-eyes rule bars from releasing it. Of two or more, one can countersign',
      ),
    cause: z.string().nullable().describe('Why it was withdrawn or has failed, such as `by-person`'),
    formerReports: count.describe('The reports that have left it. `formerDeliveryId` lists them'),
    actions: z
      .array(z.enum(['release', 'countersign', 'withdraw', 'resend']))
      .describe('What its state and the four-eyes rule allow me'),
    states: z.array(stateCount),
    returnCodes: z.array(causeCount),
    timeline: z.array(deliveryEvent).describe('Oldest first'),
    files: z.array(
      z.object({
        ...storedFile.shape,
        kind: z.enum(['xml', 'signature', 'feedback', 'answer', 'unreadable']),
      }),
    ),
  })
  .meta({ id: 'DeliveryDetail' });
export type DeliveryDetail = z.infer<typeof deliveryDetail>;

const deliveries = {
  path: '/deliveries',
  summary: 'Deliveries, newest first',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: { state: deliveryState.optional(), reporterId: reporterId.optional(), ...period },
  item: delivery,
};

const action = {
  method: 'POST',
  roles: MAY.review,
  limited: 'delivery',
  params: bySerial,
  response: deliveryDetail,
} as const;

export const deliveryRoutes = {
  listDeliveries: pageRoute(deliveries),
  exportDeliveries: exportRoute(deliveries),
  getDelivery: {
    method: 'GET',
    path: '/deliveries/:id',
    summary: 'One delivery with its timeline, counts and files',
    roles: MAY.read,
    limited: 'delivery',
    params: bySerial,
    response: deliveryDetail,
  },
  listManualReports: {
    ...pageRoute({
      ...deliveries,
      path: '/deliveries/:id/manual-reports',
      summary: "A delivery's reports that a person made, with old and new values; unmasked (audited)",
      filter: {},
      item: manualReport,
    }),
    params: bySerial,
    limited: 'delivery',
  },
  downloadDeliveryFile: {
    method: 'GET',
    path: '/deliveries/:id/files/:fileId',
    summary: 'The exact bytes that were sent or received (audited)',
    roles: MAY.read,
    limited: 'delivery',
    params: bySerial.extend({ fileId: z.guid() }),
    response: 'file',
  },
  releaseDelivery: {
    ...action,
    path: '/deliveries/:id/release',
    summary: 'Release a delivery, as the second pair of eyes',
    sessionOnly: true,
    refusals: ['four-eyes'],
  },
  countersignDelivery: {
    ...action,
    path: '/deliveries/:id/countersign',
    summary:
      "As one of several authors, confirm the others' part. Another author may then release the delivery",
    sessionOnly: true,
  },
  withdrawDelivery: {
    ...action,
    path: '/deliveries/:id/withdraw',
    summary: 'Refuse to release a delivery. Its reports go to review',
    body: z.strictObject({ reason }),
  },
  resendDelivery: {
    ...action,
    path: '/deliveries/:id/resend',
    summary: "Send a delivery's reports again, once the cause is fixed",
  },
} as const satisfies Routes;
