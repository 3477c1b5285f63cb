import { expect, test } from 'vitest';
import { startApi } from '../harness/api.js';
import { axeFaults, openBrowser } from './chromium.js';
import * as ui from './steps.js';

const { confirm, dialog, downloaded, example, fill, follow, goTo, main, panel, press, rows, see, upload } =
  ui;

async function operatorWithDirectory(settings?, options?) {
  const api = await startApi(settings);
  const page = await openBrowser(await api.as('olga', 'operator'), options);
  await page.goto('/directory');
  await upload(page, 'Ausgabe importieren', example('blz-sample.txt'), 'Ausgabe importieren');
  await see(main(page), 'In Gebrauch');
  return page;
}

test('a payment file is inspected, migrated with its mandates, and converted', async () => {
  const page = await operatorWithDirectory();
  await goTo(page, 'Zahlungsdateien');
  await upload(page, 'Datei untersuchen', example('payments/debits.dta'), 'Untersuchen');
  await see(rows(panel(page, 'Inhalt')).last(), 'Lastschrift', 'EUR');

  await press(page, 'In anderes Format übertragen');
  await fill(dialog(page), 'Gläubiger-Identifikationsnummer', 'DE98ZZZ09999999999');
  await dialog(page).locator('input[type=file]').setInputFiles(example('mandates.csv'));
  await ui.confirmWithToast(page, 'Übertragen', '2 von 2 Zahlungen übertragen');
  expect(await downloaded(page, () => follow(page, /pain\.008\.001\.08\.xml/))).toContain(
    'DE98ZZZ09999999999',
  );

  await press(page, 'Konten auf IBAN umstellen');
  await press(dialog(page), 'Umstellen');
  await see(panel(page, 'Dateien'), 'IBANRUECK');
});

test('amounts in different currencies are not added, and a statement shows its balances', async () => {
  const page = await operatorWithDirectory();
  await goTo(page, 'Zahlungsdateien');
  await upload(page, 'Datei untersuchen', example('payments/etranger.cfonb320'), 'Untersuchen');
  await see(panel(page, 'Sammler'), '123.456 JPY · 250,50 USD');
  await goTo(page, 'Zahlungsdateien');
  await see(main(page), 'Kontrollsumme');
  await upload(page, 'Datei untersuchen', example('payments/statement.camt053.xml'), 'Untersuchen');
  await see(panel(page, 'Sammler'), 'Endsaldo', '1.000,00 EUR', '979,90 EUR');
});

test('a file that is refused says why, and another can be chosen', async () => {
  const page = await operatorWithDirectory({}, { refusals: [422] });
  await goTo(page, 'Zahlungsdateien');
  await press(page, 'Datei untersuchen');
  await dialog(page).locator('input[type=file]').setInputFiles(example('terms.txt'));
  await press(dialog(page), 'Untersuchen');
  await see(dialog(page).getByRole('alert'), 'abgewiesen');
  await dialog(page).locator('input[type=file]').setInputFiles(example('payments/transfers.dta'));
  await confirm(page, 'Untersuchen');
  await see(main(page), '3.724,56');
});

test('the wait for other banks can be ended', async () => {
  const page = await operatorWithDirectory({ conversion: { ownBlz: ['10099910'], foreign: 'forward' } });
  await goTo(page, 'Umstellungen');
  await upload(page, 'Datei umstellen', example('IBANHIN.csv'), 'Umstellen');
  await see(panel(page, 'Anfragen an andere Banken'), '20099910');
  await ui.settled(page);
  expect(await axeFaults(page)).toEqual([]);
  await press(page, 'Nicht länger warten');
  await confirm(page, 'Nicht länger warten');
  await see(panel(page, 'Dateien'), 'IBANRFREMD');
});

test("an account's result goes as soon as its input changes", async () => {
  const page = await operatorWithDirectory();
  await goTo(page, 'Konto prüfen');
  await fill(page, 'Bankleitzahl', '100 999 10');
  await fill(page, 'Kontonummer', '1234566');
  await page.keyboard.press('Enter');
  await see(panel(page, 'Ergebnis'), 'DE69 1009 9910 0001 2345 66', 'MUSTDEB0XXX');
  await fill(page, 'Kontonummer', '1234567');
  await panel(page, 'Ergebnis').waitFor({ state: 'detached' });
  await page.keyboard.press('Enter');
  await see(panel(page, 'Ergebnis'), 'Code 11');
});

test('an ambiguous list is sent again with a choice of columns, for its changes only', async () => {
  const page = await operatorWithDirectory();
  const list = 'Name;IBAN Mitglied;IBAN Zahler\nA;;DE69100999100001234566\nB;;DE27100999200002345676\n';
  const file = { name: 'bestand.csv', mimeType: 'text/csv', buffer: Buffer.from(list) };
  await goTo(page, 'Umstellungen');
  await upload(page, 'Datei umstellen', file, 'Umstellen');
  await see(main(page).getByRole('alert'), 'IBAN Mitglied', 'IBAN Zahler');

  await press(page, 'Mit Auswahl erneut hochladen');
  await dialog(page).locator('input[type=file]').setInputFiles(file);
  await fill(dialog(page), 'Spalte für IBAN', 'IBAN Zahler');
  await dialog(page).getByLabel('Nur Änderungen zurückgeben').check();
  expect(await axeFaults(page)).toEqual([]);
  await confirm(page, 'Umstellen');
  await see(main(page), 'IBAN: C „IBAN Zahler“', 'Nicht gelesen', 'Nur Änderungen');
  const answer = await downloaded(page, () => follow(page, /IBANRUECK_bestand/));
  expect(answer.match(/^[AB];/gm)).toEqual(['B;']);
});

test("another bank's word that nothing changed can be recorded", async () => {
  const page = await operatorWithDirectory({ conversion: { ownBlz: ['10099910'], foreign: 'forward' } });
  const file = { name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from('IBAN\nDE89370400440532013000\n') };
  await goTo(page, 'Umstellungen');
  await upload(page, 'Datei umstellen', file, 'Umstellen');
  await press(page, 'Keine Änderung');
  await confirm(page, 'Keine Änderung');
  expect(await downloaded(page, () => follow(page, /IBANRFREMD/))).toContain('COBADEFFXXX;00');
});
