import { packagePath } from 'ibanwerk/files';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import type { Site } from '../../harness/service.js';
import {
  FORWARDING,
  OTHER,
  OWN,
  TODAY,
  bank,
  ibanhin,
  replyTo,
  requestTo,
  states,
  texts,
} from './conversions.fixture.js';

const NODE = packagePath('test/e2e/conversions/dying-node.js');

/** Each process takes up what the one before left, and gets one step further. */
async function dieAtEach(site: Site, job: string, steps: string[][]) {
  const env = { ...process.env, ...site.env, NOW: TODAY };
  for (const step of steps) {
    await expect(
      promisify(execFile)(process.execPath, [NODE, job, ...step], { env }),
      step.join(' '),
    ).rejects.toMatchObject({ signal: 'SIGKILL' });
  }
}

const count = async (site: Site, action: string) =>
  (await site.query('SELECT FROM audit_entries WHERE action = $1', [action])).length;

test('killed at every step, the service still asks once and answers once', { timeout: 900_000 }, async () => {
  const { site, service } = await bank(FORWARDING);
  site.drop('conversions', 'verein', 'a.csv', ibanhin(OWN, OTHER, { blz: '99999999', account: '1' }));

  await dieAtEach(site, 'convert', [
    ['at', 'INSERT INTO conversions('],
    ['committed', 'INSERT INTO conversions('],
    ['at', 'INSERT INTO conversion_files'],
    ['at', 'UPDATE conversions SET state'],
    ['committed', 'UPDATE conversions SET state'],
    ['at', 'DELETE FROM outbox_files'],
  ]);
  await service.run('convert');
  expect(Object.keys(site.outbox('forwarding', OTHER.blz))).toHaveLength(1);

  site.drop('forwarding', OTHER.blz, 'reply.txt', await replyTo(requestTo(site, OTHER.blz)));
  await dieAtEach(site, 'collect-replies', [
    ['at', 'UPDATE forwarding_replies'],
    ['at', 'INSERT INTO outbox_files'],
    ['committed', 'INSERT INTO outbox_files'],
  ]);
  await service.run('collect-replies');

  expect(texts(site, 'conversions', 'verein')).toEqual({
    'IBANRUECK_a.csv': expect.stringContaining(OWN.iban),
    'IBANRFREMD_a.csv': expect.stringContaining(OTHER.iban),
    'Begleitinformation_a_csv.txt': expect.any(String),
    'Begleitinformation_a_csv_Fremdkonten.txt': expect.any(String),
  });
  expect(await states(site)).toEqual(['converted']);
  expect(await site.query('SELECT code FROM conversion_records')).toEqual([{ code: '10' }]);
  expect(await site.query('SELECT id FROM stored_files EXCEPT SELECT file_id FROM conversion_files')).toEqual(
    [],
  );
  for (const action of [
    'conversion.received',
    'conversion.forwarded',
    'reply.received',
    'conversion.converted',
  ])
    expect(await count(site, action), action).toBe(1);
});
