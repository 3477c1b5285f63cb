import { z } from 'zod';

export const conversion = z
  .strictObject({})
  .prefault({})
  .describe('How account numbers are converted to IBANs.');
