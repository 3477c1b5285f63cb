import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { PAGES } from '../../apps/web/src/pages.js';
import { reviewDesk } from '../e2e/api.fixture.js';
import { person } from '../e2e/reporting.fixture.js';
import { reportsCsv } from '../harness/reports.js';
import { busySite } from './busy-site.js';
import { axeFaults, openBrowser } from './chromium.js';
import {
  dialog,
  downloaded,
  example,
  follow,
  goTo,
  main,
  panel,
  press,
  rows,
  see,
  settled,
  upload,
} from './steps.js';

const PICTURES = process.env.IBANWERK_SCREENSHOTS;
const PHONE = { width: 390, height: 844 };
/** A4 without its margins. */
const PAPER = { width: 703, height: 1009 };

function scrollsSideways() {
  const boxes = [document.documentElement, ...document.querySelectorAll('dialog, .table')];
  return boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.ariaLabel ?? box.tagName);
}

function hiddenColumns() {
  const heads = [...document.querySelectorAll('th:not(.box, .controls)')];
  return heads
    .filter((head) => !head.checkVisibility() && !head.closest('details'))
    .map((head) => head.textContent);
}

async function picture(page: Page, name: string) {
  if (!PICTURES) return;
  const path = join(PICTURES, `${name.replace(/\W+/g, '-')}.png`);
  await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width: 1440, height: 1300 } });
}

test('every page fits a phone and paper, and the menu holds the places and the account', async () => {
  const site = await busySite(1);
  const page = await openBrowser(site.admin, { viewport: PHONE });
  await page.clock.setSystemTime(site.clock.now());

  for (const [pattern] of PAGES) {
    await page.goto(pattern.replace(':id', '1'));
    await settled(page);
    await picture(page, `phone ${pattern}`);
    expect.soft(await page.evaluate(scrollsSideways), `${pattern} on a phone`).toEqual([]);

    await page.emulateMedia({ media: 'print' });
    await page.setViewportSize(PAPER);
    await picture(page, `paper ${pattern}`);
    expect.soft(await page.evaluate(scrollsSideways), `${pattern} on paper`).toEqual([]);
    expect.soft(await page.evaluate(hiddenColumns), `${pattern} on paper`).toEqual([]);
    // On a person's page, the head of the Auskunft takes the place of the top bar.
    const head = page.locator('.top-bar:visible, .auskunft:visible');
    expect
      .soft(await head.innerText(), `${pattern} on paper`)
      .toMatch(/^Testumgebung$|Umgebung\s+Testumgebung/);
    await page.emulateMedia({ media: 'screen' });
    await page.setViewportSize(PHONE);
  }

  const logout = page.getByRole('button', { name: 'Abmelden' });
  expect(await logout.isVisible()).toBe(false);
  await press(page, 'Menü');
  await picture(page, 'phone menu');
  expect(await logout.isVisible()).toBe(true);
  expect(await page.evaluate(scrollsSideways)).toEqual([]);
  await follow(page.getByRole('navigation', { name: 'Hauptnavigation' }), /^Prüf.*\d/);
  await logout.waitFor({ state: 'hidden' });

  await rows(main(page)).first().getByRole('checkbox').check();
  expect(await axeFaults(page)).toEqual([]);
  await rows(main(page)).getByRole('button', { name: 'Korrigieren' }).first().click();
  await see(dialog(page), 'IBAN');
  await picture(page, 'phone dialog');
  expect(await page.evaluate(scrollsSideways)).toEqual([]);
}, 900_000);

const file = (name: string, content: string | Buffer) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(content),
});
const WRONG_COLUMNS = file('falsch.csv', 'Farbe;Größe\nrot;3\n');
const PICTURE = file('bild.png', Buffer.from('89504e470d0a1a0a0000000d4948445200000001', 'hex'));

/** `place` shows this German and no English. The English is behind the fold. */
async function seeGerman(place: Locator, german: string[], english?: string) {
  await see(place, ...german);
  expect(await place.innerText()).not.toMatch(/\b(the|is|are|not|needs)\b/i);
  await picture(place.page(), `german ${german[0]}`);
  if (english === undefined) return expect(await place.getByText('Details').count()).toBe(0);
  await place.getByText('Details', { exact: true }).first().click();
  await see(place, english);
}

