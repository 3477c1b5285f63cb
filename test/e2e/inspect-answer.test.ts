import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ANSWER, FILE_ERROR, STORNO_UUID, UPLOAD_ID } from '../../libs/kowa/src/handbook.fixture.js';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

const saying = (code, text) => ({ code, message: expect.stringContaining(text) });

test.each([
  [
    'that accepts all',
    ANSWER.replace('AllgRC>10<', 'AllgRC>00<'),
    0,
    { count: 2, problems: [], facts: { BezugsID: UPLOAD_ID, 'Code 00': '2' } },
  ],
  [
    'that rejects one report',
    ANSWER,
    3,
    { count: 2, problems: [saying('return-code', `10 for ${STORNO_UUID}`)] },
  ],
  [
    'that refuses the file',
    FILE_ERROR,
    3,
    { count: 0, problems: [saying('file-error', 'Melder unbekannt')] },
  ],
  [
    'that is cut off',
    ANSWER.slice(0, -100),
    3,
    { problems: expect.arrayContaining([expect.objectContaining({ code: 'bad-xml' })]) },
  ],
])("the BZSt's answer %s", async (_what, content, status, expected) => {
  const path = join(scratchFolder(), 'answer');
  writeFileSync(path, content);
  const run = await ibanwerk(['inspect', path, '--json']);
  expect([run.status, run.json()]).toMatchObject([status, { format: 'elma-answer', ...expected }]);
});
