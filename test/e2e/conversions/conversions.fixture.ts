import { MemoryOutput, bufferSource, packagePath } from 'ibanwerk/files';
import { convertFile } from 'ibanwerk/ibanhin';
import { readFileSync } from 'node:fs';
import { EditionIntake } from '../../../apps/server/src/features/directory/edition-intake.service.js';
import { converter, csv, now } from '../../../libs/ibanhin/src/convert.fixture.js';
import { apiOf, type Client } from '../../harness/api.js';
import { TestClock, createSite, until, type Site } from '../../harness/service.js';

export { OTHER, OWN, SHIFTED, THIRD } from '../../../libs/ibanhin/src/convert.fixture.js';

export const DAY = 86_400_000;

/** In the Bundesbank's quarter from 9 March to 7 June. */
export const TODAY = '2026-04-01T10:00:00Z';

export const example = (name: string) => readFileSync(packagePath('examples', name));

/** The lines of the sample directory, which is an extended one with 20 BLZ. */
export const SAMPLE = example('blz-sample.txt').toString('latin1').split(/\r?\n/).filter(Boolean);

export const directoryOf = (lines: string[]) =>
  Buffer.from(lines.map((line) => `${line}\r\n`).join(''), 'latin1');
export const PUBLIC = directoryOf(SAMPLE.map((line) => line.slice(0, 168)));

export const ibanhin = (...records: Parameters<typeof csv>[0][]) =>
  records.map((record) => `${csv(record)}\r\n`).join('');

export const FORWARDING = { conversion: { ownBlz: ['10099910'], foreign: 'forward' } };

/** A service without schedules that has the sample directory. */
export async function bank(settings = {}) {
  const site = await createSite(settings);
  const clock = new TestClock(TODAY);
  const service = await site.open({ clock });
  await service.get(EditionIntake).import('test', bufferSource('blz.txt', directoryOf(SAMPLE)));
  return { site, clock, service };
}

/** The same with HTTP, and an operator. */
export async function bankOnline(settings = {}) {
  const site = await createSite(settings);
  const clock = new TestClock(TODAY);
  const api = await apiOf(site, { clock });
  const anna = await api.as('anna', 'operator');
  await anna.ok('importEdition', { query: { fileName: 'blz.txt' }, body: directoryOf(SAMPLE) });
  return { site, clock, api, anna };
}

export function reaching(client: Client, id: string, state: string) {
  return until(async () => {
    const conversion = await client.ok('getConversion', { params: { id } });
    return conversion.state === state && conversion;
  });
}

export const texts = (site: Site, area: string, owner: string) =>
  Object.fromEntries(Object.entries(site.outbox(area, owner)).map(([name, bytes]) => [name, `${bytes}`]));

export async function openFindings(site: Site) {
  return (await site.query("SELECT kind FROM findings WHERE state = 'open' ORDER BY kind")).map(
    ({ kind }) => kind,
  );
}

export async function states(site: Site) {
  return (await site.query('SELECT state FROM conversions ORDER BY id')).map(({ state }) => state);
}

/** What another bank makes of our request, if it has ibanwerk too. */
export async function replyTo(request: Buffer | string) {
  const output = new MemoryOutput();
  await convertFile(bufferSource('IBANHIN.txt', request), output, { converter, now });
  return output.files.get('IBANRUECK.txt');
}

export const requestTo = (site: Site, blz: string) =>
  Object.entries(site.outbox('forwarding', blz)).find(([name]) => name.startsWith('IBANHIN'))?.[1];
