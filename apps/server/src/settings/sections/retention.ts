import { z } from 'zod';

export const retention = z.strictObject({}).prefault({}).describe('How long personal data is kept.');
