import { CHANGE_ROLES, FOREIGN_MODES, LIST_ROLES } from 'ibanwerk/ibanhin';
import { z } from 'zod';
import { columnChoice, duration, label, path } from '../values.js';

const blz = z
  .union([z.string(), z.number()])
  .transform((given) => String(given).replaceAll(' ', ''))
  .refine((digits) => /^\d{8}$/.test(digits), 'a BLZ has eight digits');

const customer = z.strictObject({
  name: label
    .refine((name) => /^[^./\\][^/\\]*$/.test(name), 'expected the name of a folder')
    .meta({ examples: ['sportverein'] })
    .describe("The name of the customer's folder."),
  sheet: label
    .optional()
    .meta({ examples: ['Mitglieder'] })
    .describe("The sheet to read in this customer's workbooks."),
  columns: columnChoice(LIST_ROLES)
    .optional()
    .meta({ examples: [{ account: 'Bank-Kontonr.' }] })
    .describe(`Which column holds which value, by its header. The keys are: ${LIST_ROLES.join(', ')}.`),
  changedOnly: z
    .boolean()
    .default(false)
    .describe('Return only the rows that get a new IBAN or BIC, or no IBAN.'),
});

export const conversion = z
  .strictObject({
    ownBlz: z
      .array(blz)
      .default([])
      .describe("The bank's own BLZ. If the list is empty, every BLZ counts as your own."),
    foreign: z
      .enum(FOREIGN_MODES)
      .default('reject')
      .describe(
        'What to do with records of other banks: return code 40, compute the IBAN here, or forward them to their bank.',
      ),
    forwardingWait: duration
      .prefault('14d')
      .describe('How long other banks have to answer. Records without a reply then get code 40.'),
    changes: path
      .optional()
      .meta({ examples: ['changes.csv'] })
      .describe("The bank's table of mergers and renumbered accounts (CSV or xlsx)."),
    changesSheet: label
      .optional()
      .meta({ examples: ['Fusion'] })
      .describe('The sheet of the table of changes.'),
    changesColumns: columnChoice(CHANGE_ROLES)
      .optional()
      .meta({ examples: [{ validFrom: 'Termin' }] })
      .describe(
        `Which column of the table of changes holds which value, by its header. The keys are: ${CHANGE_ROLES.join(', ')}.`,
      ),
    changesOneStep: z
      .boolean()
      .default(false)
      .describe(
        'Apply only one row of the table of changes to each account. Do not follow A to B and then B to C.',
      ),
    terms: path
      .optional()
      .meta({ examples: ['terms.txt'] })
      .describe("The bank's terms for the cover note, as a plain-text template."),
    attention: z.boolean().default(false).describe('Add a workbook of the records that need attention.'),
    customers: z
      .array(customer)
      .refine(
        (all) => new Set(all.map(({ name }) => name)).size === all.length,
        'two customers have the same name',
      )
      .default([])
      .describe(
        'The customers who need settings of their own, such as a sheet or columns. Other customers need only a folder.',
      ),
  })
  .prefault({})
  .describe('How account numbers are converted to IBANs.');
