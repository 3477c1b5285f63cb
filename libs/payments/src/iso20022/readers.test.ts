import { describe, expect, test } from 'vitest';
import { creditorIdFault } from '../index.js';
import { example, plain, read, sampleConverter } from '../reading.fixture.js';
import { plusTargetDays } from './target-days.js';

type Edit = readonly [string | RegExp, string];

/** An example in one line, as many programs write it. */
const edited = (name: string, ...edits: Edit[]) =>
  edits.reduce((xml, [from, to]) => xml.replace(from, to), example(name).replace(/>\s+</g, '><'));

const foundIn = async (xml: string, profile?: string) =>
  (await read(xml, { profile })).found.map((text) => text.replace(/^1 /, ''));

const TRANSFERS = 'transfers.pain001.xml';
const DEBITS = 'debits.pain008.xml';

describe('pain.001', () => {
  test('gives the order and its transfers', async () => {
    const { facts, batches, payments } = await read(example(TRANSFERS), {
      converter: await sampleConverter(),
    });
    expect(facts).toMatchObject({ Version: 'pain.001.001.09', 'Message ID': 'MSG-17' });
    expect(batches).toMatchObject([
      { reference: 'RUN-17', createdOn: '2026-03-02', executionDate: '2026-03-05' },
    ]);
    expect(plain(payments[0])).toMatchObject({
      amount: '2450.00',
      reference: '4711',
      purpose: 'Gehalt März 2026',
      owner: { account: { iban: 'DE69100999100001234566', bic: 'MUSTDEB0XXX' } },
      counterparty: { name: 'Erika Musterfrau', account: { iban: 'DE46100999100000047118' } },
    });
  });

  test('is the same with prefixes', async () => {
    const prefixed = edited(TRANSFERS, [/<(\/?)(?=[A-Z])/g, '<$1p:'], ['xmlns=', 'xmlns:p=']);
    expect((await read(prefixed)).items).toEqual((await read(edited(TRANSFERS))).items);
  });

  test('in one line, marks only the payment that has the error', async () => {
    const { payments } = await read(edited(TRANSFERS, ['DE46', 'DE47']));
    expect(payments.map(({ flawed }) => flawed)).toEqual([true, undefined]);
  });

  test('gives the payments before a cut', async () => {
    const { count, found } = await read(edited(TRANSFERS, [/Max Mustermann.*/s, '']));
    expect([count, found]).toEqual([1, ['1 bad-xml']]);
  });

  test.each<[Edit, string[]]>([
    [['<NbOfTxs>2', '<NbOfTxs>3'], ['GrpHdr/NbOfTxs wrong-total']],
    [
      ['>40.00', '>40.01'],
      ['PmtInf/CtrlSum wrong-total', 'GrpHdr/CtrlSum wrong-total'],
    ],
    [[/2490.00/g, '2490.000'], []],
    [['Ccy="EUR"', 'Ccy="USD"'], ['CdtTrfTxInf/Amt/InstdAmt bad-value']],
    [['2026-03-05', '2026-02-30'], ['PmtInf/ReqdExctnDt bad-date']],
    [['MUSTDEB0XXX', 'MUST'], ['PmtInf/DbtrAgt/FinInstnId/BICFI bad-bic']],
    [['Erika Musterfrau', 'x'.repeat(71)], ['CdtTrfTxInf/Cdtr/Nm too-long']],
    [[/<CdtrAcct>.*?<\/CdtrAcct>/, ''], ['CdtTrfTxInf/CdtrAcct/Id/IBAN missing']],
    [['DE46100999100000047118', 'TR330006100519786457841326'], ['CdtTrfTxInf/CdtrAcct/Id/IBAN not-sepa']],
    [[/<GrpHdr>.*<\/GrpHdr>/, ''], ['Document/CstmrCdtTrfInitn/GrpHdr missing']],
    [['<Document', '<!DOCTYPE Document><Document'], ['doctype']],
  ])('%s gives %j', async (edit, found) => expect(await foundIn(edited(TRANSFERS, edit))).toEqual(found));
});

