import { FOREIGN_MODES } from 'ibanwerk/ibanhin';
import { z } from 'zod';
import { duration, path } from '../values.js';

const blz = z
  .union([z.string(), z.number()])
  .transform((given) => String(given).replaceAll(' ', ''))
  .refine((digits) => /^\d{8}$/.test(digits), 'a BLZ has eight digits');

export const conversion = z
  .strictObject({
    ownBlz: z.array(blz).default([]).describe("The bank's own BLZ. Without any, every record is ours."),
    foreign: z
      .enum(FOREIGN_MODES)
      .default('reject')
      .describe(
        'What becomes of the records of other banks: code 40, computed here, or asked of their bank.',
      ),
    forwardingWait: duration
      .prefault('14d')
      .describe('How long other banks have to answer. What is open by then gets code 40.'),
    changes: path
      .optional()
      .meta({ examples: ['changes.csv'] })
      .describe("The bank's table of mergers and renumbered accounts (CSV or xlsx)."),
    terms: path
      .optional()
      .meta({ examples: ['terms.txt'] })
      .describe("The bank's terms for the cover note, as a plain-text template."),
    attention: z.boolean().default(false).describe('Add a workbook of the records that need attention.'),
  })
  .prefault({})
  .describe('How account numbers are converted to IBANs.');
