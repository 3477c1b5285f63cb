import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { Users } from '../../apps/server/src/features/auth/users.service.js';
import { person } from '../e2e/reporting.fixture.js';
import { startApi } from '../harness/api.js';
import { openBrowser } from './chromium.js';
import { queueOf, withBadIban } from './queue.js';
import * as ui from './steps.js';

const {
  confirm,
  dialog,
  eventually,
  fill,
  giveReason,
  goTo,
  hold,
  holdAnswer,
  main,
  press,
  rows,
  see,
  settled,
} = ui;

async function admin() {
  const api = await startApi();
  const root = await api.as('root', 'admin');
  const tokens = async () => (await root.ok('listTokens')).items.map(({ name }) => name);
  return { page: await openBrowser(root), tokens };
}

async function describeToken(page: Page) {
  await press(page, 'Token erstellen');
  await dialog(page).getByLabel('Revision').check();
  await fill(dialog(page), 'Name', 'Auswertung');
}

async function dismissFirst(page: Page) {
  await page.getByLabel('Meldung 1 auswählen', { exact: true }).check();
  await press(page, 'Verwerfen');
  await fill(dialog(page), 'Begründung', 'Testdaten');
  await press(dialog(page), 'Verwerfen');
}

test('a form that is submitted twice in a row is sent once', async () => {
  const { page, tokens } = await admin();
  await page.clock.install({ time: 0 });
  await page.goto('/tokens');
  await describeToken(page);
  const creating = await hold(page, '/tokens');
  const methods = [];
  page.on('request', (request) => methods.push(request.method()));

  // A busy browser handles input before its timers.
  await page.clock.pauseAt('1970-01-02');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await page.clock.resume();
  creating.release();
  await see(dialog(page), 'Ihr neues Token');
  expect(methods.filter((method) => method === 'POST')).toHaveLength(1);
  expect(await tokens()).toEqual(['Auswertung']);
});

test('the second half of a double click does not send the report that comes next', async () => {
  const { page, states } = await queueOf(withBadIban(2));
  await page.getByLabel('Alle angezeigten auswählen').check();
  await press(page.getByRole('group', { name: 'Auswahl' }), 'Korrigieren');
  await fill(dialog(page), 'IBAN', person(0).IBAN);
  await giveReason(page);
  await press(dialog(page), 'Korrigieren und senden');
  await see(dialog(page), '(2 von 2)');

  const send = dialog(page).getByRole('button', { name: 'Korrigieren und senden' });
  await fill(dialog(page), 'IBAN', person(1).IBAN);
  await send.hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await confirm(page, 'Abbrechen');
  expect(await states()).toEqual(['replaced', 'invalid', 'ready']);
});

test('a correction that is on its way can be neither skipped nor left, so its refusal is seen', async () => {
  const { page } = await queueOf(withBadIban(2), { refusals: [422] });
  await page.getByLabel('Alle angezeigten auswählen').check();
  await press(page.getByRole('group', { name: 'Auswahl' }), 'Korrigieren');
  await fill(dialog(page), 'IBAN', 'DE00');
  const saving = await hold(page, '/review/correct');
  await giveReason(page);
  await press(dialog(page), 'Korrigieren und senden');
  await saving.asked;
  expect(await dialog(page).getByRole('button', { name: 'Überspringen' }).isDisabled()).toBe(true);
  await page.keyboard.press('Escape');
  saving.release();
  await see(dialog(page), '(1 von 2)', 'Nichts wurde übernommen');
  await page.keyboard.press('Escape');
  await dialog(page).waitFor({ state: 'detached' });
});

test('a dialog waits for its outcome, however often Escape is pressed', async () => {
  const { page } = await queueOf(withBadIban(1));
  const dismissing = await hold(page, '/review/dismiss');
  await dismissFirst(page);
  await dismissing.asked;
  for (let times = 0; times < 3; times++) await page.keyboard.press('Escape');
  expect(await dialog(page).count()).toBe(1);
  dismissing.release();
  await see(main(page), 'Keine Meldung wartet');
});

test('a step that ends after its page was left does not close the dialog that is open by then', async () => {
  const { page } = await queueOf(withBadIban(2));
  await goTo(page, 'Übersicht');
  await goTo(page, 'Prüfliste');
  const dismissing = await hold(page, '/review/dismiss');
  await dismissFirst(page);
  await page.goBack();
  await page.getByRole('heading', { name: 'Übersicht' }).waitFor();
  await goTo(page, 'Prüfliste');
  await press(rows(main(page)).last(), 'Korrigieren');
  await fill(dialog(page), 'IBAN', person(1).IBAN);
  dismissing.release();
  await see(page.locator('main'), '1 Eintrag');
  expect(await dialog(page).count()).toBe(1);
  await giveReason(page);
  await confirm(page, 'Korrigieren und senden');
});

test('a list that was still loading when something was added shows it', async () => {
  const { page } = await admin();
  const before = await holdAnswer(page, '/tokens');
  await page.goto('/tokens');
  await before.answered;
  await describeToken(page);
  await press(dialog(page), 'Token erstellen');
  await confirm(page, 'Schließen');
  await before.deliver();
  await settled(page);
  expect(await rows(main(page)).allInnerTexts()).toEqual([expect.stringContaining('Auswertung')]);
});

test('loading more of a list does not keep a row that has just been settled', async () => {
  const { page } = await queueOf(withBadIban(60));
  const refresh = await holdAnswer(page, '/review/reports');
  await dismissFirst(page);
  await refresh.answered;
  await press(page, 'Weitere laden');
  await refresh.deliver();
  await eventually(() => rows(main(page)).count()).toBeGreaterThan(50);
  expect(await rows(main(page)).count()).toBe(59);
});

test('if a row leaves while its dialog is open, the focus comes back to the one in its place', async () => {
  const { desk, page } = await queueOf(withBadIban(3), { refusals: [409] });
  await press(rows(main(page)).nth(1), 'Korrigieren');
  await fill(dialog(page), 'IBAN', person(1).IBAN);
  await desk.rita.ok('dismissReports', { body: { selection: { ids: ['2'] }, reason: 'zuerst' } });
  await giveReason(page);
  await press(dialog(page), 'Korrigieren und senden');
  await see(page.locator('main'), '2 Einträge');
  await confirm(page, 'Schließen');
  await rows(main(page)).nth(1).and(page.locator(':focus')).waitFor();
});

test('word that there is no session does not end the one that has begun since', async () => {
  const api = await startApi();
  const password = 'drei blaue Fahrräder';
  await api.server.get(Users).create('test', { username: 'nora', roles: ['auditor'], password });
  const page = await openBrowser(api.stranger, { refusals: [401] });
  await page.goto('/account');
  await settled(page);

  // As on coming back from a password manager's tab.
  const before = await holdAnswer(page, '/session');
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
  await before.answered;
  await ui.logIn(page, 'nora', password);
  await see(main(page), 'Darstellung');
  await before.deliver();
  await goTo(page, 'Protokoll');
  await rows(main(page)).first().waitFor();
});

test('the verdict on the audit trail does not stand beside a hash that was entered later', async () => {
  const { page } = await admin();
  await page.goto('/audit');
  await press(page, 'Protokoll prüfen');
  const first = await holdAnswer(page, '/audit/verification');
  await press(dialog(page), 'Prüfen');
  await first.answered;
  await dialog(page).getByRole('textbox').fill('0'.repeat(64));
  await press(dialog(page), 'Prüfen');
  await first.deliver();
  await settled(page);
  expect(await dialog(page).innerText()).toContain('fehlgeschlagen');
});
