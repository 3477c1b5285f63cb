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
const NOT_SEPA: Edit = ['<Cd>SEPA</Cd>', '<Cd>NURG</Cd>'];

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
    [['2026-03-05', ''], ['PmtInf/ReqdExctnDt/Dt missing']],
    [['MUSTDEB0XXX', 'MUST'], ['PmtInf/DbtrAgt/FinInstnId/BICFI bad-bic']],
    [['Erika Musterfrau', 'x'.repeat(71)], ['CdtTrfTxInf/Cdtr/Nm too-long']],
    [[/<CdtrAcct>.*?<\/CdtrAcct>/, ''], ['CdtTrfTxInf/CdtrAcct/Id/IBAN missing']],
    [['DE46100999100000047118', 'TR330006100519786457841326'], ['CdtTrfTxInf/CdtrAcct/Id/IBAN not-sepa']],
    [[/<GrpHdr>.*<\/GrpHdr>/, ''], ['Document/CstmrCdtTrfInitn/GrpHdr missing']],
    [[/<DbtrAgt>.*?<\/DbtrAgt>/, ''], ['PmtInf/DbtrAgt/FinInstnId missing']],
    [['</PmtId>', '$&<Xtra/>'], ['CdtTrfTxInf/Xtra unknown-element']],
    [[/(<MsgId>.*?<\/MsgId>)(<CreDtTm>.*?<\/CreDtTm>)/, '$2$1'], ['GrpHdr/MsgId element-order']],
    [['</PmtInf>', '<ChrgBr>SLEV</ChrgBr>$&'], ['PmtInf/ChrgBr element-order']],
    [[/<SvcLvl>.*?<\/SvcLvl>/, ''], ['PmtInf/PmtTpInf/SvcLvl/Cd missing']],
    [['</Cdtr>', '<PstlAdr><Ctry>DE</Ctry></PstlAdr>$&'], ['CdtTrfTxInf/Cdtr/PstlAdr/TwnNm missing']],
    [['<Document', '<!DOCTYPE Document><Document'], ['doctype']],
  ])('%s gives %j', async (edit, found) => expect(await foundIn(edited(TRANSFERS, edit))).toEqual(found));

  test("holds the payer to SEPA's rules where only the transfers name that service level", async () => {
    const moved: Edit = [/(<PmtTpInf>.*?<\/PmtTpInf>)(.*?<\/PmtId>)/, '$2$1'];
    expect(await foundIn(edited(TRANSFERS, moved))).toEqual([]);
    expect(
      await foundIn(edited(TRANSFERS, moved, ['DE69100999100001234566', 'TR330006100519786457841326'])),
    ).toEqual(['PmtInf/DbtrAcct/Id/IBAN not-sepa']);
  });

  test('stops at a text that no message can have', async () =>
    expect(await foundIn(edited(TRANSFERS, ['Erika', 'x'.repeat(70_000)]))).toEqual(['Nm limit']));

  test('outside SEPA, passes over a Document in supplementary data', async () => {
    const more = '<SplmtryData><Envlp><Document xmlns="urn:other"/></Envlp></SplmtryData>$&';
    expect(await foundIn(edited(TRANSFERS, NOT_SEPA, ['</CdtTrfTxInf>', more]))).toEqual([]);
  });

  test('outside SEPA, wants a payee or an account', async () => {
    const xml = edited(TRANSFERS, NOT_SEPA, [/<CdtrAcct>.*?<\/CdtrAcct>/, '']);
    expect(await foundIn(xml)).toEqual([]);
    expect(await foundIn(xml.replace(/<Cdtr>.*?<\/Cdtr>/, ''))).toEqual(['CdtTrfTxInf/CdtrAcct missing']);
  });

  test.each([
    ['10099910', '47118', []],
    ['10099910', '47119', ['1 CdtTrfTxInf/CdtrAcct/Id/Othr/Id bad-account']],
    ['1009991', '47118', ['1 CdtTrfTxInf/CdtrAgt/FinInstnId/ClrSysMmbId/MmbId bad-blz']],
    ['10099911', '47118', ['1 CdtTrfTxInf/CdtrAgt/FinInstnId/ClrSysMmbId/MmbId unknown-blz']],
  ])('checks the BLZ %s and the account %s', async (blz, account, found) => {
    const member = `<ClrSysMmbId><ClrSysId><Cd>DEBLZ</Cd></ClrSysId><MmbId>${blz}</MmbId></ClrSysMmbId>`;
    const xml = edited(
      TRANSFERS,
      NOT_SEPA,
      [/(<CdtrAgt>.*?<\/CdtrAgt>)?<Cdtr>/, `<CdtrAgt><FinInstnId>${member}</FinInstnId></CdtrAgt><Cdtr>`],
      ['<IBAN>DE46100999100000047118</IBAN>', `<Othr><Id>${account}</Id></Othr>`],
    );
    expect((await read(xml, { converter: await sampleConverter() })).found).toEqual(found);
  });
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
    [['RCUR', 'RPRE'], ['PmtInf/PmtTpInf/SeqTp bad-value']],
  ])('%s gives %j', async (edit, found) => expect(await foundIn(edited(DEBITS, edit))).toEqual(found));

  test("takes from the group what a debit's own payment type leaves out", async () => {
    const own = '<PmtTpInf><SeqTp>FNAL</SeqTp></PmtTpInf>';
    const { payments, found } = await read(edited(DEBITS, ['</PmtId>', `$&${own}`]));
    expect([found, payments[0]?.mandate]).toMatchObject([[], { scheme: 'CORE', sequence: 'FNAL' }]);
  });

  test("outside SEPA, takes a second presentation and wants the debtor's account", async () => {
    const xml = edited(DEBITS, NOT_SEPA, ['RCUR', 'RPRE'], [/<DbtrAcct>.*?<\/DbtrAcct>/, '']);
    expect(await foundIn(xml)).toEqual(['DrctDbtTxInf/DbtrAcct missing']);
  });

  const AT_BUNDESBANK: Edit = ['MUSTDEB0XXX', 'MARKDEF1100'];
  const TWICE: Edit[] = [
    [/<PmtInf>.*<\/PmtInf>/, '$&$&'],
    [/<NbOfTxs>2.*?<\/CtrlSum>/, '<NbOfTxs>4</NbOfTxs>'],
  ];
  const ULTIMATE = '<UltmtCdtr><Nm>X</Nm></UltmtCdtr>$&';

  test.each<[Edit[], string[]]>([
    [[], []],
    [[['49.80', '0']], []],
    [[[/49.80/g, '0']], []],
    [[NOT_SEPA], ['PmtInf/PmtTpInf/SvcLvl/Cd bundesbank-ff01']],
    [[['2026-03-05', '1999-01-01']], []],
    [
      [
        ['2026-03-05', '2026-03-04'],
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

  // Tables 4 and 5: two TARGET days until 8.30, three after it. 2 March 2026 is a Monday.
  test.each([
    ['2026-03-02T08:30:00', '2026-03-04'],
    ['2026-03-02T08:30:01', '2026-03-05'],
    ['2026-03-02T19:00:00', '2026-03-05'],
    ['2026-03-02T07:29:00.000Z', '2026-03-04'],
    ['2026-03-02T07:31:00Z', '2026-03-05'],
    ['2026-07-06T06:31:00Z', '2026-07-09'],
    ['2026-03-02T09:00:00+02:00', '2026-03-04'],
    ['2026-02-27T12:00:00', '2026-03-04'],
    ['2026-03-01T12:00:00', '2026-03-04'],
    ['2026-03-02', '2026-03-04'],
    ['2026-03-02T99:00:00Z', '2026-03-04'],
  ])('at the Bundesbank, a recurring debit made at %s is due on %s at the earliest', async (made, due) => {
    const problemsOn = async (day: string) => {
      const xml = edited(DEBITS, AT_BUNDESBANK, ['2026-03-05', day], ['2026-03-02T09:30:00', made]);
      return (await read(xml, { profile: 'bundesbank' })).problems.map(({ message }) => message);
    };
    expect(await problemsOn(due)).toEqual([]);
    expect(await problemsOn('2026-03-03')).toEqual([expect.stringContaining(`cannot be due before ${due}`)]);
  });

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
    [
      ['</Dbtr>', `<PstlAdr><TwnNm>${'x'.repeat(36)}</TwnNm><Ctry>France</Ctry></PstlAdr>$&`],
      ['DrctDbtTxInf/Dbtr/PstlAdr/TwnNm too-long', 'DrctDbtTxInf/Dbtr/PstlAdr/Ctry too-long'],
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

describe('a pain.002 transaction without a status of its own', () => {
  const NO_CODE: Edit = ['<TxSts>RJCT</TxSts>', ''];
  const NO_REASON: Edit = [/<StsRsnInf>.*<\/StsRsnInf>/, ''];
  const REJECTED = 'RJCT</$1><StsRsnInf><Rsn><Cd>AM05</Cd></Rsn></StsRsnInf>';
  const ORDER_REJECTED: Edit = [/PART<\/(GrpSts)>/, REJECTED];
  const group = (code: string): Edit => ['</OrgnlPmtInfId>', `$&<PmtInfSts>${code}</PmtInfSts>`];

  test.each<[string, Edit[], object | undefined]>([
    ["has its group's", [group('RJCT')], { code: 'RJCT', reason: 'AC04', text: 'Konto aufgelöst' }],
    ["has the order's", [ORDER_REJECTED], { code: 'RJCT', reason: 'AC04', text: 'Konto aufgelöst' }],
    ["has the order's reason too", [NO_REASON, ORDER_REJECTED], { code: 'RJCT', reason: 'AM05' }],
    ['has none in a group that is partly accepted', [NO_REASON, group('PART')], undefined],
  ])('%s', async (_what, edits, status) =>
    expect((await read(edited('status.pain002.xml', NO_CODE, ...edits))).payments[0]?.status).toEqual(status),
  );
});

describe('camt.054', () => {
  const name = 'entries.camt054.xml';

  test("gives all lines of a return's explanation", async () => {
    const lines = '<AddtlInf>Widerspruch</AddtlInf><AddtlInf>des Zahlers</AddtlInf>';
    const { payments } = await read(edited(name, ['</RtrInf>', `${lines}$&`]));
    expect(payments[1]?.status).toEqual({ reason: 'MD06', text: 'Widerspruch des Zahlers' });
  });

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
