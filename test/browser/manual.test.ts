// Mermaid needs a browser to parse a picture. test/manual/pictures.test.ts compares the pictures with the code.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocks, pages } from '../manual/pages.js';
import { openBrowser } from './chromium.js';

const MERMAID = createRequire(import.meta.url).resolve('@mermaid-js/tiny/dist/mermaid.tiny.js');
const PICTURES = process.env.IBANWERK_SCREENSHOTS;

async function drawInPage(picture) {
  const { svg } = await globalThis.mermaid.render('picture', picture);
  document.body.innerHTML = svg;
}

test('Mermaid draws each picture of the manual, and refuses a wrong one', async () => {
  const browser = await openBrowser({ url: 'http://localhost', headers: {} });
  await browser.addScriptTag({ path: MERMAID });
  const pictures = pages.flatMap(({ page, text }) =>
    blocks(text, 'mermaid').map((picture, at) => ({ name: `${page} ${at + 1}`, picture })),
  );
  expect(pictures).not.toEqual([]);

  for (const { name, picture } of pictures) {
    await expect.soft(browser.evaluate(drawInPage, picture), name).resolves.toBeUndefined();
    if (PICTURES)
      await browser.locator('body').screenshot({ path: join(PICTURES, `${name.replace(/\W+/g, '-')}.png`) });
  }
  await expect(browser.evaluate(drawInPage, 'flowchart LR\n  a -> -> b')).rejects.toThrow('Parse error');
});
