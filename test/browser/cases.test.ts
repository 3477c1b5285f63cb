import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { DAY, HOUR, moved, person } from '../e2e/reporting.fixture.js';
import { axeFaults, openBrowser } from './chromium.js';
import { withBadIban } from './queue.js';
import {
  confirm,
  dialog,
  eventually,
  fill,
  follow,
  main,
  panel,
  press,
  rows,
  see,
  settled,
} from './steps.js';

const PICTURES = process.env.IBANWERK_SCREENSHOTS;

/** Checks the page with axe. If pictures are wanted, takes them of a desk, a phone and paper. */
async function examine(page: Page, name: string) {
  await settled(page);
  expect.soft(await axeFaults(page), name).toEqual([]);
  if (!PICTURES) return;
  const fullPage = (await dialog(page).count()) === 0;
  for (const width of [390, 1440]) {
    await page.setViewportSize({ width, height: 900 });
    await page.screenshot({ path: join(PICTURES, `cases-${name}-${width}.png`), fullPage });
  }
  if (fullPage) await page.pdf({ path: join(PICTURES, `cases-${name}.pdf`), format: 'A4' });
}

const choose = (place, label, option) => place.getByLabel(label, { exact: true }).selectOption(option);

test('cases are assigned, noted, fall due, and are found by view and order', async () => {
  const { rita, as, upload, clock } = await reviewDesk();
  clock.advance(DAY - (clock.now().getTime() % DAY) + 11 * HOUR);
  const inDays = (days) => new Date(clock.now().getTime() + days * DAY).toISOString().slice(0, 10);
  await as('ralf', 'reviewer');
  await upload(withBadIban(3));
  const page = await openBrowser(rita);
  const listed = () =>
    rows(main(page))
      .locator('a')
      .evaluateAll((links) => links.map((a) => a.href.at(-1)).join());

  await page.goto('/review');
  await eventually(() => page.locator('.navigation .count').innerText()).toBe('3');
  for (const id of [2, 3]) await page.getByLabel(`Meldung ${id} auswählen`).check();
  await press(main(page), 'Zuweisen und Wiedervorlage');
  await choose(dialog(page), 'Zuständig', 'ralf');
  await fill(dialog(page), 'Wiedervorlage', inDays(5));
  await examine(page, 'dialog');
  await confirm(page, 'Speichern');
  await see(rows(main(page)).nth(1), 'ralf', 'noch 5 Tage', 'seit heute');

  await rows(main(page)).nth(2).getByRole('link').click();
  await press(page, 'Mir zuweisen');
  await see(panel(page, 'Fall'), 'rita');
  await press(page, 'Zuweisen und Wiedervorlage');
  await fill(dialog(page), 'Wiedervorlage', inDays(1));
  await confirm(page, 'Speichern');
  await fill(page, 'Neue Notiz', 'Kundin angerufen.\n<b>Rückruf</b> am Montag');
  await press(page, 'Notiz speichern');
  await see(panel(page, 'Fall'), 'Kundin angerufen.\n<b>Rückruf</b> am Montag', 'noch 1 Tag');
  await examine(page, 'report');

  clock.advance(3 * DAY);
  await page.goto('/review');
  await see(main(page), '1 fällig', '2 Tage überfällig', 'seit 3 Tagen', '1 Notiz');
  await choose(page, 'Sortierung', 'due');
  await eventually(listed).toBe('3,2,1');
  await examine(page, 'queue');
  await choose(page, 'Ansicht', 'unassigned');
  await eventually(listed).toBe('1');
  await choose(page, 'Ansicht', { label: 'Meine (1)' });
  await eventually(listed).toBe('3');

  await page.goto('/review/findings/1');
  await press(page, 'Zuweisen und Wiedervorlage');
  await fill(dialog(page), 'Wiedervorlage', inDays(0));
  await fill(dialog(page), 'Notiz (optional)', 'Fachbereich gefragt');
  await confirm(page, 'Speichern');
  await see(panel(page, 'Fall'), 'heute fällig', 'Fachbereich gefragt');
  await examine(page, 'finding');
  await page.goto('/review/findings?view=due');
  await see(rows(main(page)), 'Befund 1', 'heute fällig');
  await examine(page, 'findings');
});

