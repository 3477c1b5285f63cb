import { AsyncResource } from 'node:async_hooks';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { Status } from '../../apps/server/src/features/operations/index.js';
import { StockReview } from '../../apps/server/src/features/reports/index.js';
import { apiOf } from '../harness/api.js';
import { inventedIban, inventedRow, reportsCsv } from '../harness/reports.js';
import { BANK, KASSE, OTHER_BANK, moved, people, person, reportingService } from './reporting.fixture.js';

const child = (n, changes = {}) => ({ ...inventedRow(n, { kind: 'familienkasse' }), ...changes });
const children = (count) => Array.from({ length: count }, (_, n) => child(n));
const NO_ROWS = 'IdNr;GebDt;Nachname;Vorname;IBAN\n';

async function stockService(settings = {}) {
  const t = await reportingService(settings);
  let nights = 0;
  const review = t.service().get(StockReview);
  return {
    ...t,
    stocks: review,
    stock(rows, reporter = 'kasse') {
      t.clock.advance(1000);
      const source = bufferSource(`night-${++nights}.csv`, rows.length > 0 ? reportsCsv(rows) : NO_ROWS);
      return t.intake().importFile('alice', reporter, source, { stock: true });
    },
    listed: async () => (await review.dropouts({}, 100)).map(({ kdOrdBegriff }) => kdOrdBegriff),
  };
}

