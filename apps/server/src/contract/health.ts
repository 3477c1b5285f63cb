import { z } from 'zod';
import { MAY } from './roles.js';
import type { Routes } from './route.js';

const probe = {
  method: 'GET',
  unversioned: true,
  roles: 'public',
  limited: 'same',
  response: z.object({ status: z.literal('ok') }),
} as const;

export const healthRoutes = {
  getLiveness: { ...probe, path: '/health/live', summary: 'The process answers' },
  getReadiness: { ...probe, path: '/health/ready', summary: 'This node should get requests; otherwise 503' },
  getMetrics: {
    method: 'GET',
    path: '/metrics',
    unversioned: true,
    summary: 'Metrics for Prometheus',
    roles: MAY.read,
    limited: 'refused',
    response: 'file',
    mediaTypes: ['text/plain'],
  },
} as const satisfies Routes;
