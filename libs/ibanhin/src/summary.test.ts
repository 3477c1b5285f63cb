import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { OWN, THIRD, answer, csv, fixed, lines } from './convert.fixture.js';
import { isRecordFile, summarizeRecordFile } from './summary.js';

const summarize = (content) => summarizeRecordFile(bufferSource('file', content));

test.each([
  ['fixed', fixed],
  ['csv', csv],
])('tells IBANHIN from IBANRUECK in %s form', async (form, write) => {
  const file = lines(write(OWN), write({ ...OWN, account: 'x' }), write(THIRD));
  const request = {
    format: 'ibanhin',
    form,
    count: 3,
    codes: {},
    problems: [{ code: 'bad-account', line: 2 }],
  };
  expect(await summarize(file)).toMatchObject(request);

  const reply = (await answer(file)).text();
  expect(await summarize(reply)).toMatchObject({
    format: 'ibanrueck',
    codes: { '00': 2, 11: 1 },
    problems: [],
  });
  expect((await summarize(reply.replace('DE89', 'DE88'))).problems).toMatchObject([
    { code: 'bad-iban', line: 3 },
  ]);
  expect((await summarize(reply.replace(/00\r/, '11\r'))).problems).toMatchObject([
    { code: 'refused-with-iban' },
  ]);
});

test.each(['', 'BLZ;Konto\n10099910;1234566\n', '<?xml version="1.0"?><a/>'])(
  '%j is neither',
  async (content) => {
    expect(await isRecordFile(bufferSource('file', content))).toBe(false);
    expect(await summarize(content)).toBeNull();
  },
);
