import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { readPeople } from './people.js';

const read = (...rows: string[]) =>
  readPeople(bufferSource('people.csv', ['IdNr;GebDt;IBAN', ...rows].join('\n')));

test("gathers a person's accounts, however dates and IBANs are spelled", async () => {
  const people = await read(
    '86 095 742 719;3.4.1970;de89 3704 0044 0532 0130 00',
    '47036892816;00.00.1985;',
    '86095742719;1970-04-03;DE24505400280421738600',
  );
  expect(people).toEqual([
    {
      idNr: '86095742719',
      birthDate: '1970-04-03',
      ibans: ['DE89370400440532013000', 'DE24505400280421738600'],
    },
    { idNr: '47036892816', birthDate: '1985-00-00' },
  ]);
});

test.each([
  ['2476291358;1970-04-03;', 'line 3, IdNr'],
  ['47036892816;03/04/1970;', 'line 3, GebDt'],
  ['86095742719;1970-03-04;', 'line 3, GebDt: an earlier row'],
  ['47036892816;1970-04-03;DE89370400440532013000 old', 'line 3, IBAN'],
])('refuses %s', (row, place) => expect(read('86095742719;1970-04-03;', row)).rejects.toThrow(place));
