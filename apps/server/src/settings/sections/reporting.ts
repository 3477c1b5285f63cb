import { z } from 'zod';

export const reporting = z
  .strictObject({})
  .prefault({})
  .describe('How reports are batched, released and watched.');
