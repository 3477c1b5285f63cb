import { readFileSync } from 'node:fs';
import { STATUS_CODES } from 'ibanwerk/accounts';
import { describeCheck } from 'ibanwerk/kowa';
import { expect, test } from 'vitest';
import { ERRORS } from '../../apps/server/src/contract/index.js';
import { PROBLEM_TEXTS } from '../../apps/server/src/platform/problems/explain.js';
import { findProblemCodes } from './problem-codes.js';

const source = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The codes behind each prefix. A new prefix stays in the list as `prefix-*`, which has no text. */
const FAMILIES = {
  'code-*': () => STATUS_CODES,
  'account-*': () => STATUS_CODES,
  'order-*': () => source('libs/dfue/src/customer-log.ts').match(/(?<=^ {2})\w+(?=: \['(error|warning)')/gm),
  'hbv-*': () =>
    ['rules', 'recalls', 'envelope'].flatMap(
      (name) => source(`libs/payments/src/dtazv/hbv/${name}.ts`).match(/(?<=')[A-Z]{2}0\d{3}(?=')/g) ?? [],
    ),
};

/** The codes in these files are no problems. Each comes with a German sentence of its own. */
const OWN_GERMAN = [
  'libs/accounts/src/iban.ts',
  'apps/server/src/platform/audit/chain.ts',
  'apps/server/src/features/reports/explanations.ts',
];

test('every problem code in the source has a German cause and next step', () => {
  const codes = [...findProblemCodes(['libs', 'apps/server'])]
    .filter(([code, files]) =>
      [...files].some((file) => !OWN_GERMAN.includes(file) && !(code in ERRORS && file.startsWith('apps/'))),
    )
    .flatMap(([code]) => FAMILIES[code]?.().map((end) => code.replace('*', end.toLowerCase())) ?? [code]);

  // One for each way in which the source gives a code.
  expect(codes).toEqual(
    expect.arrayContaining([
      'empty',
      'smaller-directory',
      'wrong-format',
      'column-left-out',
      'rounded-blz',
      'bundesbank-am10',
      'payee-no-match',
      'order-waiting',
      'hbv-tx0107',
      'code-11',
      'iban-invalid',
    ]),
  );
  expect(codes.filter((code) => !PROBLEM_TEXTS.has(code) && !describeCheck(code))).toEqual([]);
}, 600_000);
