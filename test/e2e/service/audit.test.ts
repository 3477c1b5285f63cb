import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AuditTrail } from '../../../apps/server/src/platform/audit/audit-trail.js';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { createSite, until } from '../../harness/service.js';
import { gate } from './feature.js';

async function start(entries = 0) {
  const site = await createSite();
  const service = await site.open();
  const [database, audit] = [service.get(Database), service.get(AuditTrail)];
  const record = (action: string, more = {}, tx = database.manager) =>
    audit.record(tx, { actor: 'anna', action, ...more });
  for (let number = 1; number <= entries; number++) await record(`step.${number}`, { details: { number } });
  /** What the owner of the table can do. */
  const tamper = (sql: string) => site.query(`ALTER TABLE audit_entries DISABLE TRIGGER append_only; ${sql}`);
  return { site, database, audit, record, tamper };
}

test('many writers at once make one chain without gaps, of what they committed', async () => {
  const { database, audit, record } = await start();
  const write = (number: number) =>
    database.transaction(async (tx) => {
      await record('first', {}, tx);
      await record('second', {}, tx);
      if (number % 3 === 0) throw new Error('rolled back');
    });
  await Promise.allSettled(Array.from({ length: 60 }, (_, number) => write(number)));
  expect(await audit.verify()).toMatchObject({ intact: true, entries: 80 });
});

test('a long transaction with an entry holds up no other', async () => {
  const { site, database, record } = await start();
  const hold = gate();
  const long = database.transaction((tx) => record('long', {}, tx).then(hold.pass));
  await hold.reached;
  await record('short');
  hold.open();
  await long;
  expect(await site.query('SELECT action FROM audit_entries ORDER BY seq')).toEqual([
    { action: 'short' },
    { action: 'long' },
  ]);
});

test('the database and the check agree on the hash of any text', async () => {
  const { audit, record } = await start();
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'"\\/\n\b\x01\x1f\x7f\u2028'), fc.constantFrom(...'aß𝄞')),
  });
  for (const given of fc.sample(text, 50)) {
    await record(given, { subject: { type: given, id: given }, details: { [given]: given } });
  }
  expect(await audit.verify()).toMatchObject({ intact: true, entries: 50 });
});

test('an IdNr or IBAN that slips in is masked', async () => {
  const { site, record } = await start();
  await record('x', {
    subject: { type: 'person', id: '86095742719' },
    details: { all: ['DE89370400440532013000'] },
  });
  expect(await site.query('SELECT * FROM audit_entries')).toMatchObject([
    { subject_id: '[IdNr]', details: { all: ['[IBAN]'] } },
  ]);
});

test('the database refuses to change, delete or truncate, also in replica mode', async () => {
  const { site } = await start(1);
  for (const mode of ['origin', 'replica']) {
    for (const sql of [
      "UPDATE audit_entries SET actor = 'x'",
      'DELETE FROM audit_entries',
      'TRUNCATE audit_entries',
    ]) {
      await expect(site.query(`SET session_replication_role = ${mode}; ${sql}`)).rejects.toThrow(
        'append-only',
      );
    }
  }
});

test.each([
  "actor = 'bert'",
  "action = 'other'",
  "at = at + interval '1 ms'",
  "at = 'infinity'",
  "subject_type = ''",
  "subject_id = '1'",
  `details = '{"number":3}'`,
  "hash = repeat('0', 64)",
])('an entry changed by SET %s is found', async (change) => {
  const { audit, tamper } = await start(3);
  await tamper(`UPDATE audit_entries SET ${change} WHERE seq = 2`);
  expect(await audit.verify()).toMatchObject({
    intact: false,
    entries: 1,
    fault: 'entry 2 does not match its hash',
  });
});

test.each([
  ['ALTER TABLE audit_entries DISABLE TRIGGER append_only', 'append_only'],
  ['ALTER TABLE audit_entries ENABLE TRIGGER append_only', 'append_only'],
  ['DROP TRIGGER chain ON audit_drafts', 'chain'],
])('%s is found', async (sql, trigger) => {
  const { site, audit } = await start(1);
  await site.query(sql);
  expect(await audit.verify()).toMatchObject({
    intact: false,
    fault: `the trigger ${trigger} is switched off or missing`,
  });
});

test('a back-dated entry is found, until a head from after it is given', async () => {
  const { site, audit, record } = await start(1);
  const { head: before } = await audit.verify();
  const add = (age: string) =>
    site.query(
      "INSERT INTO audit_drafts (at, actor, action, details) VALUES (now() - $1::interval, 'berta', 'x', '{}')",
      [age],
    );
  await add('4 hours');
  expect((await audit.verify()).intact).toBe(true);
  await add('8 hours');
  await record('later');
  const found = await audit.verify(before);
  expect(found).toMatchObject({
    intact: false,
    fault: 'entry 3 is dated more than 6 hours before an earlier one',
  });
  expect((await audit.verify(found.head)).intact).toBe(true);
});

test('a node logs the head', async () => {
  const { site, audit } = await start(1);
  const { head } = await audit.verify();
  const node = await site.serve();
  expect(await until(() => /"head":"(\w+)"/.exec(node.log())?.[1])).toBe(head);
});

test('audit verify prints the head, with which a cut end shows later', async () => {
  const { site, record, tamper } = await start(3);
  const { status, stdout } = await site.cli(['audit', 'verify']);
  const [{ hash }] = await site.query('SELECT hash FROM audit_entries WHERE seq = 3');
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: `The audit trail is intact.\nentries: 3\nhead: ${hash}\n`,
  });
  const check = () => site.cli(['audit', 'verify', '--head', hash]);

  await record('later');
  expect((await check()).status).toBe(0);
  await tamper('DELETE FROM audit_entries WHERE seq >= 3');
  expect(await check()).toMatchObject({ status: 3, stdout: expect.stringContaining('removed or rewritten') });
  await tamper('DELETE FROM audit_entries WHERE seq = 1');
  expect((await site.cli(['audit', 'verify', '--json'])).json().fault).toBe(
    'entry 2 is in the place of entry 1',
  );
});