describe('a whole stock', () => {
  it('lists who has dropped out, and sends Leermeldungen only when a reviewer makes them', async () => {
    const t = await stockService();
    await t.stock(children(4));
    await t.round();

    const summary = await t.stock([child(0), child(1, { Nachname: '' })]);

    expect(summary.stock).toEqual({ droppedOut: 2, held: false, heldId: null });
    expect(await t.listed()).toEqual(['K-2', 'K-3']);
    expect(await t.findings()).toContain('people-dropped-out');
    expect((await t.stock(children(2))).stock.droppedOut).toBe(0);
    await t.round();
    expect(t.sandbox.totals().records).toBe(4);

    expect(await t.stocks.dismiss('bob', { ids: ['4', '1'] })).toMatchObject({
      done: 1,
      refused: [{ id: '1' }],
    });
    expect(await t.stocks.makeLeermeldungen('bob', { importId: summary.importId })).toMatchObject({
      done: 1,
    });
    expect(await t.stocks.makeLeermeldungen('bob', { reporterId: 'kasse' })).toMatchObject({ done: 0 });
    await t.round();
    expect((await t.reports()).at(-1)).toMatchObject({
      state: 'accepted',
      reason: 'AUFHE',
      id_nr: child(2).IdNr,
    });
    expect(await t.site.query('SELECT * FROM manual_steps')).toMatchObject([
      { kind: 'dropout', predecessor_id: '3', changed_fields: expect.arrayContaining(['iban', 'reason']) },
    ]);
    expect((await t.stock(children(2))).stock.droppedOut).toBe(0);
    expect(await t.findings()).toEqual([]);

    expect(await t.stock(children(4))).toMatchObject({ ready: 1, unchanged: 3 });
    expect((await t.stock(children(3))).stock.droppedOut).toBe(1);
  });

  it('lists nobody whose report is cancelled or overtaken, and nobody whom the source names again', async () => {
    const t = await stockService();
    await t.stock(people(7), 'bank');
    await t.round();
    await t.import([moved(1)], { reporter: 'other' });
    await t.review().cancel('bob', { ids: ['3'] }, 'sent by mistake');

    await t.stock([person(0), { RefUUID: (await t.reports())[3].uuid }], 'bank');

    expect(await t.listed()).toEqual(['K-4', 'K-5', 'K-6']);
    await t.import([person(4), moved(5)]);
    expect(await t.listed()).toEqual(['K-6']);
    expect(await t.stocks.makeLeermeldungen('bob', { reporterId: 'bank' })).toMatchObject({
      refused: [{ id: '7', problems: [{ code: 'leermeldung-by-bank' }] }],
    });
    expect(await t.listed()).toEqual(['K-6']);
  });

  it('waits for a reviewer if it has shrunk, and then undoes nothing that came meanwhile', async () => {
    const t = await stockService();
    await t.stock(children(8));
    const { importId, stock } = await t.stock([child(0), child(1, { IBAN: inventedIban(77) })]);
    expect([importId, stock]).toEqual([null, { droppedOut: 6, held: true, heldId: '1' }]);
    expect([await t.findings(), await t.listed(), (await t.reports()).length]).toEqual([
      ['stock-held'],
      [],
      8,
    ]);
    await t.import([child(0, { IBAN: inventedIban(88) }), child(20)], { reporter: 'kasse' });

    expect(await t.stocks.accept('bob', '1')).toMatchObject({
      ready: 1,
      problems: [{ code: 'newer-report', line: 2 }],
      stock: { droppedOut: 6, held: false },
    });

    expect(await t.findings()).toEqual(['people-dropped-out']);
    await expect(t.stocks.accept('carol', '1')).rejects.toThrow(
      'no full export with the number 1 is waiting',
    );
  });

  it('has as an author whoever handed it in, though a reviewer accepts it', async () => {
    const t = await stockService({ reporting: { fourEyes: true } });
    await t.stock(children(8));
    await t.send();
    await t.stock([child(0, { IBAN: inventedIban(77) }), child(1, { IBAN: 'DE00' })]);
    await t.stocks.accept('bob', '1');
    await t.review().correct('carol', [{ id: '10', fields: { iban: inventedIban(78) } }]);
    await t.import([child(20)], { reporter: 'kasse', actor: 'bob' });
    await t.send();

    expect((await t.deliveries().list('built', 3)).map(({ waiting }) => waiting.authors)).toEqual([
      ['bob'],
      ['alice', 'bob', 'carol'],
      ['alice', 'bob'],
    ]);
    expect(await t.deliveries().release('alice', '2')).toMatchObject({ refusal: 'four-eyes' });
  });

  it('comes by the inbox, where an empty one waits until the next takes its place', async () => {
    const t = await stockService({ reporters: [BANK, OTHER_BANK, { ...KASSE, wholeStock: true }] });
    const night = (reporter, name, content) => (
      t.site.drop('reports', reporter, name, content),
      t.run('import-reports')
    );
    expect(await night('kasse', '1.csv', reportsCsv(children(2)))).toBe('done');

    expect(await night('kasse', '2.csv', NO_ROWS)).toBe('attention');
    expect(await t.stocks.heldStocks()).toMatchObject([{ fileName: '2.csv', rows: 0, droppedOut: 2 }]);
    expect(await night('kasse', '3.csv', reportsCsv(children(1)))).toBe('attention');

    const outbox = t.site.outbox('reports', 'kasse');
    expect(outbox['2.csv.refused.txt'].toString()).toContain('a later one has replaced it');
    expect(JSON.parse(outbox['3.csv.result.json'].toString()).stock.droppedOut).toBe(1);
    expect(await t.findings()).toEqual(['people-dropped-out']);

    await night('bank', 'changes.csv', NO_ROWS);
    const plain = JSON.parse(t.site.outbox('reports', 'bank')['changes.csv.result.json'].toString());
    expect([plain.stock, plain.problems]).toMatchObject([
      undefined,
      [{ severity: 'warning', code: 'no-rows' }],
    ]);
  });

  it('works through the API', async () => {
    const t = await stockService();
    await t.stock(children(7));
    const api = await apiOf(t.site, { clock: t.clock });
    const [otto, rita] = [await api.as('otto', 'operator'), await api.as('rita', 'reviewer')];
    const upload = {
      query: { reporterId: 'kasse', fileName: 's.csv', stock: 'true' },
      body: Buffer.from(reportsCsv(children(1))),
    };

    expect((await otto.ok('previewImport', upload)).stock).toEqual({
      droppedOut: 6,
      held: true,
      heldId: null,
    });
    await otto.ok('importReports', upload);
    expect(await rita.ok('discardStock', { params: { id: '1' } })).toEqual({ stocks: [] });
    await otto.ok('importReports', upload);
    expect((await rita.ok('listHeldStocks')).stocks).toMatchObject([{ id: '2', rows: 1 }]);
    await rita.ok('acceptStock', { params: { id: '2' } });

    const { items } = await rita.ok('listDropouts');
    expect(items).toHaveLength(6);
    expect(JSON.stringify(items)).not.toContain(child(1).IdNr);
    expect(await rita.ok('dismissDropouts', { body: { selection: { ids: [items[0].id] } } })).toMatchObject({
      done: 1,
    });
    expect(
      await rita.ok('makeLeermeldungen', { body: { selection: { reporterId: 'kasse' } } }),
    ).toMatchObject({ done: 5 });
    expect((await rita.ok('getPerson', { params: { id: '3' } })).timeline[0]).toMatchObject({
      type: 'dropout',
      actor: 'rita',
    });
  });

  it('works by command', async () => {
    const t = await stockService({ reporters: [KASSE] });
    await t.stock(children(2));
    writeFileSync(join(t.site.folder, 'stock.csv'), reportsCsv(children(1)));

    expect(await t.site.cli(['reports', 'import', 'stock.csv', '--stock'])).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/people dropped out +1\n[^]*\n2 +K-1\n[^]*leermeldung --import 2/),
    });
    expect(await t.site.cli(['reports', 'dropouts', 'leermeldung', '--import', '2'])).toMatchObject({
      status: 0,
    });
    expect((await t.reports()).at(-1)).toMatchObject({ state: 'ready', kind: 'leermeldung' });
  });
});

it('shows the steps of a running import in the status, and none after it', async () => {
  const t = await reportingService();
  // Bound here, so that it asks as another process would, and not within the import's transaction.
  const running = AsyncResource.bind(async () => (await t.service().get(Status).report()).running);
  const seen = [];

  await t.intake().importFile('alice', 'bank', bufferSource('r.csv', reportsCsv(people(3))), {
    onProgress: async () => seen.push(...(await running())),
  });

  expect(seen).toEqual([
    { work: 'import bank', step: 'checking', rows: 3, percent: 100 },
    { work: 'import bank', step: 'comparing', rows: 0, percent: 0 },
    { work: 'import bank', step: 'storing', rows: 0, percent: 0 },
  ]);
  expect(await running()).toEqual([]);
});
