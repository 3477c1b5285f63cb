import { expect, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { DAY, people, person } from '../e2e/reporting.fixture.js';
import { openBrowser } from './chromium.js';
import { queueOf, withBadIban } from './queue.js';
import {
  confirm,
  confirmWithToast,
  dialog,
  eventually,
  fill,
  giveReason,
  follow,
  main,
  press,
  rows,
  see,
  settled,
} from './steps.js';

test('the queue can be worked by keyboard alone', async () => {
  const { page, states } = await queueOf(withBadIban(4));
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  const focused = () => page.locator(':focus');
  const closed = () => dialog(page).waitFor({ state: 'detached' });

  await keys('g', 'o');
  await see(main(page), 'Zu erledigen');
  await keys('g', 'q');
  await see(main(page), '4 Einträge');
  await keys('j', 'j', 'j', 'k');
  await see(focused(), 'Müller, Max');
  expect(await focused().evaluate((row) => getComputedStyle(row).outlineStyle)).toBe('solid');

  await keys('?');
  await see(dialog(page), 'Nächste Zeile');
  await keys('Escape');
  await closed();
  await see(focused(), 'Müller, Max');

  // The faulty field has the focus, and afterwards the row that moves up has it.
  await keys('e');
  await dialog(page).getByLabel('IBAN', { exact: true }).and(focused()).waitFor();
  await keys('ControlOrMeta+a');
  await page.keyboard.type(person(1).IBAN);
  await keys('Tab', 'Tab', 'Tab');
  await page.keyboard.type('Zahlendreher');
  await keys('Enter');
  await see(main(page), '3 Einträge');
  await see(focused(), 'Beispiel, Jürgen');

  await keys('x', 'j', 'x', 'b', 'Tab', 'Tab', 'Enter');
  await see(dialog(page), '2 Meldungen verwerfen?');
  await page.keyboard.type('gq jk x: keine Kürzel');
  await keys('Enter');
  await see(main(page), '1 Eintrag');
  expect(await states()).toEqual(['invalid', 'replaced', 'dismissed', 'dismissed', 'ready']);

  await keys('/');
  await page.keyboard.type('Beispiel');
  await keys('Enter');
  await see(main(page), '1 Person');
  await keys('j', 'Enter');
  await see(main(page), 'Verworfen · rita', 'gq jk x: keine Kürzel');
});

test('whoever comes second is told so, and changes nothing', async () => {
  const { desk, page } = await queueOf(withBadIban(3), { refusals: [409] });
  const other = await desk.as('rolf', 'reviewer');
  const dismiss = (id) =>
    other.ok('dismissReports', { body: { selection: { ids: [id] }, reason: 'zuerst' } });

  await rows(main(page)).first().getByRole('button').click();
  await fill(dialog(page), 'IBAN', person(0).IBAN);
  await dismiss('1');
  await giveReason(page);
  await press(dialog(page), 'Korrigieren und senden');
  await see(dialog(page), 'Jemand anderes war schneller');
  await confirm(page, 'Schließen');
  await see(main(page), '2 Einträge');

  await page.getByLabel('Alle angezeigten auswählen').check();
  await press(page, 'Verwerfen');
  await fill(dialog(page), 'Begründung', 'danach');
  await dismiss('3');
  await press(dialog(page), 'Verwerfen');
  await see(dialog(page), '1 Meldung verworfen', 'Meldung 3', 'schon den Status „Verworfen“');
  expect((await desk.reports()).map(({ note }) => note)).toEqual(['zuerst', 'danach', 'zuerst']);
});

test('a correction that fails a check stays open, with the fault at its field', async () => {
  const { page, states } = await queueOf(withBadIban(1), { refusals: [422] });
  await press(page, 'Korrigieren');
  await fill(dialog(page), 'IBAN', person(0).IBAN);
  await fill(dialog(page), 'IdNr', '12345678901');
  await giveReason(page);
  await press(dialog(page), 'Korrigieren und senden');
  await see(dialog(page), 'Nichts wurde übernommen');
  expect(await dialog(page).locator('[aria-invalid=true]').inputValue()).toBe('12345678901');
  expect(await states()).toEqual(['invalid']);
});

test('one change can be made to many reports, unless it is personal', async () => {
  const { page, states } = await queueOf(people(3).map((row) => ({ ...row, BIC: 'FALSCH' })));
  await page.getByLabel('Alle angezeigten auswählen').check();
  await press(page.getByRole('group', { name: 'Auswahl' }), 'Korrigieren');
  await press(dialog(page), 'Überspringen');
  await see(dialog(page), '(2 von 3)');

  const forAll = page.getByLabel('Diese Änderung für alle 2 Meldungen übernehmen');
  await fill(dialog(page), 'BIC', '');
  await forAll.check();
  await fill(dialog(page), 'IBAN', person(7).IBAN);
  await forAll.waitFor({ state: 'detached' });
  await fill(dialog(page), 'IBAN', person(1).IBAN);
  await forAll.check();
  await giveReason(page);
  await confirmWithToast(page, 'Korrigieren und senden', '2 Meldungen korrigiert');
  expect(await states()).toEqual(['invalid', 'replaced', 'replaced', 'ready', 'ready']);
});

test('a list pages, keeps its filter in the URL, and settles all of one cause', async () => {
  const { desk, page, states } = await queueOf([...withBadIban(120), person(200, { IdNr: '1' })]);
  await page.getByLabel('Prüfung', { exact: true }).selectOption({ index: 1 });
  await page.reload();
  await press(page, 'Weitere laden');
  await eventually(() => rows(main(page)).count()).toBe(100);

  await page.getByLabel('Meldung 1 auswählen', { exact: true }).check();
  await page.getByLabel('Alle 120 Treffer einbeziehen').check();
  await press(page, 'Verwerfen');
  await see(dialog(page), '120 Meldungen verwerfen?');
  await fill(dialog(page), 'Begründung', 'Testdaten');
  await confirm(page, 'Verwerfen');
  await see(main(page), 'Keine Treffer');
  expect(await states()).toEqual([...Array(120).fill('dismissed'), 'invalid']);
  expect(await desk.audit('report.opened')).toEqual([]);
});

test('all accepted reports of one delivery can be cancelled, and those of no other', async () => {
  const desk = await reviewDesk();
  for (const table of [people(2), people(1, 2)]) await desk.upload(table).then(desk.round);
  const page = await openBrowser(desk.rita);
  await page.goto('/deliveries/1');
  await press(page, 'Angenommene stornieren');
  await see(dialog(page), '2 Meldungen stornieren?');
  await fill(dialog(page), 'Begründung', 'Falscher Bestand');
  await confirm(page, 'Stornieren');
  await desk.round();
  const states = (await desk.reports()).filter(({ kind }) => kind !== 'storno').map(({ state }) => state);
  expect(states).toEqual(['cancelled', 'cancelled', 'accepted']);
});

test('HTML in a name, a file name or a reason stays text', async () => {
  const html = '<img src=x onerror=alert(1)><b>fett';
  const { desk, page } = await queueOf([person(1, { Nachname: html, KdOrdBegriff: html, IdNr: '1' })]);
  const isText = async (path?) => {
    if (path) await page.goto(path);
    await settled(page);
    await see(main(page), html);
    expect(await page.locator('main :is(img, b), dialog :is(img, b)').count()).toBe(0);
  };

  await isText();
  await follow(page, `${html}, Max`);
  await press(page, 'Verwerfen');
  await see(dialog(page), html);
  await fill(dialog(page), 'Begründung', html);
  await isText();
  await confirm(page, 'Verwerfen');
  await desk.olga.ok('uploadConversion', { query: { fileName: html }, body: html });
  for (const path of ['/reports', '/reports/1', '/people/1', '/conversions', '/conversions/1'])
    await isText(path);
});

test('a delivery is withdrawn and its report resent; an overdue one is dismissed with a reason', async () => {
  const desk = await reviewDesk({ reporting: { fourEyes: true } }, { holdFeedback: true, holdAnswers: true });
  await desk.upload(people(1));
  await desk.send();
  const page = await openBrowser(desk.rita);
  await page.goto('/deliveries/1');
  await press(page, 'Zurückziehen');
  await fill(dialog(page), 'Begründung', 'Falsche Datei');
  await confirm(page, 'Zurückziehen');
  await see(main(page), 'Zurückgezogen · rita', 'Falsche Datei');
  await page.goto('/reports/1');
  await press(page, 'Erneut senden');
  await giveReason(page);
  await confirm(page, 'Erneut senden');
  await follow(page, 'Meldung 2');
  await see(main(page), 'Versandbereit');

  await desk.send();
  await (await desk.as('rolf', 'reviewer')).ok('releaseDelivery', { params: { id: 2 } });
  await desk.send();
  desk.clock.advance(2 * DAY);
  await desk.run('check-deadlines');
  await page.goto('/review/findings');
  await see(rows(main(page)), 'nicht rechtzeitig bestätigt', 'Lieferung 2');
  await press(page, 'Abschließen');
  await fill(dialog(page), 'Begründung', 'Telefonisch bestätigt');
  await confirm(page, 'Abschließen');
  await see(main(page), 'Keine offenen Befunde');
  expect(await desk.findings()).toEqual([]);
});
