import { bufferSource, encode } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { inspectFile } from './inspect-file.js';

const elma = (dataType: string, payload: string) =>
  `<n1:ELMA xmlns:n1="http://www.itzbund.de/elan"><ELMAHeader><Transportweg><Datenart>${dataType}</Datenart>` +
  `<Umgebung>TEST</Umgebung></Transportweg></ELMAHeader>${payload}</n1:ELMA>`;

const feedback = (status: string) => elma('Feedback', `<Feedback><Status>${status}</Status></Feedback>`);

test.each([
  ['accepting feedback', feedback('ANGENOMMEN'), { format: 'elma-feedback', errors: 0, warnings: 0 }],
  ['rejecting feedback', feedback('ABGELEHNT'), { format: 'elma-feedback', errors: 1 }],
  ['unclear feedback', feedback('OFFEN'), { format: 'elma-feedback', errors: 0, warnings: 1 }],
  ['feedback in UTF-16', encode(`\ufeff${feedback('ANGENOMMEN')}`, 'utf-16le'), { format: 'elma-feedback' }],
  ["another procedure's file", elma('OTHER', '<Data/>'), { format: 'elma', facts: { Datenart: 'OTHER' } }],
  ['a header that is cut off', feedback('').slice(0, 80), { format: 'elma', errors: 1 }],
])('%s', async (_what, content, expected) => {
  expect((await inspectFile(bufferSource('file', content))).report).toMatchObject(expected);
});
