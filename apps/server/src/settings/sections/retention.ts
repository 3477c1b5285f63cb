import { z } from 'zod';
import { duration, MILLISECONDS } from '../values.js';

export const retention = z
  .strictObject({
    period: duration
      // `6m` is six minutes, and whoever writes it means months.
      .refine(
        (time) => time >= MILLISECONDS.d && time <= 36_500 * MILLISECONDS.d,
        'expected 1 to 36500 days, such as 365d',
      )
      .optional()
      .meta({ examples: ['3650d'] })
      .describe(
        'Personal data and files are erased this long after they were settled. If this is not set, nothing is erased.',
      ),
    keepCurrent: z
      .boolean()
      .default(false)
      .describe("Keep each person's newest accepted report beyond the period, so that it is not sent again."),
  })
  .prefault({})
  .describe('How long personal data is kept.');
