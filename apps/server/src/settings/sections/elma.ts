import { z } from 'zod';

export const elma = z
  .strictObject({
    accountId: z
      .string()
      .regex(/^\d{10}$/, 'expected ten digits')
      .describe('The Benutzerkonto-ID from the BZSt portal.'),
    environment: z.enum(['TEST', 'PRODUKTION']).describe('The Umgebung that deliveries are marked for.'),
  })
  .optional()
  .describe('The ELMA account at the BZSt. Not needed for conversion alone.');
