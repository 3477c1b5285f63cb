import { randomUUID } from 'node:crypto';
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileSource } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../harness/cli.js';
import { reportsCsv } from '../harness/reports.js';
import { moved, person, reportingService } from './reporting.fixture.js';

const [IDA, BEN, MIA] = [1, 2, 3].map((n) => person(n));
const BANK = { reporterId: 'bank' };

const sent = (row, AllgRC = '00', year = 2021) => ({
  ...row,
  MeldUUID: randomUUID(),
  AllgRC,
  Erstellungszeitpunkt: `01.03.${year} 10:00`,
});

function table(rows) {
  const path = join(scratchFolder(), 'history.csv');
  writeFileSync(path, reportsCsv(rows));
  return path;
}

describe('adopting a table', () => {
  it('answers the delivery of a request that is adopted with it', async () => {
    const old = await reportingService();
    await old.import([IDA, BEN]);
    await old.send();
    const codes = (await old.reports()).map(({ uuid }, n) => ({
      ...sent([IDA, BEN][n], `0${n}`),
      MeldUUID: uuid,
    }));
    const t = await reportingService();
    await t.adopt([old.journal, table(codes)], BANK);
    expect([await t.states(), await t.deliveryStates()]).toEqual([
      ['accepted 00', 'rejected 01'],
      ['answered'],
    ]);
    expect(await t.reports()).toMatchObject([{ delivery_id: '1' }, { delivery_id: '1' }]);
  });

  it('sends nothing, can be repeated, and leaves the stock unchanged', async () => {
    const t = await reportingService();
    const mia = sent(MIA, '00', 2022);
    const storno = sent({ RefUUID: mia.MeldUUID }, '20', 2023);
    const history = [storno, sent(IDA, '0', 2022), sent(moved(1), '03'), sent(BEN, '01'), mia];
    const path = table(history);
    await expect(t.import(history)).rejects.toThrow('"ibanwerk reports adopt"');
    expect(await t.adopt([path], BANK)).toMatchObject({ added: 5, replaced: 1, unanswered: 0, problems: [] });
    expect(await t.adopt([path], BANK)).toMatchObject({ added: 0, known: 5 });
    await t.round();
    expect(await t.deliveryStates()).toEqual([]);
    expect(await t.states()).toEqual([
      'replaced 03',
      'rejected 01',
      'accepted 00',
      'cancelled 00',
      'accepted 20',
    ]);

    const writtenBack = { ...IDA, MeldUUID: history[1].MeldUUID, AllgRC: '00' };
    expect(await t.import([writtenBack, BEN, MIA])).toMatchObject({
      ready: 0,
      unchanged: 1,
      known: 1,
      invalid: 1,
    });
  });

  it('names each row that it leaves out, and refuses a table without timestamps', async () => {
    const t = await reportingService();
    const twice = sent(person(4));
    const rows = [
      sent(IDA),
      { ...sent(BEN), MeldUUID: '17' },
      sent(BEN, ''),
      sent(BEN, '20'),
      { ...sent(BEN), Erstellungszeitpunkt: '' },
      sent(BEN, '00', 2098),
      sent({ ...BEN, IBAN: 'DE00' }),
      twice,
      { ...twice, IBAN: MIA.IBAN },
    ];
    const { added, problems } = await t.adopt([table(rows)], BANK);
    expect(added).toBe(1);
    expect(problems.map(({ line, field, code }) => `${line} ${field} ${code}`)).toEqual([
      '3 MeldUUID bad-value',
      '4 AllgRC missing-value',
      '5 AllgRC bad-value',
      '6 Erstellungszeitpunkt missing-value',
      '7 Erstellungszeitpunkt timestamp-future',
      '8 IBAN iban-invalid',
      '9 MeldUUID conflict',
      '10 MeldUUID conflict',
    ]);
    const undated = table([{ ...BEN, MeldUUID: randomUUID(), AllgRC: '00' }]);
    await expect(t.adopt([table([sent(MIA)]), undated], BANK)).rejects.toThrow('lacks Erstellungszeitpunkt');
    expect(await t.states()).toEqual(['accepted 00']);
  });
});

describe("adopting another system's files", () => {
  it('tells requests and answers by their content, and a Storno reaches the report', async () => {
    const old = await reportingService();
    const empty = await old.backup();
    await old.import([IDA, BEN]);
    await old.round();
    const folder = scratchFolder();
    const names = readdirSync(old.journal)
      .filter((name) => name.endsWith('.xml'))
      .sort();
    names.forEach((name, n) => copyFileSync(join(old.journal, name), join(folder, `${n}.dat`)));
    const request = join(folder, '2.dat');

    const t = await old.restored(empty, { journal: {} });
    await t.adopt([], { newJournal: true });
    await expect(t.intake().importFile('alice', 'bank', fileSource(request))).rejects.toThrow(
      'reports adopt',
    );
    const other = join(scratchFolder(), 'other.xml');
    writeFileSync(other, readFileSync(request, 'utf8').replace('>TEST<', '>PRODUKTION<'));
    await expect(t.adopt([other])).rejects.toThrow('the file is for PRODUKTION');
    writeFileSync(other, readFileSync(request, 'utf8').slice(0, -200));
    await expect(t.adopt([other])).rejects.toThrow(other);

    expect(await t.adopt([request])).toMatchObject({ requests: 1, added: 2, unanswered: 2 });
    expect(await t.adopt([folder])).toMatchObject({ requests: 0, downloads: 2, unanswered: 0, warnings: [] });
    expect(await t.import([IDA, BEN])).toMatchObject({ unchanged: 2 });
    await t.review().cancel('bob', { ids: ['2'] }, 'wrong');
    await t.round();
    expect(await t.states()).toEqual(['accepted 00', 'cancelled 00', 'accepted 20']);
  });
});

describe('resending accepted reports', () => {
  it("sends each person's current report once more, and only when asked for that state", async () => {
    const t = await reportingService();
    await t.import([IDA, BEN, MIA]);
    await t.round();
    await t.import([moved(1)]);
    await t.review().cancel('bob', { ids: ['3'] }, 'wrong');
    await t.round();

    expect(await t.review().resend('bob', { reporterId: 'bank' })).toMatchObject({ done: 0 });
    const { refused } = await t.review().resend('bob', { ids: ['1', '3', '5'] });
    expect(refused.map(({ id, refusal }) => `${id} ${refusal}`).sort()).toEqual([
      '1 input-refused',
      '3 already-settled',
      '5 wrong-state',
    ]);
    expect(await t.review().resend('bob', { state: 'accepted' })).toMatchObject({ done: 2, refusedCount: 0 });
    expect((await t.review().resend('bob', { ids: ['2'] })).successors).toEqual([
      { id: '2', successorId: '6' },
    ]);
    await t.round();
    const anew = (await t.reports()).slice(5).map(({ iban, state }) => [iban, state]);
    expect(anew).toEqual([BEN, moved(1)].map(({ IBAN }) => [IBAN, 'accepted']));
    expect(await t.import([moved(1), BEN])).toMatchObject({ unchanged: 2 });
  });
});
