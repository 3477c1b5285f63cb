import { statSync } from 'node:fs';
import { join } from 'node:path';
import {
  MOST_REPORTS_PER_FILE,
  REPORTER_KINDS,
  REPORT_FIELDS,
  fieldLabel,
  SCHEMA_ENTRY,
  describeCharacter,
  outsideDin91379,
  type Party,
  type Reporter,
} from 'ibanwerk/kowa';
import { z } from 'zod';
import { columnChoice, identifier, label, path } from '../values.js';

/** Lengths and characters are those of the handbook's tables 3 to 5. */
const text = (most: number): z.ZodString =>
  z
    .string()
    .trim()
    .normalize('NFC')
    .min(1, 'must not be empty')
    .max(most, `the BZSt takes at most ${most} characters`)
    .superRefine((value, context) => {
      const outside = outsideDin91379(value).map(describeCharacter);
      if (outside.length > 0) context.addIssue(`DIN 91379 does not allow ${outside.join(', ')}`);
    });

const address = z
  .strictObject({
    street: text(72)
      .optional()
      .meta({ examples: ['Bankstraße'] })
      .describe('Street, where the town has street names.'),
    houseNumber: z
      .string()
      .regex(/^\d{1,5}$/, 'expected up to five digits; put the "a" of 43a into houseNumberSuffix')
      .optional()
      .meta({ examples: ['1'] })
      .describe('House number, digits only.'),
    houseNumberSuffix: text(20)
      .optional()
      .meta({ examples: ['a'] })
      .describe('The "a" of 43a, or the "-45" of 43-45.'),
    postcode: text(12)
      .optional()
      .meta({ examples: ['10115'] })
      .describe('Postcode. Needed in Germany.'),
    city: text(72)
      .meta({ examples: ['Berlin'] })
      .describe('Town.'),
    addition: text(46).optional().describe('A further line of an address abroad.'),
    country: z
      .string()
      .toUpperCase()
      .regex(/^[A-Z]{2}$/, 'expected the two letters of ISO 3166, such as CH')
      .default('DE')
      .describe('Country, by ISO 3166.'),
  })
  .superRefine(({ country, postcode = '', addition }, context) => {
    if (country !== 'DE') return;
    if (!/^\d{5}$/.test(postcode))
      context.addIssue({
        code: 'custom',
        path: ['postcode'],
        message: 'a German address needs five digits here',
      });
    if (addition)
      context.addIssue({
        code: 'custom',
        path: ['addition'],
        message: 'only an address abroad can have this',
      });
  });

const party = {
  name: text(255)
    .meta({ examples: ['Musterbank AG'] })
    .describe('The name known to the BZSt.'),
  zulassungsnummer: z
    .string()
    .regex(/^[\dA-Za-z]{11}$/, 'expected eleven digits or letters')
    .meta({ examples: ['98765432114'] })
    .describe(
      'The number that the BZSt gave you for the procedure Kontenwahrheit. A Familienkasse uses its number for FamKa.',
    ),
  email: text(320)
    .regex(/^[^\s@]+@[^\s@]+$/, 'expected an e-mail address')
    .meta({ examples: ['meldewesen@musterbank.example'] })
    .describe('Used by the BZSt if it has questions.'),
  phone: text(30)
    .regex(/^[0-9,+ /-]*$/, 'the BZSt takes only digits, blanks and , + - /')
    .meta({ examples: ['030/1234567'] })
    .describe('Used by the BZSt if it has questions.'),
  address: address.describe('The postal address.'),
};

