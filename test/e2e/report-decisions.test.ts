import { describe, expect, it } from 'vitest';
import { moved, people, person, reportingService } from './reporting.fixture.js';

const counts = (given) => ({ ready: 0, invalid: 0, unchanged: 0, known: 0, ...given });
const FOREIGN = { IBAN: 'AT611904300234573201', BIC: '' };

/** Person 0's account is cancelled, and a reviewer has corrected person 1's. The source still has both. */
async function afterDecisions() {
  const t = await reportingService();
  await t.import(people(2));
  await t.review().correct('bob', [{ id: '2', fields: { iban: moved(1).IBAN } }]);
  await t.round();
  await t.review().cancel('bob', { ids: ['1'] }, 'not the account of this person');
  await t.round();
  return t;
}

describe("a reviewer's decision", () => {
  it('holds whatever else in the row changes, until a reviewer resends it', async () => {
    const t = await afterDecisions();
    const sent = t.sandbox.totals().records;
    expect(await t.import(people(2))).toMatchObject(counts({ invalid: 1, known: 1 }));
    const changed = () =>
      [person(0, { Vorname: 'Ida Marie' }), person(1, { KdOrdBegriff: 'K-1a' })].map((row) => ({
        ...row,
        Erstellungszeitpunkt: t.ago(0),
      }));

    expect(await t.import(changed())).toMatchObject({
      ...counts({ invalid: 2 }),
      problems: [{ code: 'was-cancelled' }, { code: 'was-corrected' }],
    });
    expect(await t.import(changed())).toMatchObject(counts({ known: 2 }));
    await t.round();
    expect(t.sandbox.totals().records).toBe(sent);

    expect(await t.review().resend('bob', { ids: ['6', '7'] })).toMatchObject({ done: 2 });
    await t.round();
    expect(await t.import(changed())).toMatchObject(counts({ unchanged: 2 }));
    expect(await t.import(people(2))).toMatchObject(counts({ ready: 2 }));
  });

  it('ends once the source has named another account, even the one that is reported already', async () => {
    const t = await afterDecisions();
    expect(await t.import([moved(0), moved(1)])).toMatchObject(counts({ ready: 1, unchanged: 1 }));
    expect(await t.import(people(2))).toMatchObject(counts({ ready: 2 }));
  });
});

describe('a cancelled account', () => {
  const renamed = (n) => person(n, { Vorname: 'Ida Marie' });

  it('is held back in a report that was ready before the Storno', async () => {
    const t = await reportingService();
    await t.import(people(2));
    await t.round();
    await t.import([renamed(0), moved(1)]);

    await t.review().cancel('bob', { ids: ['1', '2'] }, 'not the accounts of these people');

    expect((await t.states()).slice(2, 4)).toEqual(['invalid was-cancelled', 'ready']);
    await t.round();
    expect(await t.import([renamed(0), moved(1)])).toMatchObject(counts({ known: 1, unchanged: 1 }));
    await t.review().resend('bob', { ids: ['3'] });
    await t.round();
    expect((await t.states()).at(-1)).toBe('accepted 00');
  });

  it('is taken out of a delivery that awaits its release', async () => {
    const t = await reportingService();
    await t.import(people(2));
    await t.round();
    await t.restart({ reporting: { fourEyes: true } });
    await t.import([renamed(0), renamed(1)]);
    await t.send();
    await t.review().cancel('bob', { ids: ['1'] }, 'not the account of this person');

    await t.deliveries().release('carol', '2');
    await t.send();

    expect((await t.deliveryStates())[1]).toBe('withdrawn stale-reports');
    expect((await t.states()).slice(2, 4)).toEqual([
      'invalid was-cancelled',
      expect.stringMatching(/^(ready|batched)$/),
    ]);
    expect(t.sandbox.totals().records).toBe(2);
  });

  it('is not resent in bulk from an older report', async () => {
    const t = await reportingService();
    await t.import(people(2));
    await t.import([renamed(0), moved(1)]);
    await t.round();
    await t.review().cancel('bob', { ids: ['3', '4'] }, 'not the accounts of these people');
    await t.round();

    expect(await t.review().resend('bob', { state: 'accepted' })).toMatchObject({ done: 1 });
    expect((await t.reports()).at(-1)).toMatchObject({ state: 'ready', iban: person(1).IBAN });
  });
});

describe("the source's last word", () => {
  it('settles what the source said in between, and that comes up for review again if it returns', async () => {
    const t = await reportingService();
    await t.import([person(0)]);
    await t.import([person(0, FOREIGN)]);

    expect(await t.import([person(0)])).toMatchObject(counts({ unchanged: 1, replaced: 1 }));

    expect((await t.reports())[1]).toMatchObject({ state: 'replaced', successor_id: '1' });
    expect(await t.review().correct('bob', [{ id: '2', fields: { bic: 'BKAUATWW' } }])).toMatchObject({
      refused: [{ refusal: 'already-settled' }],
    });
    expect(await t.import([person(0, FOREIGN)])).toMatchObject(counts({ invalid: 1 }));
    expect(await t.import([person(0, { ...FOREIGN, BIC: 'BKAUATWW' })])).toMatchObject(counts({ ready: 1 }));
  });

  it('settles nothing from a file that comes again, but stops the correction', async () => {
    const t = await reportingService();
    await t.import([person(0)], { name: 'stock.csv' });
    await t.import([person(0, FOREIGN)], { name: 'stock.csv' });
    await t.import([person(0)], { name: 'stock.csv' });

    expect(await t.states()).toEqual(['ready', 'invalid bic-missing']);
    expect(await t.review().correct('bob', [{ id: '2', fields: { bic: 'BKAUATWW' } }])).toMatchObject({
      refused: [{ problems: [{ code: 'newer-report' }] }],
    });
  });

  it('leaves a row in review while the stock repeats it beside a good one', async () => {
    const t = await reportingService();
    const stock = [person(0), person(0, { IBAN: 'wrong' })];
    await t.import(stock.slice(0, 1));
    await t.import(stock);
    for (let night = 0; night < 2; night++) await t.import(stock);
    expect(await t.states()).toEqual(['ready', 'invalid iban-invalid']);

    await t.review().dismiss('bob', { ids: ['2'] }, 'a second record of this person');
    for (let night = 0; night < 2; night++)
      expect(await t.import(stock)).toMatchObject(counts({ unchanged: 1, known: 1 }));
  });
});
