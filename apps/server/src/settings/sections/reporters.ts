import { z } from 'zod';
import { identifier } from '../values.js';

const address = z.strictObject({
  street: z.string().describe('Street.'),
  houseNumber: z.string().describe('House number.'),
  postcode: z.string().describe('Postcode.'),
  city: z.string().describe('City.'),
});

const reporter = z.strictObject({
  id: identifier.describe('Our own short name, also of its inbox folder.'),
  kind: z.enum(['bank', 'familienkasse']).describe('A bank reports adults, a Familienkasse minors.'),
  name: z.string().describe('The name known to the BZSt.'),
  zulassungsnummer: z.string().describe('The eleven digits given by the BZSt.'),
  email: z.string().describe('For queries from the BZSt.'),
  phone: z.string().describe('For queries from the BZSt.'),
  address: address.describe('The postal address.'),
});

export const reporters = z.array(reporter).default([]).describe('The Melder for whom reports are sent.');
