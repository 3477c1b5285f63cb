import { bufferSource, encode } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { CHECK, UPLOAD, logEntry } from './dfue.fixture.js';
import { readCustomerLog, recogniseDfueFile } from './index.js';

const read = (content) => readCustomerLog(bufferSource('KUNDE1.PTK', content));
const upload = (result = 'Uebertragung in Ordnung [01]', ...more) =>
  logEntry(UPLOAD, 'IZV A001', result, ...more);
const check = (result, ...more) => logEntry(CHECK, 'IZV A001', result, ...more);
const SIGNATURE = logEntry('Unterschrift zur Bank uebertragen', 'IZV A001', 'Uebertragung in Ordnung [01]');
const WAITING = check('Unterschrift(en) noch nicht uebertragen [23]');
const GOOD = 'Unterschrift(en) in Ordnung [24]';
const download = (result) => logEntry('Datei von Bank abgeholt', 'STA', result);

test.each([
  ['a transfer alone', [upload(undefined, 'Datenuebertragung verschluesselt [04]')], ['transferred']],
  ['a signature that is missing', [upload(), WAITING], ['waiting']],
  ['a signature that is not yet checked', [upload(), SIGNATURE], ['waiting']],
  ['a signature that comes later', [upload(), WAITING, SIGNATURE, check(GOOD)], ['signed']],
  [
    'a signature that comes first',
    [SIGNATURE, check('Original fehlt [22]'), upload(), check(GOOD)],
    ['signed'],
  ],
  [
    'a second attempt',
    [upload('Abbruch der Uebertragung [02]'), upload(), check(GOOD)],
    ['failed', 'signed'],
  ],
  ['a number that recurs', [upload(), check(GOOD), upload()], ['signed', 'transferred']],
  [
    'the same number at another bank',
    [upload(), check(GOOD).replace('MUSTER', 'OTHER')],
    ['transferred', 'signed'],
  ],
  [
    'a fault after the check',
    [check(GOOD), logEntry('Anzeige Dateiinhalt', 'IZV A001', 'Fehler [54]')],
    ['failed'],
  ],
  [
    'a fault in the heading',
    [upload(), logEntry('Fehler bei Entschluesselung [53]', 'IZV A001', '')],
    ['failed'],
  ],
  ['a display', [upload(), logEntry('Anzeige Dateiinhalt', 'IZV A001', 'OK')], ['transferred']],
  [
    'downloads',
    [download('Keine Daten vorhanden [07]'), download('Uebertragung in Ordnung [01]')],
    ['no-data', 'transferred'],
  ],
  [
    'a display right below the result',
    [`${upload().trimEnd()}\n    Auftraggeber : X [24]\n`],
    ['transferred'],
  ],
  ['a description that fills its field', [upload().replace(/ +IZV/, 'IZV'), check(GOOD)], ['signed']],
  ['another language', [check('Signatures correctes [24]')], ['signed']],
  [
    'no numbers',
    [
      upload('Übertragung in Ordnung', 'Datenübertragung unkomprimiert'),
      check('Unterschrift(en) in Ordnung'),
    ],
    ['signed'],
  ],
  ['a locked user', [check(GOOD, 'Dateiname : X', '', 'EU von ANNA    : Teilnehmer gesperrt')], ['failed']],
  ['an unknown number', [check('Unterschrift(en) in Ordnung [49]')], ['unknown']],
  ['an unknown number further down', [check(GOOD, '', 'Neuer Fehler [88]')], ['unknown']],
  ['an unknown text', [upload(), check('Unterschrift(en) nicht in Ordnung')], ['unknown']],
  ['an unknown second line', [upload(undefined, 'Auftrag verworfen')], ['unknown']],
  ['"OK" as the result of a check', [check('OK')], ['unknown']],
  ['an entry that is cut off', [upload(), check(GOOD).split('Ergebnis')[0]], ['unknown']],
  [
    "a result in the customer's own data",
    [upload(undefined, '', `Ergebnis : ${GOOD}`, GOOD)],
    ['transferred'],
  ],
])('%s', async (_what, entries, outcomes) => {
  const { orders, problems } = await read(entries.join(''));
  expect(orders.map(({ outcome }) => outcome)).toEqual(outcomes);
  const errors = problems.filter(({ severity }) => severity === 'error');
  expect(errors).toHaveLength(outcomes.filter((outcome) => ['failed', 'unknown'].includes(outcome)).length);
});

const LOG = [
  upload(),
  '01.03.12 10:16:00     ZUSATZINFORMATION\r\nErgebnis : Wartung für alle [02]\r\n',
  check(
    'Unterschrift(en) fehlerhaft [25]',
    'Dateiname  : C:\\Löhne.DTA',
    '',
    'Summe der Beträge (EUR) : 10,00',
    'EU von ANNA    : Vereinbarter Höchstbetrag überschritten [72]',
  ),
].join('');

test.each([
  ['UTF-8', LOG],
  ['a byte-order mark', `\ufeff${LOG}`],
  ['UTF-16', encode(`\ufeff${LOG}`, 'utf-16le')],
  ['Windows-1252', encode(LOG, 'windows-1252')],
  ['DOS', encode(`${LOG}\x1a`, 'cp850')],
  ['LF and no indentation', LOG.replace(/\r\n */g, '\n')],
])('an order with all its fields: %s', async (_what, content) => {
  const { orders, notices, problems } = await read(content);
  const reason =
    'Unterschrift(en) fehlerhaft [25]; EU von ANNA    : Vereinbarter Höchstbetrag überschritten [72]';
  expect(orders).toMatchObject([
    {
      ...{
        line: 1,
        time: '01.03.12 10:15:00',
        host: 'MUSTER',
        orderType: 'IZV',
        orderNumber: 'A001',
        users: ['ANNA'],
      },
      ...{
        fileName: 'C:\\Löhne.DTA',
        outcome: 'failed',
        reason,
        display: ['Summe der Beträge (EUR) : 10,00'],
      },
      messages: [{ code: '01' }, { code: '25', line: 13 }, { code: '72' }],
    },
  ]);
  expect(notices).toEqual([{ line: 7, time: '01.03.12 10:16:00', text: 'Ergebnis : Wartung für alle [02]' }]);
  expect(problems.at(-1)).toMatchObject({
    code: 'order-failed',
    message: `the order IZV A001 has failed: ${reason}`,
  });
});

test('an entry whose order cannot be read is reported', async () => {
  expect((await read(upload().replace('A001', 'A0?1'))).problems).toMatchObject([
    { code: 'no-order', line: 1 },
  ]);
});

test('text before the first entry is reported', async () => {
  expect((await read(`\nErgebnis : Abbruch [02]\n${upload()}`)).problems).toMatchObject([
    { code: 'no-entry', line: 2 },
  ]);
});

test.each(['01.03.12 10:15:00;37040044;532013000\n', 'A0041234;37040044\n', `<Document>\n${upload()}`, ''])(
  'no DFÜ file: %j',
  async (text) => expect(await recogniseDfueFile(bufferSource('file', text))).toBeNull(),
);