test('a person is found once after a corrected IdNr, is reported again or by hand, and prints as an Auskunft', async () => {
  const { rita, upload, round, states } = await reviewDesk();
  const name = { Nachname: 'von Probst', Vorname: 'Paul' };
  const paul = person(1, name);
  await upload([{ ...paul, IdNr: '12345678901' }]);
  await rita.ok('updateCases', { body: { type: 'report', ids: ['1'], note: 'Ausweis angefordert' } });
  const corrections = [{ id: '1', fields: { idNr: paul.IdNr } }];
  await rita.ok('correctReports', { body: { corrections, reason: 'Zahlendreher' } });
  await round();
  await upload([moved(1, name)]).then(round);
  await rita.ok('cancelReports', { body: { selection: { ids: ['3'] }, reason: 'Irrtum' } });
  await round();
  const page = await openBrowser(rita, { refusals: [422] });

  await page.goto('/people');
  await page.locator('[name=text]').fill('Probst, P');
  await press(page, 'Suchen');
  await see(main(page), '1 Person');
  await page.locator('[name=text]').fill('12345678901');
  await press(page, 'Suchen');
  await see(rows(main(page)), 'IdNr korrigiert');
  await examine(page, 'search');

  await page.goto('/reports/1');
  await follow(page, 'Verlauf der Person');
  await see(main(page), `IdNr ${paul.IdNr} ·`, 'Meldung 1 trug die IdNr 12345678901', 'Ungewiss');
  await see(panel(page, 'Verlauf'), 'Korrektur von Meldung 1', 'Zahlendreher', 'Ausweis angefordert');
  expect(await panel(page, 'Verlauf').locator('del, ins').allInnerTexts()).toEqual([
    '12345678901',
    paul.IdNr,
  ]);
  await examine(page, 'person');

  expect(await main(page).innerText()).not.toContain('Erstellt von');
  await page.evaluate(() => (window.print = () => void (document.body.dataset.printed = 'yes')));
  await press(page, 'Auskunft drucken');
  expect(await page.locator('body').getAttribute('data-printed')).toBe('yes');
  await page.emulateMedia({ media: 'print' });
  await page.setViewportSize({ width: 700, height: 1000 });
  expect(await page.locator('.auskunft').innerText()).toMatch(
    /Melder\s+Musterbank AG\s+Umgebung\s+Testumgebung.*\s+Stand\s+\d\d\.\d\d\.\d{4}, [\d:]+\s+Erstellt von\s+rita/,
  );
  await see(panel(page, 'Meldungen'), 'Ordnungsbegriff', paul.KdOrdBegriff, 'Musterbank AG');
  await page.emulateMedia({ media: null });
  await page.setViewportSize({ width: 1440, height: 900 });

  await press(page, 'Dieses Konto erneut melden');
  await fill(dialog(page), 'Begründung', 'Gilt wieder');
  await confirm(page, 'Erneut senden');
  await round();
  await page.reload();
  await see(panel(page, 'Stand beim BZSt'), 'führt das BZSt dieses Konto', 'Meldung 5');

  await press(page, 'Meldung erfassen');
  await fill(dialog(page), 'IBAN', 'DE89370400440532013001');
  await fill(dialog(page), 'Begründung', 'Schriftlich bestätigt');
  await press(dialog(page), 'Prüfen und senden');
  await dialog(page).locator('[aria-invalid=true]').waitFor();
  await fill(dialog(page), 'IBAN', moved(1).IBAN);
  await press(dialog(page), 'Prüfen und senden');
  await dialog(page).getByLabel('Dieses Konto gilt trotz').check();
  await examine(page, 'entry');
  await confirm(page, 'Prüfen und senden');
  await see(panel(page, 'Verlauf'), 'Von Hand erfasst', 'Schriftlich bestätigt');
  expect((await states()).slice(4)).toEqual(['accepted 00', 'ready']);
});
