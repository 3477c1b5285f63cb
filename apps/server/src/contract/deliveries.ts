import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { stateCount } from './reports.js';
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

export const deliveryDetail = z
  .object({
    ...delivery.shape,
    authors: z.array(z.string()).describe('Who imported or corrected its reports'),
    actions: z
      .array(z.enum(['release', 'withdraw', 'resend']))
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
  withdrawDelivery: {
    ...action,
    path: '/deliveries/:id/withdraw',
    summary: 'Refuse to release a delivery. Its reports go to review',
    body: z.strictObject({ reason }),
  },
  resendDelivery: {
    ...action,
    path: '/deliveries/:id/resend',
    summary: "Send a delivery's reports again, once the cause is mended",
  },
} as const satisfies Routes;
