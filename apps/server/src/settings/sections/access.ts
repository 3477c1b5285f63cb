import { z } from 'zod';

export const access = z.strictObject({}).prefault({}).describe('The web server and who may use it.');
