import { expect, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { KASSE, people, person } from '../e2e/reporting.fixture.js';
import { inventedIban, inventedRow } from '../harness/reports.js';
import { axeFaults, openBrowser } from './chromium.js';
import { withBadIban } from './queue.js';
import {
  confirm,
  dialog,
  fill,
  follow,
  giveReason,
  hold,
  main,
  panel,
  press,
  rows,
  see,
  settled,
} from './steps.js';

const spaced = (iban) => iban.replace(/.{4}(?!$)/g, '$& ');
const button = (place, name) => place.getByRole('button', { name, exact: true });

/** With IBANWERK_SCREENSHOTS, a picture on a desk's screen, on a phone and on paper. */
async function look(page, name) {
  await settled(page);
  expect(await axeFaults(page)).toEqual([]);
  const folder = process.env.IBANWERK_SCREENSHOTS;
  const isPage = (await dialog(page).count()) === 0;
  if (folder && isPage) await page.pdf({ path: `${folder}/${name}.pdf`, format: 'A4' });
  for (const width of [390, 1440]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    if (folder) await page.screenshot({ path: `${folder}/${name}-${width}.png`, fullPage: isPage });
  }
}

test('a team of two corrects, cancels, withdraws and releases, and sees what it releases', async () => {
  const desk = await reviewDesk({ reporting: { fourEyes: true } });
  const admin = await desk.as('anna', 'admin');
  const [anna, rita] = [await openBrowser(admin), await openBrowser(desk.rita)];
  const iban = inventedIban(4711);
  await desk.upload([...people(3), ...withBadIban(1, 3)], { user: admin });
  await desk.upload([{ ...inventedRow(9, { kind: 'familienkasse' }), IdNr: '1' }], { reporterId: KASSE.id });
  await desk.send();
  await desk.rita.ok('releaseDelivery', { params: { id: 1 } });
  await desk.round();

  // Only a Familienkasse is offered a Leermeldung.
  await rita.goto('/reports/5');
  await press(rita, 'Korrigieren');
  await see(dialog(rita), 'Leermeldungsgrund');
  await rita.goto('/reports/4');
  await press(rita, 'Korrigieren');
  await giveReason(rita, 'Anruf der Kundin');
  expect(await dialog(rita).innerText()).not.toContain('Leermeldung');

  // A correction needs a change and a reason.
  await press(dialog(rita), 'Korrigieren und senden');
  await see(dialog(rita), 'Sie haben nichts geändert');
  await fill(dialog(rita), 'IBAN', iban);
  await giveReason(rita, ' ');
  await press(dialog(rita), 'Korrigieren und senden');
  await dialog(rita).locator('[name=reason]:invalid').waitFor();
  await giveReason(rita, 'Anruf der Kundin');
  await look(rita, 'correction');
  await confirm(rita, 'Korrigieren und senden');
  await follow(rita, 'Meldung 6');
  const change = ['DE89 3704 0044 0532 0130 01', spaced(iban), 'Anruf der Kundin'];
  await see(panel(rita, 'Korrektur von Meldung 4'), ...change, 'rita');
  await look(rita, 'corrected-report');

  // Stornos are called Stornos. Anna imported their reports, and may release them: a Storno takes over no values.
  await desk.rita.ok('cancelReports', {
    body: { selection: { ids: ['1', '2'] }, reason: 'Falscher Bestand' },
  });
  await desk.send();
  await anna.goto('/review/releases');
  await see(rows(main(anna)).first(), '2 Stornos', 'davon 2 von Hand', 'erfasst von rita');
  await look(anna, 'releases');
  const reading = await hold(anna, '/deliveries/3/manual-reports');
  await follow(anna, 'Lieferung 3');
  await press(anna, 'Freigeben');
  expect(await button(dialog(anna), 'Freigeben').isDisabled()).toBe(true);
  reading.release();
  await see(
    dialog(anna),
    'enthält 2 Stornos',
    'Storno von Meldung 1',
    'Falscher Bestand',
    spaced(person(0).IBAN),
  );
  expect(await dialog(anna).innerText()).not.toContain('nur noch stornieren');
  await look(anna, 'release-stornos');
  await confirm(anna, 'Freigeben');
  expect(await desk.audit('delivery.opened')).toMatchObject([
    { actor: 'anna', details: { reports: ['7', '8'] } },
  ]);

  // A withdrawn delivery keeps its reports and authors, and they name it.
  await anna.goto('/deliveries/2');
  await press(anna, 'Zurückziehen');
  await giveReason(anna, 'Erst Ausweis prüfen');
  await confirm(anna, 'Zurückziehen');
  await see(main(anna), 'Zurückgezogen · anna', 'anna und rita', 'Korrektur von Meldung 4');
  await look(anna, 'withdrawn-delivery');
  await follow(anna, '1 Meldung hat die Lieferung verlassen');
  await see(main(anna), '1 Eintrag', 'Korrektur');
  await look(anna, 'former-reports');
  await rita.reload();
  await see(panel(rita, 'Bearbeitung'), 'Lieferung 2, zurückgezogen', 'anna', 'Erst Ausweis prüfen');
  await look(rita, 'withdrawn-report');

  // A resend does not hide the IBAN that was typed before it. Both are authors, so both must confirm.
  await press(rita, 'Erneut senden');
  await giveReason(rita, 'Ausweis liegt vor');
  await confirm(rita, 'Erneut senden');
  await desk.send();
  await anna.goto('/deliveries/4');
  await see(main(anna), 'außer anna und rita', 'nicht selbst freigeben', 'Ausweis liegt vor', ...change);
  expect(await button(anna, 'Freigeben').count()).toBe(0);
  await look(anna, 'joint-delivery');
  await press(anna, 'Gegenzeichnen');
  await see(dialog(anna), 'Davor: Korrektur von Meldung 4', ...change);
  await confirm(anna, 'Gegenzeichnen');
  await see(main(anna), 'anna hat gegengezeichnet', 'außer anna.');

  await rita.goto('/deliveries/4');
  await press(rita, 'Freigeben');
  await see(dialog(rita), 'enthält 1 IBAN-Meldung', 'Gegengezeichnet von anna', ...change);
  await look(rita, 'release-change');
  await confirm(rita, 'Freigeben');
  await see(panel(rita, 'Verlauf'), 'Gegengezeichnet · anna', 'Freigegeben · rita', 'An ELMA übergeben');
  await desk.round();
  expect((await desk.reports()).at(-1)).toMatchObject({ state: 'accepted', iban });
});
