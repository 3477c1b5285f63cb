import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Locator, Page, Route } from 'playwright-core';
import { expect } from 'vitest';
import { reportsCsv } from '../harness/reports.js';

export const example = (name: string) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

export const csvFile = (rows, name = 'meldungen.csv') => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(reportsCsv(rows)),
});

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 60_000 });

/** Waits until the text of `place` holds all of these. */
export async function see(place: Locator, ...texts: string[]) {
  for (const text of texts) await eventually(() => place.innerText()).toContain(text);
}

export const main = (page: Page) => page.getByRole('main');
export const dialog = (page: Page) => page.getByRole('dialog');
export const panel = (page: Page, name: string | RegExp) => page.getByRole('region', { name, exact: true });
export const rows = (place: Locator) => place.locator('tbody tr');

export const press = (place: Page | Locator, name: string) =>
  place.getByRole('button', { name, exact: true }).click();
export const follow = (place: Page | Locator, name: string | RegExp) =>
  place.getByRole('link', { name, exact: true }).first().click();
export const fill = (place: Page | Locator, label: string, text: string) =>
  place.getByLabel(label, { exact: true }).fill(text);

export const giveReason = (page: Page, reason = 'Laut Rückfrage') => fill(dialog(page), 'Begründung', reason);

export const goTo = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Hauptnavigation' }).getByRole('link', { name }).click();

export async function confirm(page: Page, verb: string) {
  await press(dialog(page), verb);
  await dialog(page).waitFor({ state: 'detached' });
}

/** A toast leaves by a timer, so the page itself takes note of each. */
export async function confirmWithToast(page: Page, verb: string, text: string) {
  const toasts = await page.evaluateHandle(() => {
    const texts = [];
    const observer = new MutationObserver(() => texts.push(document.querySelector('.toast')?.textContent));
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    return texts;
  });
  await confirm(page, verb);
  await eventually(() => toasts.jsonValue()).toContainEqual(expect.stringContaining(text));
}

export async function upload(page: Page, opener: string, file, verb: string) {
  await press(page, opener);
  await dialog(page).locator('input[type=file]').setInputFiles(file);
  await confirm(page, verb);
}

export async function downloaded(page: Page, click: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return readFileSync(await download.path(), 'utf8');
}

export async function logIn(page: Page, username: string, password: string) {
  await fill(page, 'Benutzername', username);
  await fill(page, 'Passwort', password);
  await press(page, 'Anmelden');
}

/** The page has a heading, and nothing on it is loading. */
export async function settled(page: Page) {
  await page.waitForFunction(
    () => document.querySelector('h1') && !document.querySelector('[aria-busy=true]'),
  );
}

const apiPath = (path: string) => (url: URL) => url.pathname === `/api/v1${path}`;

/** Keeps the page's requests to one path of the API from the server, until `release`. */
export async function hold(page: Page, path: string) {
  let arrive, release;
  const asked = new Promise((resolve) => (arrive = resolve));
  const released = new Promise((resolve) => (release = resolve));
  await page.route(apiPath(path), (route) => (arrive(), released.then(() => route.continue())));
  return { asked, release };
}

/** Lets the server answer the next request to one path, and keeps that answer from the page until `deliver`. */
export async function holdAnswer(page: Page, path: string) {
  let arrive;
  const answered = new Promise<() => Promise<void>>((resolve) => (arrive = resolve));
  async function keep(route: Route) {
    const response = await route.fetch();
    arrive(() => route.fulfill({ response }));
  }
  await page.route(apiPath(path), keep, { times: 1 });
  return { answered, deliver: () => answered.then((fulfill) => fulfill()) };
}
