import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { PAGES } from '../../apps/web/src/pages.js';
import { startApi } from '../harness/api.js';
import { people, person } from '../e2e/reporting.fixture.js';
import { busySite } from './busy-site.js';
import { axeFaults, openBrowser } from './chromium.js';
import { csvFile, dialog, fill, main, press, rows, see, settled } from './steps.js';

const PICTURES = process.env.IBANWERK_SCREENSHOTS;

/** Each is a colour scheme, and a screen that the page must fit. */
const LOOKS = [
  ['light', { width: 1440, height: 900 }],
  ['dark', { width: 1024, height: 700 }],
] as const;

async function examine(page: Page, name: string) {
  await settled(page);
  for (const [colorScheme, viewport] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    if (PICTURES) {
      const path = join(PICTURES, `${name.replace(/\W+/g, '-')}-${colorScheme}.png`);
      const clip = { x: 0, y: 0, width: viewport.width, height: 1400 };
      await page.screenshot({ path, clip, fullPage: (await page.locator('dialog, .bulk').count()) === 0 });
    }
    expect.soft(await axeFaults(page), `${name}, ${colorScheme}`).toEqual([]);
    expect.soft(await page.evaluate(tooWide), `${name} at ${viewport.width}`).toEqual([]);
  }
}

/** A table may scroll within its panel: whether it must depends on the machine's fonts. */
function tooWide() {
  const boxes = [document.documentElement, ...document.querySelectorAll('dialog')];
  return boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.tagName);
}

test('the checks can fail', async () => {
  const page = await openBrowser((await startApi()).stranger, { refusals: [401] });
  await page.goto('/');
  await settled(page);
  await page.evaluate(() => {
    document.querySelector('main').append(document.createElement('input'));
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = ""' }));
  });
  expect(await axeFaults(page)).toEqual(['critical label: <input>']);
  expect(page.faults.splice(0)).toContainEqual(expect.stringContaining('CSP script-src'));
});

test('every page of a new site is accessible and fits the screen', async () => {
  const api = await startApi();
  const outside = await openBrowser(api.stranger, { refusals: [401] });
  await outside.goto('/login?error=sso-no-role');
  await see(main(outside), 'keine Rolle');
  await examine(outside, 'empty login');

  const page = await openBrowser(await api.as('a.admin', 'admin'), { refusals: [404] });
  for (const [pattern] of [...PAGES, ['/nowhere']]) {
    await page.goto(pattern.replace(':id', '1'));
    if (pattern.includes(':id')) await see(main(page), 'gibt es nicht');
    await examine(page, `empty ${pattern}`);
  }
}, 900_000);

test('every page and dialog of a busy site is accessible and fits the screen', async () => {
  const site = await busySite();
  const page = await openBrowser(site.admin);
  await page.clock.setSystemTime(site.clock.now());
  const [waiting, overdue] = (await site.rita.ok('listDeliveries')).items;
  const [invalid] = (await site.rita.ok('listReviewReports', { query: { state: 'invalid' } })).items;
  const open = (name: string) => async () => {
    await page.getByRole('button', { name }).first().click();
    await dialog(page).waitFor();
  };

  const views: [path: string, name?: string, step?: () => Promise<unknown>][] = [
    ...PAGES.map(([path]) => [path.replace(':id', '1')]),
    ['/directory/2'],
    ['/conversions/2'],
    [`/people/${site.correctedId}`],
    [`/reports/${invalid.id}`],
    [`/deliveries/${overdue.id}`],
    [`/deliveries/${waiting.id}`, 'release', open('Freigeben')],
    ['/', 'help', open('Tastenkürzel')],
    ['/', 'english', () => press(page, 'English')],
    ['/review', 'english'],
    ['/', 'year', () => press(page, 'Deutsch').then(() => press(page, '365 Tage'))],
    ['/review?state=invalid', 'correction', open('Korrigieren')],
    ['/review?returnCode=01', 'selection', () => rows(main(page)).nth(1).getByRole('checkbox').check()],
    ['/reports/1', 'storno', open('Stornieren')],
    ['/conversions', 'upload', open('Datei umstellen')],
    ['/directory', 'upload', open('Ausgabe importieren')],
    ['/payments/2', 'migration', open('In anderes Format')],
    ['/users', 'new', open('Benutzer anlegen')],
    [
      '/audit',
      'verified',
      () =>
        open('Protokoll prüfen')()
          .then(() => press(dialog(page), 'Prüfen'))
          .then(() => see(dialog(page), 'unversehrt')),
    ],
    [
      '/people',
      'found',
      async () => {
        await page.getByRole('search').getByRole('textbox').first().fill('Müller, E');
        await press(page, 'Suchen');
        await rows(main(page)).first().waitFor();
      },
    ],
    [
      '/check',
      'result',
      async () => {
        await fill(page, 'Bankleitzahl', '10099920');
        await fill(page, 'Kontonummer', '2345676');
        await press(page, 'Prüfen');
        await see(main(page), 'Ergebnis');
      },
    ],
    [
      '/imports/new',
      'preview',
      async () => {
        await page.getByLabel('Melder').selectOption('bank');
        const table = [
          ...people(20, 9500),
          person(3),
          person(9600, { IdNr: '123' }),
          person(9601, { BIC: 'X' }),
        ];
        await page.locator('input[type=file]').setInputFiles(csvFile(table));
        await see(main(page), 'Vorschau');
      },
    ],
  ];
  for (const [path, name = '', step] of views) {
    await page.goto(path);
    await step?.();
    await examine(page, `full ${path} ${name}`.trim());
  }
}, 900_000);
