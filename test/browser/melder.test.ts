import { expect, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { person } from '../e2e/reporting.fixture.js';
import { axeFaults, openBrowser } from './chromium.js';
import { confirm, dialog, fill, goTo, main, press, rows, see, settled } from './steps.js';

test('an admin limits a user to one Melder, who then sees nothing of the others', async () => {
  const desk = await reviewDesk();
  await desk.upload([person(1, { Nachname: 'Eigen', IBAN: 'DE00' })]);
  await desk.upload([person(2, { Nachname: 'Fremd', IBAN: 'DE00' })], { reporterId: 'other' });

  const admin = await openBrowser(await desk.as('root', 'admin'));
  await admin.goto('/users');
  const rita = rows(main(admin)).filter({ hasText: 'rita' });
  await press(rita, 'Bearbeiten');
  await dialog(admin).getByLabel('Auf einzelne Melder beschränken').check();
  await press(dialog(admin), 'Speichern');
  await see(dialog(admin), 'mindestens einen Melder');
  await dialog(admin).getByLabel('Musterbank AG').check();
  expect(await axeFaults(admin)).toEqual([]);
  await confirm(admin, 'Speichern');
  await see(rita, 'Musterbank AG');

  const page = await openBrowser(desk.rita, { refusals: [404] });
  await page.goto('/');
  await see(main(page), 'beschränkt auf: Musterbank AG', '1 insgesamt');
  const places = await page.getByRole('navigation', { name: 'Hauptnavigation' }).innerText();
  expect(places).toContain('Lieferungen');
  expect(places).not.toMatch(/Umstellung|Zahlung/);
  await goTo(page, 'Prüfliste');
  await see(main(page), 'Eigen');
  await settled(page);
  expect(await main(page).innerText()).not.toMatch(/Fremd|Beispielbank/);
  await page.goto('/reports/2');
  await see(main(page), 'Das gibt es nicht');
  await page.goto('/conversions');
  await see(main(page), 'Seite nicht verfügbar');

  await page.goto('/tokens');
  await press(page, 'Token erstellen');
  expect(await dialog(page).getByLabel('Prüfung').isChecked()).toBe(true);
  await fill(dialog(page), 'Name', 'Auswertung');
  await press(dialog(page), 'Token erstellen');
  await confirm(page, 'Schließen');
  await see(rows(main(page)), 'Auswertung', 'Musterbank AG');
});
