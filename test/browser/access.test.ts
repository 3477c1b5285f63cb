import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { reviewDesk } from '../e2e/api.fixture.js';
import { person } from '../e2e/reporting.fixture.js';
import { apiOf, Client, startApi } from '../harness/api.js';
import { createSite } from '../harness/service.js';
import { openBrowser } from './chromium.js';
import * as ui from './steps.js';

const { confirm, dialog, eventually, fill, goTo, logIn, main, press, rows, see, settled } = ui;

const PASSWORD = 'drei blaue Fahrräder';

test('each role sees the pages and controls that it may use, and no others', async () => {
  const desk = await reviewDesk();
  await desk.upload([person(1, { IdNr: '1' })]);
  const controls = [
    ['/', 'Meldungen senden: jetzt starten'],
    ['/review', 'Korrigieren'],
    ['/conversions', 'Datei umstellen'],
    ['/audit', 'Protokoll prüfen'],
    ['/users', 'Benutzer anlegen'],
  ];
  const seen = {};
  for (const role of ['operator', 'reviewer', 'auditor', 'admin'] as const) {
    const page = await openBrowser(await desk.as(`the-${role}`, role));
    seen[role] = [];
    for (const [path, name] of controls) {
      await page.goto(path);
      await settled(page);
      if (await page.getByRole('button', { name }).count()) seen[role].push(path);
    }
  }
  expect(seen).toEqual({
    operator: ['/', '/conversions'],
    reviewer: ['/review'],
    auditor: ['/audit'],
    admin: controls.map(([path]) => path),
  });
});

test('an admin adds a user, who logs in, makes a token, loses the session and logs out', async () => {
  const api = await startApi();
  const admin = await openBrowser(await api.as('root', 'admin'));
  await admin.goto('/users');
  await press(admin, 'Benutzer anlegen');
  await fill(dialog(admin), 'Benutzername', 'nora');
  await dialog(admin).getByLabel('Revision').check();
  await fill(dialog(admin), 'Neues Passwort', PASSWORD);
  await fill(dialog(admin), 'Passwort wiederholen', `${PASSWORD}!`);
  await press(dialog(admin), 'Benutzer anlegen');
  await see(dialog(admin), 'stimmen nicht überein');
  await fill(dialog(admin), 'Passwort wiederholen', PASSWORD);
  await confirm(admin, 'Benutzer anlegen');
  await see(admin.locator(':focus'), 'Benutzer anlegen');

  const page = await openBrowser(api.stranger, { refusals: [401] });
  await page.goto('/tokens');
  await logIn(page, 'nora', 'falsch');
  await see(main(page), 'Benutzername oder Passwort ist falsch');
  await logIn(page, 'nora', PASSWORD);
  await press(page, 'Token erstellen');
  await fill(dialog(page), 'Name', 'Auswertung');
  await dialog(page).getByLabel('Revision').check();
  await press(dialog(page), 'Token erstellen');
  const program = new Client(api.server.url, {
    authorization: `Bearer ${await dialog(page).locator('code').innerText()}`,
  });
  await confirm(page, 'Schließen');
  expect((await program.call('listAudit')).status).toBe(200);
  await press(page, 'Widerrufen');
  await confirm(page, 'Widerrufen');
  expect((await program.call('listAudit')).status).toBe(401);

  await admin.close();
  const reading = await ui.hold(page, '/audit');
  await goTo(page, 'Protokoll');
  await api.site.query('DELETE FROM sessions');
  reading.release();
  await see(main(page), 'Ihre Sitzung ist beendet');
  await logIn(page, 'nora', PASSWORD);
  await see(main(page), 'Token widerrufen');
  await press(page, 'Abmelden');
  await page.getByRole('heading', { name: 'Anmelden' }).waitFor();
  expect(await api.site.query('SELECT FROM sessions')).toEqual([]);
});

test('a request that is refused while the login page loads does not keep the form away', async () => {
  const api = await startApi();
  const page = await openBrowser(await api.as('root', 'admin'), { refusals: [401] });
  await page.goto('/tokens');
  await settled(page);
  const [late, reading, methods] = await Promise.all(
    ['/session', '/audit', '/login'].map((path) => ui.hold(page, path)),
  );
  await press(page, 'Abmelden');
  await goTo(page, 'Protokoll');
  await api.site.query('DELETE FROM sessions');
  reading.release();
  await methods.asked;

  const refused = page.waitForEvent('requestfinished', (request) => request.method() === 'DELETE');
  late.release();
  await refused;
  methods.release();
  await see(main(page), 'Ihre Sitzung ist beendet', 'Benutzername');
});

