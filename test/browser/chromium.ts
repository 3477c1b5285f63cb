import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import type { Client } from '../harness/api.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = ['--disable-gpu', '--disable-quic'];

/** It only ends a hang. */
const PATIENCE_MS = 60_000;

let launched: Promise<Browser> | undefined;
afterAll(async () => (await launched)?.close());

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const path = process.env.IBANWERK_CHROMIUM ?? onPath;
  if (!path)
    throw new Error('Chromium is not on the PATH. Install it, or set IBANWERK_CHROMIUM to its path.');
  return path;
}

/**
 * A browser of its own for the current test, logged in if `client` is. The test fails on any script error, console
 * error, CSP violation or request to another origin, and on an error status that is not among `refusals`.
 */
export async function openBrowser(
  client: Client,
  { refusals = [], ...options }: BrowserContextOptions & { refusals?: number[] } = {},
) {
  launched ??= chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const context = await (
    await launched
  ).newContext({
    baseURL: client.url,
    locale: 'de-DE',
    // Far from Berlin, whose time the pages must show anyway.
    timezoneId: 'Pacific/Auckland',
    viewport: { width: 1440, height: 900 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const [name, value] = client.headers.cookie?.split('=') ?? [];
  if (name) await context.addCookies([{ name, value, url: client.url }]);

  const page = await context.newPage();
  const faults = await watch(page, client.url, refusals);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail' && !page.isClosed())
      console.error(page.url(), await page.locator('body').ariaSnapshot());
    const found = [...faults];
    await context.close();
    expect(found).toEqual([]);
  });
  return Object.assign(page, { faults });
}

async function watch(page: Page, origin: string, refusals: number[]) {
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(`script: ${error.message}`));
  page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on('request', (request) => {
    if (!request.url().startsWith(`${origin}/`)) faults.push(`outside: ${request.url()}`);
  });
  page.on('console', (message) => {
    const status = Number(/responded with a status of (\d+)/.exec(message.text())?.[1]);
    if (message.type() === 'error' && !refusals.includes(status))
      faults.push(`console: ${message.text()} ${message.location().url}`);
  });
  // A violation whose exception is caught leaves no other trace.
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`CSP ${event.violatedDirective}`)),
  );
  return faults;
}

/** All that axe finds, however slight. It is handed over by the debugger, so the CSP stays in force. */
export async function axeFaults(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run({ preload: false, resultTypes: ['violations'] }),
  );
  return violations.flatMap(({ id, impact, nodes }) => nodes.map(({ html }) => `${impact} ${id}: ${html}`));
}
