import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { BANK, OTHER_BANK, moved, people, person } from '../e2e/reporting.fixture.js';
import { openEvidence } from '../harness/evidence.js';
import { axeFaults, openBrowser } from './chromium.js';
import { dialog, fill, follow, main, press, rows, see } from './steps.js';

const REASON = 'Anruf von Ẓiyāʾ Nguyễn-Łukaszewicz (Ærø, Ζωή, Жанна, 王)';

/** By Poppler, with all white space as one blank. */
const textOf = (pdf) =>
  execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf }).toString().replace(/\s+/g, ' ');

test('an auditor follows a report into the trail, files a check, and downloads the evidence', async () => {
  const desk = await reviewDesk({ reporters: [BANK, OTHER_BANK], reporting: { fourEyes: true } });
  const { rita, site } = desk;
  const bob = await desk.as('bob', 'reviewer');
  await desk.upload([...[1, 2, 3].map((n) => person(n, { IBAN: 'DE00' })), ...people(60, 4)]);
  await rita.ok('dismissReports', { body: { selection: { ids: ['1', '2'] }, reason: 'Kein Kunde' } });
  await rita.ok('correctReports', {
    body: { corrections: [{ id: '3', fields: { iban: moved(3).IBAN } }], reason: REASON },
  });
  await desk.send();
  await bob.ok('releaseDelivery', { params: { id: 1 } });
  await desk.round();
  await desk.stranger.call('login', { body: { username: 'nobody', password: 'an invented password' } });
  const page = await openBrowser(await desk.as('udo', 'auditor'));

  await page.goto('/reports');
  await see(main(page), '50 von 64 Einträgen');

  await page.goto('/reports/2');
  await follow(page, 'Im Protokoll zeigen');
  await see(main(page), 'Meldung geöffnet', 'Meldungen verworfen', 'Anzahl: 2');
  expect(await rows(main(page)).count()).toBe(2);
  await fill(page, 'Nr. oder Kennung', '3');
  await page.keyboard.press('Enter');
  await see(main(page), 'Meldungen korrigiert', 'Geänderte Felder: IBAN');
  await fill(page, 'Nr. oder Kennung', person(1).IdNr);
  await page.keyboard.press('Enter');
  await see(main(page), 'keine Nummer oder Kennung');
  expect(page.url()).toMatch(/subjectId=3$/);

  await page.goto('/people/3');
  await follow(page, 'Im Protokoll zeigen');
  await see(main(page), 'Person geöffnet', 'Meldungen korrigiert');
  await press(page, 'Zurücksetzen');
  await see(main(page).locator('tbody'), 'Nicht angemeldet');
  expect(await main(page).innerText()).not.toMatch(/anonymous|report\.opened|\bsystem\b/);

  await press(page, 'Protokoll prüfen');
  await press(dialog(page), 'Prüfen');
  await follow(dialog(page), 'Prüfvermerk öffnen');
  const [{ details }] = await desk.audit('audit.verified');
  await see(main(page), 'Vermerkt als Eintrag', 'unversehrt', 'udo', details.head);
  expect(await axeFaults(page)).toEqual([]);

  await page.goto('/audit');
  await press(page, 'Nachweis erstellen');
  expect(await axeFaults(page)).toEqual([]);
  await fill(dialog(page), 'Erster Tag', '2020-01-01');
  await fill(dialog(page), 'Letzter Tag', '2199-12-31');
  await dialog(page).getByLabel('Melder').selectOption('bank');
  const [download] = await Promise.all([page.waitForEvent('download'), press(dialog(page), 'Herunterladen')]);
  expect(download.suggestedFilename()).toBe('ibanwerk-nachweis-bank-2020-01-01_2199-12-31.zip');

  const { files } = await openEvidence(readFileSync(await download.path()));
  const text = textOf(files['Nachweis.pdf']);
  const [{ details: made }] = await desk.audit('evidence.made');
  const [{ hash }] = await site.query("SELECT hash FROM audit_entries WHERE action = 'evidence.started'");
  const hashes = await site.query(
    'SELECT sha256 FROM deliveries JOIN stored_files file ON file.id IN (xml_file_id, signature_file_id)',
  );
  for (const expected of [
    'Musterbank AG',
    'Testumgebung',
    '01.01.2020 bis 31.12.2199 (noch nicht zu Ende)',
    'Die Abstimmung geht auf. Das Protokoll ist unversehrt.',
    '+ Eingegangen 64 Datei 63 Korrektur 1 − Erledigt 63 Angenommen 60 Ersetzt 1 Verworfen 2',
    '= Offen am Ende 1',
    'Meldung 1, 2 Kein Kunde',
    ...REASON.replace('王', '[U+738B]').split(/[ -]/),
    '1 bank 60 olga bob',
    ...hashes.map(({ sha256 }) => sha256),
    hash,
    made.workbookSha256,
    'Seite 1 von',
  ])
    expect(text).toContain(expected);
  expect(text).not.toContain('Beispielbank');
});