test('the check of the audit trail gives its head, and fails for a hash that is not in it', async () => {
  const desk = await reviewDesk();
  await desk.upload([person(1)]);
  const page = await openBrowser(await desk.as('aud', 'auditor'));
  await page.goto('/audit');
  await press(page, 'Protokoll prüfen');
  const [{ hash }] = await desk.site.query('SELECT hash FROM audit_entries ORDER BY seq DESC');
  await press(dialog(page), 'Prüfen');
  await see(dialog(page), 'unversehrt', hash);
  await dialog(page).getByRole('textbox').fill('0'.repeat(64));
  await press(dialog(page), 'Prüfen');
  await see(dialog(page), 'fehlgeschlagen');
});

test("the language follows the browser until one is chosen, and times are Berlin's", async () => {
  const desk = await reviewDesk();
  await desk.upload([person(1)]);
  await desk.site.query("UPDATE report_imports SET imported_at = '2026-07-01T22:30Z'");
  const page = await openBrowser(desk.rita, { locale: 'en-US' });
  await page.goto('/reports');
  await see(rows(main(page)), 'Ready', '02/07/2026, 00:30');
  await press(page, 'Deutsch');
  await see(rows(main(page)), 'Versandbereit', '02.07.2026, 00:30');

  await page.goto('/account');
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await press(page, 'Dunkel');
  await page.reload();
  await settled(page);
  expect(await background()).not.toBe(light);
  expect(await page.locator('html').getAttribute('lang')).toBe('de');
});

test('a page that nobody touches does not keep its session alive, nor read a person twice', async () => {
  const desk = await reviewDesk();
  await desk.upload([person(1), person(2, { IdNr: '1' })]);
  const page = await openBrowser(desk.rita);
  await page.clock.install();
  await page.goto('/people/1');
  await see(main(page), 'Müller, Max');
  // The count of open items has arrived: while it is on its way, it is not asked for again.
  await see(page.getByRole('link', { name: 'Prüfliste' }), '1');

  const marks = [];
  page.on('request', (request) => marks.push(request.headers()['x-background']));
  await page.clock.fastForward(60_000);
  await eventually(() => marks.length).toBeGreaterThan(0);
  expect(new Set(marks)).toEqual(new Set(['1']));
  expect(await desk.audit('person.opened')).toHaveLength(1);
});

test('a file past the limit is not sent, and a server that is away is named as the cause', async () => {
  const api = await startApi({ limits: { inputBytes: 100 } });
  const page = await openBrowser(await api.as('olga', 'operator'));
  await page.goto('/conversions');
  await press(page, 'Datei umstellen');
  await dialog(page).locator('input[type=file]').setInputFiles(ui.example('IBANHIN.csv'));
  await press(dialog(page), 'Umstellen');
  await see(dialog(page), 'größer als die erlaubten 100 B');
  await confirm(page, 'Abbrechen');

  await page.context().setOffline(true);
  await goTo(page, 'Lieferungen');
  await see(main(page), 'Der Server antwortet nicht');
  await page.context().setOffline(false);
  await see(main(page), 'Noch keine Lieferungen');
  expect(page.faults.splice(0).filter((fault) => !fault.includes('ERR_INTERNET_DISCONNECTED'))).toEqual([]);
});

test('with single sign-on alone, the login is a link that leads back to the page that was asked for', async () => {
  const provider = createServer().listen(0, '127.0.0.1');
  await once(provider, 'listening');
  onTestFinished(() => void provider.close());
  const oidc = {
    issuer: `http://127.0.0.1:${provider.address().port}`,
    clientId: 'ibanwerk',
    clientSecret: { env: 'SECRET' },
    label: 'Hausausweis',
    roles: { reviewer: ['Compliance'] },
  };
  const access = { publicUrl: 'https://ibanwerk.example', passwordLogin: false, oidc };
  const api = await apiOf(await createSite({ access }, { env: { SECRET: 'invented' } }));
  const page = await openBrowser(api.stranger, { refusals: [401] });
  await page.goto('/review?state=invalid');
  expect(await page.getByRole('link', { name: 'Anmelden mit Hausausweis' }).getAttribute('href')).toBe(
    '/api/v1/login/sso?returnTo=%2Freview%3Fstate%3Dinvalid',
  );
  expect(await page.getByLabel('Passwort').count()).toBe(0);
});
