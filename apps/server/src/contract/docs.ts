import { z } from 'zod';
import { MAY } from './roles.js';
import type { Routes } from './route.js';

export const docsRoutes = {
  getOpenApi: {
    method: 'GET',
    path: '/docs/openapi.json',
    summary: 'This document',
    roles: MAY.read,
    limited: 'same',
    response: z.record(z.string(), z.unknown()),
  },
  getDocs: {
    method: 'GET',
    path: '/docs',
    summary: 'This document, as a page',
    roles: MAY.read,
    limited: 'same',
    response: 'file',
    mediaTypes: ['text/html'],
  },
  getDocsAsset: {
    method: 'GET',
    path: '/docs/:name',
    summary: "That page's scripts and styles",
    roles: MAY.read,
    limited: 'same',
    params: z.object({ name: z.enum(['start.js', 'swagger-ui-bundle.js', 'swagger-ui.css']) }),
    response: 'file',
    mediaTypes: ['text/javascript', 'text/css'],
  },
} as const satisfies Routes;