describe('pain.008', () => {
  test('gives each debit its mandate', async () => {
    expect(plain((await read(example(DEBITS))).payments[1])).toMatchObject({
      kind: 'debit',
      counterparty: { name: 'Max Mustermann' },
      mandate: {
        id: 'M-0002',
        signedOn: '2013-11-14',
        creditorId: 'DE98ZZZ09999999999',
        scheme: 'CORE',
        sequence: 'RCUR',
      },
    });
  });

  test.each<[Edit, string[]]>([
    [['DE98', 'DE97'], ['PmtInf/CdtrSchmeId/Id/PrvtId/Othr/Id bad-creditor-id']],
    [['<MndtId>M-0001</MndtId>', ''], ['DrctDbtTxInf/DrctDbtTx/MndtRltdInf/MndtId missing']],
    [['2013-11-14', '2027-01-01'], ['DrctDbtTxInf/DrctDbtTx/MndtRltdInf/DtOfSgntr bad-date?']],
    [['RCUR', 'NEXT'], ['PmtInf/PmtTpInf/SeqTp bad-value']],
  ])('%s gives %j', async (edit, found) => expect(await foundIn(edited(DEBITS, edit))).toEqual(found));

  const AT_BUNDESBANK: Edit = ['MUSTDEB0XXX', 'MARKDEF1100'];
  const TWICE: Edit[] = [
    [/<PmtInf>.*<\/PmtInf>/, '$&$&'],
    [/<NbOfTxs>2.*?<\/CtrlSum>/, '<NbOfTxs>4</NbOfTxs>'],
  ];
  const ULTIMATE = '<UltmtCdtr><Nm>X</Nm></UltmtCdtr>$&';

  test.each<[Edit[], string[]]>([
    [[], []],
    [[['49.80', '0']], []],
    [[['2026-03-05', '1999-01-01']], []],
    [
      [
        ['2026-03-05', '2026-03-03'],
        ['CORE', 'B2B'],
      ],
      [],
    ],
    [[['2026-03-05', '2026-03-03']], ['PmtInf/ReqdColltnDt bundesbank-dt01']],
    [[['RCUR', 'FRST']], ['PmtInf/ReqdColltnDt bundesbank-dt01']],
    [[['2026-03-05', '2026-03-18']], ['PmtInf/ReqdColltnDt bundesbank-dt01?']],
    [[['Erika', '&#196;rika']], ['DrctDbtTxInf/Dbtr/Nm bundesbank-ag02']],
    [[['Maerz', 'M&#228;rz']], ['DrctDbtTxInf/RmtInf/Ustrd character?']],
    [[['MARKDEF1100', 'MUSTDEB0XXX']], ['PmtInf/CdtrAgt/FinInstnId/BIC bundesbank-ac01']],
    [[['<BIC>SPNDDEK0XXX</BIC>', '']], ['DrctDbtTxInf/DbtrAgt/FinInstnId/BIC bundesbank-rc01']],
    [TWICE, ['PmtInf/PmtInfId bundesbank-am05']],
    [[...TWICE, ['RUN-18', 'RUN-19'], ['CORE', 'B2B']], ['PmtInf/PmtTpInf/LclInstrm/Cd bundesbank-ff05']],
    [
      [
        ['<CdtrSchmeId>', ULTIMATE],
        ['<DbtrAgt>', ULTIMATE],
      ],
      ['DrctDbtTxInf/UltmtCdtr bundesbank-ff01'],
    ],
    [
      [[/(<CdtrSchmeId>.*?<\/CdtrSchmeId>).*?<\/MndtRltdInf>/, '$&$1']],
      ['DrctDbtTxInf/DrctDbtTx/CdtrSchmeId bundesbank-md02'],
    ],
  ])('at the Bundesbank, %s gives %j', async (edits, found) =>
    expect(await foundIn(edited(DEBITS, AT_BUNDESBANK, ...edits), 'bundesbank')).toEqual(found),
  );

  test('the Bundesbank takes no more than 999 groups', async () => {
    const xml = edited(DEBITS, AT_BUNDESBANK, [/<PmtInf>.*<\/PmtInf>/, '$&'.repeat(1000)]);
    expect((await foundIn(xml, 'bundesbank')).filter((found) => found.endsWith('ag02'))).toEqual([
      'PmtInf bundesbank-ag02',
    ]);
  });

  const amended = (details: string): Edit => [
    '</DtOfSgntr>',
    `$&<AmdmntInd>true</AmdmntInd><AmdmntInfDtls>${details}</AmdmntInfDtls>`,
  ];

  test.each<[Edit, string[]]>([
    [amended('<OrgnlMndtId>M-1</OrgnlMndtId>'), []],
    [amended(''), ['DrctDbtTxInf/DrctDbtTx/MndtRltdInf/AmdmntInfDtls missing']],
    [
      amended('<OrgnlDbtrAgt/>'),
      ['DrctDbtTxInf/DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlDbtrAgt/FinInstnId/Othr/Id missing'],
    ],
    [['CORE', 'B2B'], ['PmtInf/PmtTpInf/LclInstrm/Cd bad-value']],
    [['<CtrlSum>49.80</CtrlSum><PmtTpInf>', '<PmtTpInf>'], ['PmtInf/CtrlSum missing']],
    [['<BIC>SPNDDEK0XXX</BIC>', ''], ['DrctDbtTxInf/DbtrAgt/FinInstnId/BIC missing']],
    [
      ['</Dbtr>', `<PstlAdr>${'<AdrLine>x</AdrLine>'.repeat(3)}</PstlAdr>$&`],
      ['DrctDbtTxInf/Dbtr/PstlAdr/Ctry missing', 'DrctDbtTxInf/Dbtr/PstlAdr/AdrLine too-many'],
    ],
    [[/<Ustrd>.*?<\/Ustrd>/, '$&$&'], ['DrctDbtTxInf/RmtInf too-many']],
    [[/(<PmtTpInf>.*?<\/PmtTpInf>).*?<\/PmtId>/, '$&$1'], ['DrctDbtTxInf/PmtTpInf in-both']],
  ])('in France, %s gives %j', async (edit, found) =>
    expect(await foundIn(edited(DEBITS, edit), 'france')).toEqual(found),
  );
});

