import { randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFeedback } from 'ibanwerk/elma';
import { validateXml } from 'ibanwerk/files';
import { bundledSchema } from 'ibanwerk/kowa';
import { describe, expect, test } from 'vitest';
import type { Behaviour } from '../../apps/elma-sandbox/src/sandbox.js';
import {
  BANK,
  IBAN,
  OTHER,
  account,
  leer,
  party,
  rehearsal,
  report,
  requestXml,
  storno,
} from './sandbox.fixture.js';

describe("ELMA's checks", () => {
  test('a good file gets its feedback, and an answer that fits the schema and mirrors the data', async () => {
    const { send, receive, sandbox } = await rehearsal();
    const uuid = randomUUID();
    const id = await send([report({ uuid, name: 'Müller &amp; Söhne; &lt;x> &amp;amp;' }), storno(uuid)]);
    const [feedback, answer] = await receive();
    expect(await readFeedback(feedback!.source)).toMatchObject({
      verdict: 'accepted',
      header: { referenceId: id },
    });
    expect(await validateXml(answer!.source.open(), bundledSchema())).toEqual([]);
    expect([answer!.name.split('.')[2], answer!.codes, answer!.list?.attributes.OrdBegriff]).toEqual([
      id,
      ['00', '20'],
      'Probe',
    ]);
    const [record] = answer!.list!.children;
    expect(record!.attributes).toMatchObject({ MeldUUID: uuid, KdOrdBegriff: 'K-1' });
    expect([record!.value('Nachname'), record!.value('Kontoangabe', 'IBAN')]).toEqual([
      'Müller & Söhne; <x> &amp;',
      IBAN,
    ]);
    expect(sandbox.files('upload')).toEqual([]);
  });

  test('a faulty file is refused in its feedback, and leaves no trace', async () => {
    const { send, receive, sandbox } = await rehearsal();
    const record = report();
    const edit = (from: string | RegExp, to: string) => ({ edit: (xml: string) => xml.replace(from, to) });
    for (const [changes, fault] of [
      [{ parcel: { signature: randomBytes(256) } }, 'Signatur ist ungültig'],
      [edit(/^/, '\ufeff'), 'Byte-Order-Mark'],
      [edit(/^/, '\n'), 'kein XML in UTF-8'],
      [edit('UTF-8', 'ISO-8859-1'), 'kein XML in UTF-8'],
      [{ edit: (xml: string) => Buffer.from(xml, 'utf16le') }, 'kein XML in UTF-8'],
      [{ edit: (xml: string) => Buffer.from(xml.replace('Gabi', 'Jörg'), 'latin1') }, 'not utf-8'],
      [edit('<ELMA', '<!DOCTYPE ELMA><ELMA'), 'DOCTYPE'],
      [edit('</ELMA>', ''), 'not well-formed'],
      [edit('1970-04-03', '03.04.1970'), 'GebDt'],
      [edit(record, record + record), 'MeldUUIDIstEindeutig'],
      [edit(record, storno(randomUUID()).repeat(50_001)), 'more than 50000'],
      [edit('TEST', 'PRODUKTION'), 'Umgebung ist PRODUKTION statt TEST'],
      [edit(/(?<=EingangsID>)[\w-]+/, randomUUID()), 'EingangsID'],
      [edit('<e:Transportweg>', '<e:BenutzerkontoID>0000000001</e:BenutzerkontoID>$&'), 'BenutzerkontoID'],
    ] as const) {
      const id = await send([record], changes);
      const replies = await receive();
      const { verdict, header, fields } = await readFeedback(replies[0]!.source);
      expect([replies.length, verdict, header.referenceId]).toEqual([1, 'rejected', id]);
      expect(fields.at(-1)?.text).toContain(fault);
    }
    expect(sandbox.totals().records).toBe(0);
  });

  test('a wrong name gets no feedback, and XML ahead of its signature is refused', async () => {
    const { sandbox } = await rehearsal();
    const id = randomUUID();
    for (const name of [`1234567890.${id}`, `9999999999.${id}`, `1234567890.${id.toUpperCase()}`])
      writeFileSync(join(sandbox.folder, 'upload', `IBANMeldung.${name}.xml`), requestXml(id, [report()]));
    sandbox.configure({});
    await sandbox.idle();
    expect(
      sandbox
        .outcomes()
        .map(({ result, faults }) => `${result}: ${faults}`)
        .sort(),
    ).toEqual([
      'ignored: Der Dateiname ist ungültig',
      'ignored: Der Dateiname ist ungültig',
      'refused: Die Signaturdatei fehlt',
    ]);
    expect(sandbox.files('download')).toHaveLength(1);
  });
});

describe('file-level errors', () => {
  const bank = (zulassungsnummer: string, closed = false) => ({
    zulassungsnummer,
    kind: 'bank' as const,
    closed,
  });
  const direct = party('Melder');
  const served = party('Dienstleister', OTHER) + direct;
  test.each<[string, Behaviour, string]>([
    ['einliefernde Verfahrensteilnehmer ist stillgelegt', { participants: [bank(BANK, true)] }, direct],
    ['einliefernde Verfahrensteilnehmer ist unbekannt', { sender: OTHER }, direct],
    ['einliefernde Verfahrensteilnehmer ist unbekannt', { sender: BANK }, served],
    [
      'eingeliefert wird, ist unbekannt',
      { participants: [bank(OTHER)], listedParticipantsOnly: true },
      served,
    ],
    ['unerlaubt identisch', {}, party('Dienstleister') + direct],
    ['eingeliefert wird, ist stillgelegt', { participants: [bank(BANK, true)] }, served],
  ])('%s', async (text, behaviour, parties) => {
    const { send, receive, sandbox } = await rehearsal(behaviour);
    await send([report()], { parties });
    const [, answer] = await receive();
    expect(answer!.list?.value('Fehler', 'Nachricht')).toContain(text);
    expect(await validateXml(answer!.source.open(), bundledSchema())).toEqual([]);
    expect(sandbox.totals().records).toBe(0);
  });

  test('an uploaded list of answers holds no reports', async () => {
    const { send, sandbox } = await rehearsal();
    const edit = (xml: string) => xml.replaceAll('Liste_139b_10', 'Liste_139b_10_ANTW');
    await send(['<v:Fehler><v:Nachricht/></v:Fehler>'], { parties: '', edit });
    expect(sandbox.outcomes()[0]?.faults).toEqual(['Die gelieferte Nachricht enthält keine IBAN-Meldungen']);
  });
});

