import { z } from 'zod';
import { duration } from '../values.js';

const DAY_MS = 86_400_000;

export const retention = z
  .strictObject({
    period: duration
      // `6m` is six minutes, and whoever writes it means months.
      .refine((time) => time >= DAY_MS && time <= 36_500 * DAY_MS, 'expected 1 to 36500 days, such as 365d')
      .optional()
      .meta({ examples: ['3650d'] })
      .describe('Personal data and files are erased this long after they were settled. Without it, never.'),
    keepCurrent: z
      .boolean()
      .default(false)
      .describe("Keep each person's newest accepted report beyond the period, so that it is not sent again."),
  })
  .prefault({})
  .describe('How long personal data is kept.');