test('pain.002 gives the status of the order and of each payment', async () => {
  const { batches, payments } = await read(example('status.pain002.xml'));
  expect(batches).toMatchObject([{ reference: 'MSG-18', status: { code: 'PART' } }, { reference: 'RUN-18' }]);
  expect(plain(payments)).toMatchObject([
    {
      amount: '29.90',
      counterparty: { name: 'Max Mustermann' },
      status: { code: 'RJCT', reason: 'AC04', text: 'Konto aufgelöst' },
    },
  ]);
  expect(await foundIn(edited('status.pain002.xml', ['<DtldNbOfTxs>1', '<DtldNbOfTxs>3']))).toEqual([
    'OrgnlGrpInfAndSts/OrgnlNbOfTxs wrong-total',
  ]);
});

describe('camt.054', () => {
  const name = 'entries.camt054.xml';

  test('gives a collective entry its parts, and a return its reason and debtor', async () => {
    expect(plain((await read(example(name))).payments)).toMatchObject([
      {
        amount: '49.80',
        parts: [{ amount: '19.90', counterparty: { name: 'Erika Musterfrau' } }, { amount: '29.90' }],
      },
      {
        amount: '-29.90',
        counterparty: { name: 'Max Mustermann' },
        mandate: { id: 'M-0002' },
        status: { reason: 'MD06' },
      },
    ]);
  });

  test.each<[Edit, string[]]>([
    [['<NbOfNtries>2', '<NbOfNtries>1'], ['Ntfctn/TxsSummry/TtlNtries/NbOfNtries wrong-total']],
    [['79.70', '79.71'], ['Ntfctn/TxsSummry/TtlNtries/Sum wrong-total']],
    [['CRDT', 'DBIT'], ['Ntfctn/TxsSummry/TtlNtries/TtlNetNtry/Amt wrong-total']],
    [['19.90', '19.80'], ['Ntry/Amt wrong-total?']],
    [['DE46', 'DE47'], ['TxDtls/RltdPties/DbtrAcct/Id/IBAN bad-iban']],
  ])('%s gives %j', async (edit, found) => expect(await foundIn(edited(name, edit))).toEqual(found));
});

test('a creditor ID is checked without its business code', () => {
  expect(['DE98ZZZ09999999999', 'DE98ABC09999999999', 'FR53ZZZ999999'].map(creditorIdFault)).toEqual([
    null,
    null,
    null,
  ]);
  for (const id of ['DE98ZZZ09999999998', 'DE98ZZZ9999999999', 'US98ZZZ1', ''])
    expect(creditorIdFault(id)).toMatch(/not a valid/);
});

test.each([
  // The Bundesbank's table 6.
  ['2011-04-14', 0, '2011-04-14'],
  ['2011-04-22', 0, '2011-04-26'],
  ['2011-04-25', 0, '2011-04-26'],
  ['2012-05-01', 0, '2012-05-02'],
  ['2026-04-02', 1, '2026-04-07'],
  ['2026-12-24', 5, '2027-01-04'],
])('%s and %i TARGET days is %s', (date, days, later) => expect(plusTargetDays(date, days)).toBe(later));
