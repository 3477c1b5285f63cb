import { eighteenthBirthday } from 'ibanwerk/kowa';
import { expect, test } from 'vitest';
import { ids, reviewDesk } from './api.fixture.js';
import { DAY, person } from './reporting.fixture.js';

test('children about to turn 18 are listed, and one who is 18 by the upload goes to review', async () => {
  const t = await reviewDesk({ reporting: { fourEyes: true } });
  const turning = (days) => {
    const day = new Date(t.clock.now().getTime() + days * DAY).toISOString().slice(0, 10);
    return day.replace(/^\d+/, (year) => String(year - 18));
  };
  const born = [turning(2), turning(6), turning(20), turning(50), '0000-00-00', turning(21)];
  const children = born.map((GebDt, n) => person(n, { GebDt }));
  children[5] = { ...children[5], IBAN: '', BIC: '', Leermeldungsgrund: 'AUFHE' };
  await t.upload(
    children.map((child) => ({ Leermeldungsgrund: '', ...child })),
    { reporterId: 'kasse' },
  );
  const list = (days) => t.rita.ok('listTurning18', { query: { days } });
  expect(ids(await list(30))).toEqual(['1', '2', '3']);
  expect((await list(3)).items).toMatchObject([
    { turns18On: eighteenthBirthday(born[0]), lastName: children[0].Nachname },
  ]);

  t.clock.advance(4 * DAY);
  expect(await t.send()).toBe('attention');
  t.clock.advance(4 * DAY);
  await t.deliveries().release('bob', '1');
  expect(await t.send()).toBe('attention');
  expect((await t.states()).slice(0, 2)).toEqual(Array(2).fill('invalid adult-by-familienkasse'));
  await t.send();
  await t.deliveries().release('bob', '2');
  await t.round();
  expect((await t.states()).slice(2, 5)).toEqual(Array(3).fill('accepted 00'));
  expect(ids(await list(60))).toEqual(['3', '4']);
});
