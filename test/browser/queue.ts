import { reviewDesk } from '../e2e/api.fixture.js';
import { people } from '../e2e/reporting.fixture.js';
import { openBrowser } from './chromium.js';
import { main, rows } from './steps.js';

export const withBadIban = (count, first = 0) =>
  people(count, first).map((row) => ({ ...row, IBAN: 'DE89370400440532013001' }));

/** A reviewer's browser on the review queue, after this table was imported. */
export async function queueOf(table, options?) {
  const desk = await reviewDesk();
  await desk.upload(table);
  const page = await openBrowser(desk.rita, options);
  await page.goto('/review');
  await rows(main(page)).first().waitFor();
  const states = async () => (await desk.reports()).map(({ state }) => state);
  return { desk, page, states };
}
