import { bufferSource } from 'ibanwerk/files';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EditionIntake } from '../../apps/server/src/index.js';
import { scratchFolder } from '../harness/cli.js';
import { ids, reviewDesk } from './api.fixture.js';
import { SAMPLE, directoryOf } from './conversions/conversions.fixture.js';
import { person } from './reporting.fixture.js';

const [SUCCEEDED, SUCCESSOR] = ['DE31100999200001234566', 'DE69100999100001234566'];
const [RENUMBERED, NEW_NUMBER] = ['DE46100999100000047118', 'DE65100999100002345676'];
const UNKNOWN_BANK = 'DE02120300000000202051';

test('IBANs that the directory or the table of changes outdates are listed, and go out only on a reviewer’s word', async () => {
  const changes = join(scratchFolder(), 'changes.csv');
  const setChanges = (row) =>
    writeFileSync(changes, `BLZ alt;Kontonummer alt;BLZ neu;Kontonummer neu\n${row}\n`);
  setChanges('11111111;;37040044;');
  const t = await reviewDesk({ conversion: { changes } });
  const { rita } = t;
  const ibans = [SUCCEEDED, RENUMBERED, UNKNOWN_BANK, SUCCESSOR, SUCCEEDED, SUCCEEDED];
  const stock = ibans.map((IBAN, n) => person(n, { IBAN, BIC: '' }));
  await t.upload(stock);
  await t.round();
  // Person 4 has moved on, and the report about person 5 is being cancelled.
  await t.upload([person(4, { IBAN: NEW_NUMBER, BIC: '' })]);
  await t.review().cancel('bob', { ids: ['6'] }, 'wrong');
  expect(await t.run('check-accounts')).toBe('done');

  await t
    .service()
    .get(EditionIntake)
    .import('test', bufferSource('blz.txt', directoryOf(SAMPLE)));
  expect(await t.run('check-accounts')).toBe('attention');
  const before = await rita.ok('listNewIbans');
  expect(before.items).toMatchObject([
    { id: '1', blz: '10099920', newBlz: '10099910', certain: true },
    { id: '3', newIban: null, code: '10', certain: false },
  ]);
  expect(JSON.stringify(before)).not.toMatch(new RegExp(`${SUCCEEDED}|${SUCCESSOR}|${stock[0].IdNr}`));
  expect(await t.run('check-accounts')).toBe('done');

  setChanges('10099910;47118;;2345676');
  expect(await t.run('check-accounts')).toBe('attention');
  const findings = async () => (await rita.ok('listFindings', { query: { kind: 'ibans-outdated' } })).items;
  expect(await findings()).toMatchObject([{ subjectId: 'bank', parameters: { count: 3 } }]);
  const cli = await t.site.cli(['reports', 'new-ibans']);
  expect(cli).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(`${RENUMBERED} +${NEW_NUMBER} +yes`),
  });
  expect(await t.reports()).toHaveLength(8);

  const send = (body) => rita.call('sendNewIbans', { body });
  expect((await send({ basis: before.items[0].basis })).body.code).toBe('wrong-state');
  const { basis } = (await rita.ok('listNewIbans')).items[0];
  expect((await send({ basis, ids: ['3'] })).body.code).toBe('input-refused');
  expect((await send({ basis, ids: ['4'] })).body.code).toBe('wrong-state');
  expect((await send({ basis })).body).toMatchObject({ done: 2, refusedCount: 0 });
  expect((await send({ basis })).body.code).toBe('already-settled');
  await t.round();
  expect((await t.reports()).slice(8)).toMatchObject([
    { id_nr: stock[0].IdNr, iban: SUCCESSOR, state: 'accepted' },
    { id_nr: stock[1].IdNr, iban: NEW_NUMBER, state: 'accepted' },
  ]);
  expect((await rita.ok('getReport', { params: { id: '9' } })).step).toMatchObject({
    kind: 'new-iban',
    predecessorId: '1',
    earlierAuthors: ['olga'],
    changes: [{ field: 'iban', before: SUCCEEDED, after: SUCCESSOR }],
  });
  expect(ids(await rita.ok('listNewIbans'))).toEqual(['3']);
  expect(await findings()).toMatchObject([{ parameters: { count: 1 } }]);
  expect(await t.audit('reports.new-ibans')).toMatchObject([{ actor: 'rita', details: { count: 2 } }]);

  // A source that still has the old IBANs does not undo the step.
  expect(await t.upload(stock.slice(0, 2))).toMatchObject({ ready: 0 });
});
