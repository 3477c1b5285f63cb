import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { PAGES } from '../../apps/web/src/pages.js';
import { busySite } from './busy-site.js';
import { axeFaults, openBrowser } from './chromium.js';
import { dialog, follow, main, press, rows, see, settled } from './steps.js';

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
  const site = await busySite();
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
    expect.soft(await page.getByRole('banner').innerText(), `${pattern} on paper`).toBe('Testumgebung');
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