test('refusals and problems are explained in German', async () => {
  const desk = await reviewDesk();
  const page = await openBrowser(desk.olga, { refusals: [400, 422] });
  const alert = page.getByRole('alert');
  const choose = (given) => page.locator('input[type=file]').setInputFiles(given);
  async function offer(opener: string, given, verb: string) {
    await press(page, opener);
    await choose(given);
    await press(dialog(page), verb);
  }

  await page.goto('/imports/new');
  await page.getByLabel('Melder').selectOption('bank');
  await choose(WRONG_COLUMNS);
  await seeGerman(
    alert,
    ['braucht eine Kopfzeile mit den Spalten IdNr', '"Farbe"', 'Überschriften in der Datei berichtigen'],
    'header row',
  );
  expect(await axeFaults(page)).toEqual([]);
  await choose(file('leer.csv', ''));
  await seeGerman(alert, ['Die Datei ist leer', 'neu erzeugen'], 'file is empty');
  await choose(file('mehr.csv', reportsCsv([person(1)]).replace(/(?=\r?\n)/, ';Notiz')));
  await seeGerman(
    panel(page, 'Fehler und Hinweise'),
    ['Diese Spalten werden nicht gelesen: "Notiz".'],
    'not read',
  );

  await choose(PICTURE);
  await seeGerman(alert, ['Die Datei ist ein Bild.', 'als xlsx oder CSV'], 'picture');

  await goTo(page, 'Umstellungen');
  await offer('Datei umstellen', WRONG_COLUMNS, 'Umstellen');
  await desk.run('convert');
  await seeGerman(alert, ['Kopfzeile mit den Spalten BLZ', '"Größe"'], 'header row');

  await goTo(page, 'Zahlungsdateien');
  await offer('Datei untersuchen', PICTURE, 'Untersuchen');
  await seeGerman(alert, ['keines der Formate', 'ob es die richtige Datei ist'], 'picture');
  await choose(example('payments/debits.dta'));
  await press(dialog(page), 'Untersuchen');
  await see(main(page), 'DTAUS, Diskettenformat');
  await press(page, 'In anderes Format übertragen');
  await dialog(page).getByLabel('Gläubiger-Identifikationsnummer').fill('DE98ZZZ09999999999');
  await press(dialog(page), 'Übertragen');
  await seeGerman(alert, ['Die Lastschrift in Zeile 2 braucht eine Tabelle der Mandate.']);

  await page.goto('/directory');
  await offer('Ausgabe importieren', WRONG_COLUMNS, 'Ausgabe importieren');
  await seeGerman(alert, ['keine Bankleitzahlendatei', 'neu bei der Bundesbank holen'], 'directory');
  await press(dialog(page), 'Abbrechen');

  await press(page, 'English');
  await offer('Import an edition', WRONG_COLUMNS, 'Import an edition');
  await see(alert, 'Download the directory from the Bundesbank again');
  expect(await alert.locator('details').count()).toBe(0);
  await press(dialog(page), 'Cancel');
  await press(page, 'Deutsch');

  const directory = readFileSync(example('blz-sample.txt'));
  const validFrom = desk.clock.now().toISOString().slice(0, 10);
  await desk.olga.ok('importEdition', { query: { fileName: 'blz.txt', validFrom }, body: directory });
  await upload(page, 'Ausgabe importieren', file('blz.txt', directory), 'Ausgabe importieren');
  await see(main(page), 'Diese Datei ist schon als Ausgabe 1 importiert.');
  await goTo(page, 'Bankleitzahlen');
  const changed = Buffer.from(
    directory.toString('latin1').replaceAll('Musterbank AG', 'Musterbank KG'),
    'latin1',
  );
  await upload(page, 'Ausgabe importieren', file('blz-2020-03-09.txt', changed), 'Ausgabe importieren');
  await see(
    main(page),
    'Abgelöst',
    'Diese Ausgabe wird nicht verwendet. Ausgabe 1 beginnt später',
    'vom 09.03.2020 bis 07.06.2020',
  );
  await picture(page, 'german edition');

  await page.goto('/review/findings?subjectType=report');
  await see(main(page), 'Betrifft: Meldung');

  await goTo(page, 'Zahlungsdateien');
  await upload(page, 'Datei untersuchen', example('payments/etranger.cfonb320'), 'Untersuchen');
  await goTo(page, 'Zahlungsdateien');
  const [head, mixed, single] = (await downloaded(page, () => follow(page, 'Liste als CSV exportieren')))
    .split('\r\n')
    .map((line) => line.split(';'));
  const sums = (cells) => ['Summe', 'Summe je Währung'].map((name) => cells[head.indexOf(name)]);
  expect(sums(mixed)).toEqual(['', '"123456.00 JPY, 250.50 USD"']);
  expect(sums(single)).toEqual([expect.stringMatching(/^\d+\.\d\d$/), `${sums(single)[0]} EUR`]);
}, 900_000);
