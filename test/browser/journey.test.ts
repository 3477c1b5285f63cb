import { expect, test } from 'vitest';
import { Users } from '../../apps/server/src/features/auth/users.service.js';
import { reviewDesk } from '../e2e/api.fixture.js';
import { BANK, person } from '../e2e/reporting.fixture.js';
import { openBrowser } from './chromium.js';
import * as ui from './steps.js';

const { confirm, dialog, downloaded, fill, follow, goTo, main, panel, press, rows, see } = ui;

const PASSWORD = 'drei blaue Fahrräder';

test('a report goes from a file to the BZSt, is rejected, corrected, accepted and cancelled', async () => {
  const gabi = person(1, { Nachname: 'Irrtum', Vorname: 'Gabi', GebDt: '03.04.1970' });
  const desk = await reviewDesk(
    { reporters: [BANK], reporting: { fourEyes: true } },
    { people: [{ idNr: gabi.IdNr, birthDate: '1970-03-04' }] },
  );

  async function logIn(username, roles) {
    await desk.server.get(Users).create('test', { username, roles, password: PASSWORD });
    const page = await openBrowser(desk.stranger, { refusals: [401] });
    await page.goto('/');
    await ui.logIn(page, username, PASSWORD);
    await page.getByRole('heading', { name: 'Übersicht' }).waitFor();
    return page;
  }
  const anna = await logIn('anna', ['operator', 'reviewer']);
  const bernd = await logIn('bernd', ['reviewer']);

  /** The delivery that is built next is released by Bernd, sent and answered. */
  async function release(id, warning = 'nur noch stornieren') {
    await desk.send();
    await goTo(bernd, 'Prüfliste');
    await follow(bernd, /^Freigaben/);
    await follow(bernd, `Lieferung ${id}`);
    await press(bernd, 'Freigeben');
    await see(dialog(bernd), 'Musterbank AG', 'Testumgebung', warning);
    await confirm(bernd, 'Freigeben');
    await see(panel(bernd, 'Verlauf'), 'An ELMA übergeben');
    await desk.round();
  }

  await goTo(anna, 'Bankleitzahlen');
  await ui.upload(anna, 'Ausgabe importieren', ui.example('blz-sample.txt'), 'Ausgabe importieren');
  await see(main(anna), 'Mit IBAN-Regeln');
  await goTo(anna, 'Umstellungen');
  await ui.upload(anna, 'Datei umstellen', ui.example('IBANHIN.csv'), 'Umstellen');
  await see(panel(anna, 'Ergebnis'), 'Umgestellt');
  await rows(panel(anna, 'Auffällige Datensätze')).first().waitFor();
  expect(await downloaded(anna, () => follow(anna, /^IBANRUECK.*\.csv$/))).toContain(
    'DE69100999100001234566',
  );

  const account = { IBAN: 'DE69100999100001234566', BIC: '' };
  const table = [{ ...gabi, ...account }, person(2, account), person(3, { ...account, IdNr: '12345678901' })];
  await goTo(anna, 'Meldungen');
  await follow(anna, 'Meldungen importieren');
  await anna.locator('input[type=file]').setInputFiles(ui.csvFile(table));
  await see(panel(anna, 'Fehler und Hinweise'), 'IdNr');
  expect(await desk.states()).toEqual([]);
  await press(anna, '3 Meldungen importieren');
  await see(main(anna), 'Der Import ist gespeichert');

  await desk.send();
  await anna.goto('/deliveries/1');
  await see(main(anna), 'nicht selbst freigeben');
  expect(await anna.getByRole('button', { name: 'Freigeben' }).count()).toBe(0);
  await release(1);
  await bernd.reload();
  await see(panel(bernd, 'Verlauf'), 'Freigegeben · bernd', 'Vollständig beantwortet');
  const xml = rows(panel(bernd, 'Dateien')).filter({ hasText: 'Meldedatei' }).getByRole('link');
  expect(await downloaded(bernd, () => xml.click())).toContain(gabi.IdNr);

  await goTo(anna, 'Übersicht');
  await follow(anna, 'Vom BZSt abgelehnt');
  await see(rows(main(anna)).filter({ hasText: 'Irrtum, Gabi' }), 'Abgelehnt', '01', 'Geburtsdatum');
  expect(await main(anna).innerText()).not.toContain(gabi.IdNr);
  await press(anna, 'Korrigieren');
  await fill(dialog(anna), 'Geburtsdatum', '04.03.1970');
  await ui.giveReason(anna);
  await ui.confirmWithToast(anna, 'Korrigieren und senden', '1 Meldung korrigiert');
  await release(2);

  await fill(anna, 'Person suchen', gabi.IdNr);
  await anna.keyboard.press('Enter');
  await follow(anna, 'Irrtum, Gabi');
  await see(panel(anna, 'Stand beim BZSt'), 'DE69 1009 9910 0001 2345 66', 'Meldung 4');
  await see(panel(anna, 'Verlauf'), 'Korrektur von Meldung 1 · anna', 'Lieferung freigegeben · bernd');
  expect(`${anna.url()} ${await anna.title()}`).not.toMatch(new RegExp(`Irrtum|${gabi.IdNr}`));

  await press(anna, 'Stornieren');
  await fill(dialog(anna), 'Begründung', 'Konto aufgelöst');
  await confirm(anna, 'Stornieren');
  await see(panel(anna, 'Stand beim BZSt'), 'Eine Änderung ist unterwegs');
  await release(3, 'Ein Storno hebt eine angenommene Meldung');
  await bernd.reload();
  await see(main(bernd), 'Das Storno ist angenommen');
  expect(await bernd.getByRole('button', { name: 'stornieren' }).count()).toBe(0);
  await anna.reload();
  await see(panel(anna, 'Stand beim BZSt'), 'Kein Konto');
  await see(panel(anna, 'Verlauf'), 'Storniert', 'Konto aufgelöst');
  const states = (await desk.reports()).map(({ state }) => state);
  expect(states).toEqual(['replaced', 'accepted', 'invalid', 'cancelled', 'accepted']);

  await goTo(anna, 'Meldungen');
  await anna.getByLabel('Status').selectOption('cancelled');
  const csv = await downloaded(anna, () => follow(anna, 'Liste als CSV exportieren'));
  expect(csv.trim().split('\n').slice(1)).toEqual([expect.stringContaining('Irrtum')]);
}, 900_000);