describe('return codes', () => {
  async function expectCodes(cases: [string, string][], behaviour: Behaviour = {}, parties?: string) {
    const { codesOf } = await rehearsal(behaviour);
    const codes = await codesOf(
      cases.map(([, record]) => record),
      { parties },
    );
    expect(cases.map(([, record], index) => [codes[index], record])).toEqual(cases);
  }

  test('of a bank', () =>
    expectCodes([
      ['00', report({ at: '2026-01-18T12:00:00Z' })],
      ['04', report({ at: '2026-01-18T11:59:59Z' })],
      ['10', report({ at: '2026-03-01T12:00:01Z' })],
      ['00', report({ at: '2026-03-01T13:00:00+01:00' })],
      ['11', report({ at: '2026-03-01T11:59:59' })],
      ...['47036892816', '65929970489', '57549285017', '25768131411', '02476291358'].map(
        (idNr): [string, string] => ['00', report({ idNr })],
      ),
      ...['86095742718', '12345678903', '11223456785', '11123456786', '11012134569'].map(
        (idNr): [string, string] => ['01', report({ idNr })],
      ),
      ['01', report({ born: '1970-02-30' })],
      ['01', report({ born: '2026-03-02' })],
      ['00', report({ born: '0000-00-00' })],
      ['00', report({ born: '2008-00-00' })],
      ['00', report({ born: '2008-02-29' })],
      ['00', report({ born: '2008-03-01' })],
      ['05', report({ born: '2008-03-02' })],
      ['02', report({ content: account('DE88370400440532013000') })],
      ['02', report({ content: account('DE5137040044053201300') })],
      ['02', report({ content: account('GB82WEST12345698765432') })],
      ['00', report({ content: account('GB82WEST12345698765432', 'WESTGB2L') })],
      ['02', report({ content: account(IBAN, 'COBADEFFX') })],
      ['06', report({ content: `${account(IBAN)}<v:Ausnahmebegruendung>GRUND</v:Ausnahmebegruendung>` })],
      ['07', report({ content: leer('AUFHE') })],
    ]));

  test('of a Familienkasse', () =>
    expectCodes(
      [
        ['00', report({ born: '2008-03-02' })],
        ['05', report({ born: '2008-03-01' })],
        ['00', report({ born: '2020-01-01', content: leer('AUFHE') })],
        ['00', report({ born: '2020-01-01', content: leer('IBMN') })],
        ['08', report({ born: '2020-01-01', content: leer('EGAL') })],
      ],
      {},
      party('Melder', OTHER, 'Familienkasse Musterland'),
    ));

  test('that only the register of people can tell, and their corrections', () =>
    expectCodes(
      [
        ['01', report({ born: '1970-03-04' })],
        ['03', report({ content: account('DE24505400280421738600') })],
        ['00', report()],
        ['01', report({ idNr: '47036892816' })],
      ],
      { people: [{ idNr: '86095742719', birthDate: '1970-04-03', ibans: [IBAN] }], listedPeopleOnly: true },
    ));

  test('that depend on earlier files, also after a restart', async () => {
    const [kept, cancelled, rejected, cancellation] = [
      randomUUID(),
      randomUUID(),
      randomUUID(),
      randomUUID(),
    ];
    const first = await rehearsal();
    expect(
      await first.codesOf([
        report({ uuid: kept }),
        report({ uuid: cancelled, idNr: '47036892816' }),
        report({ uuid: rejected, idNr: '12345678903' }),
        storno(cancelled, { uuid: cancellation }),
      ]),
    ).toEqual(['00', '00', '01', '20']);
    await first.sandbox.close();

    const { codesOf, sandbox } = await rehearsal({ folder: first.sandbox.folder });
    expect(sandbox.settings.sftp.hostKey).toBe(first.sandbox.settings.sftp.hostKey);
    expect(await codesOf([storno(kept)], { parties: party('Melder', OTHER) })).toEqual(['21']);
    const cases = [
      ['15', report({ uuid: kept.toUpperCase() })],
      ['11', report({ at: '2026-02-28T12:00:00Z' })],
      ['21', storno(rejected)],
      ['21', storno(cancellation)],
      ['22', storno(cancelled)],
      ['23', storno(kept, { at: '2026-01-01T00:00:00Z' })],
      ['24', storno(kept, { at: '2026-03-02T00:00:00Z' })],
      ['25', storno(kept, { uuid: cancellation })],
      ['20', storno(kept)],
      ['00', report({ uuid: rejected })],
    ];
    expect(await codesOf(cases.map(([, record]) => record!))).toEqual(cases.map(([code]) => code));
    expect([kept, cancelled, rejected, randomUUID()].map(sandbox.timesSeen)).toEqual([2, 1, 2, 0]);
    expect(sandbox.totals()).toMatchObject({ records: 15, repeated: 3, codes: { '00': 3, '21': 3 } });
  });
});
