import { MemoryOutput, bufferSource } from 'ibanwerk/files';
import { convertFile } from 'ibanwerk/ibanhin';
import { expect, test } from 'vitest';
import { ReplyIntake } from '../../../apps/server/src/features/conversions/index.js';
import { converter, now } from '../../../libs/ibanhin/src/convert.fixture.js';
import {
  FORWARDING,
  OTHER,
  THIRD,
  bank,
  ibanhin,
  openFindings,
  states,
  texts,
} from './conversions.fixture.js';

/** One bank is asked about an IBAN that is right, the other about BLZ and account. */
async function forwarded() {
  const { site, service } = await bank(FORWARDING);
  site.drop('conversions', 'verein', 'a.csv', ibanhin({ ...THIRD, oldIban: 'DE89' }, OTHER));
  await service.run('convert');
  /** Puts all that ibanwerk makes of a bank's request into a bank's inbox. */
  async function reply(blz: string, folder = blz) {
    const output = new MemoryOutput();
    const [[name, request]] = Object.entries(site.outbox('forwarding', blz));
    await convertFile(bufferSource(name, request), output, { converter, now });
    for (const [name, bytes] of output.files) site.drop('forwarding', folder, name, bytes);
  }
  const codes = () => texts(site, 'conversions', 'verein')['IBANRFREMD_a.csv']?.match(/DE\d{20}";;\d\d/g);
  return { site, service, reply, codes, collect: () => service.run('collect-replies') };
}

const CONFIRMED = [THIRD, OTHER].map(({ iban }) => `${iban}";;00`);

test('between two ibanwerk, a cover note is kept, and one that says "nothing changed" is the reply', async () => {
  const { site, reply, collect, codes } = await forwarded();
  await reply(THIRD.blz);
  await reply(OTHER.blz);
  expect((await collect()).outcome).toBe('done');
  expect([codes(), await openFindings(site)]).toEqual([CONFIRMED, []]);
  expect(Object.keys(site.outbox('forwarding', OTHER.blz))).toHaveLength(1);
  expect(await site.query("SELECT FROM conversion_files WHERE kind = 'reply-note'")).toHaveLength(1);
});

test('a bank cannot say for another that nothing changed', async () => {
  const { site, reply, collect } = await forwarded();
  await reply(THIRD.blz, OTHER.blz);
  await collect();
  expect([await states(site), await openFindings(site)]).toEqual([['waiting'], ['reply-refused']]);
});

test('a letter that comes alone is for a person to read, who can record that nothing changed', async () => {
  const { site, service, reply, collect, codes } = await forwarded();
  site.drop('forwarding', THIRD.blz, 'Schreiben.pdf', '%PDF-1.7');
  await reply(OTHER.blz);
  await collect();
  expect(await openFindings(site)).toEqual(['reply-note-alone']);

  const record = (blz) => service.get(ReplyIntake).recordUnchanged('anna', '1', blz);
  await expect(record(OTHER.blz)).rejects.toThrow('is not waiting for a reply from BLZ');
  await record(THIRD.blz);
  await collect();
  expect([codes(), await openFindings(site)]).toEqual([CONFIRMED, []]);
});