const reporter = z.strictObject({
  id: identifier
    .meta({ examples: ['musterbank'] })
    .describe('A short name that you choose for this Melder. It is also the name of its inbox folder.'),
  kind: z
    .enum(REPORTER_KINDS)
    .meta({ examples: ['bank'] })
    .describe('A bank reports adults, a Familienkasse minors.'),
  ...party,
  ordBegriff: text(40).optional().describe('The OrdBegriff that marks its files, and comes back in answers.'),
  direct: z
    .boolean()
    .default(false)
    .describe('Leave out the Dienstleister: this Melder is the sender itself.'),
  wholeStock: z
    .boolean()
    .default(false)
    .describe(
      "Each file in this Melder's inbox is a full export. A person who is missing from it is listed as dropped out.",
    ),
  sheet: label
    .optional()
    .meta({ examples: ['Meldungen'] })
    .describe("The sheet to read in this Melder's workbooks."),
  columns: columnChoice(REPORT_FIELDS.map(fieldLabel))
    .optional()
    .meta({ examples: [{ IdNr: 'Steuer-ID Kunde' }] })
    .describe(
      'Which column holds which field of a report, by its header. Needed only if the headers are ambiguous.',
    ),
}) satisfies z.ZodType<Reporter>;

export const reporters = z
  .array(reporter)
  .superRefine((all, context) => {
    for (const key of ['id', 'zulassungsnummer'] as const) {
      const values = all.map((one) => one[key].toLowerCase());
      values.forEach((value, index) => {
        if (values.indexOf(value) < index)
          context.addIssue({
            code: 'custom',
            path: [index, key],
            message: 'another reporter has the same value',
          });
      });
    }
  })
  .default([])
  .describe('The Melder for whom reports are sent.');

const schemaEntry = path.transform((given, context) => {
  const stat = (file: string): ReturnType<typeof statSync> => statSync(file, { throwIfNoEntry: false });
  const entry = stat(given)?.isDirectory() ? join(given, SCHEMA_ENTRY) : given;
  if (!stat(entry)) context.addIssue(`there is no file ${entry}`);
  return entry;
});

export const kowa = z
  .strictObject({
    dienstleister: (z.strictObject(party) satisfies z.ZodType<Party>)
      .optional()
      .describe('The sender, if it reports on behalf of the Melder.'),
    reportsPerFile: z
      .int()
      .min(1)
      .max(MOST_REPORTS_PER_FILE, 'the procedure allows at most 50000')
      .default(MOST_REPORTS_PER_FILE)
      .describe('The maximum number of reports in one ELMA file. It can only be lowered.'),
    schema: schemaEntry
      .optional()
      .meta({ format: 'path', examples: ['xsd/ELMA_IBAN_1.0.0.xsd'] })
      .describe("The BZSt's XSD package: its folder or entry file. Without it, our reconstruction is used."),
    ibmnValue: z
      .string()
      .regex(/^[A-Z]{1,5}$/, 'expected up to five capital letters')
      .default('IBMN')
      .describe(
        'What is sent for the reason IBMN. Assumed: the handbook gives four letters for a field of five.',
      ),
  })
  .prefault({})
  .describe('How reports are written for the BZSt.');

interface Sections {
  readonly reporters: z.output<typeof reporters>;
  readonly kowa: z.output<typeof kowa>;
}

/** The BZSt would refuse each whole file of such a Melder (handbook, table 14). */
export function refuseOwnDienstleister({ reporters, kowa }: Sections, context: z.RefinementCtx): void {
  reporters.forEach(({ zulassungsnummer, direct }, index) => {
    if (direct || zulassungsnummer !== kowa.dienstleister?.zulassungsnummer) return;
    const message =
      'the Dienstleister has the same number, so the BZSt would refuse the whole file; if this Melder is the sender itself, set direct: true';
    context.addIssue({ code: 'custom', path: ['reporters', index, 'zulassungsnummer'], message });
  });
}

/** What the settings contribute to each request of one Melder. */
export function requestParts(
  { kowa }: Pick<Sections, 'kowa'>,
  melder: Sections['reporters'][number],
): { melder: Party; dienstleister?: Party; ordBegriff?: string; ibmnValue: string } {
  const dienstleister = melder.direct ? undefined : kowa.dienstleister;
  return { melder, dienstleister, ordBegriff: melder.ordBegriff, ibmnValue: kowa.ibmnValue };
}
