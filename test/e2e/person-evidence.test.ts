import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PersonRequests } from '../../apps/server/src/features/retention/index.js';
import { FileStore } from '../../apps/server/src/platform/file-store/file-store.js';
import { Disclosures } from '../../apps/server/src/platform/http/disclosures.js';
import { DAY, column, moved, people, person, reportingService } from './reporting.fixture.js';

const names = (places) => places.map(({ type, id }) => `${type} ${id}`).sort();

test("an erasure can keep other people's evidence, locked until retention ends", async () => {
  const t = await reportingService({ retention: { period: '10d' } });
  await t.import(people(3));
  await t.round();
  await t.import([moved(0)]);
  await t.round();
  const requests = t.service().get(PersonRequests);
  const { IdNr: idNr } = person(0);
  expect(await requests.preview({ idNr })).toMatchObject({ otherPeople: 2, locked: [] });

  const { erased, alsoIn, locked } = await requests.erase('ops', { idNr, keepEvidence: true });
  expect([erased, alsoIn.length]).toEqual([true, 6]);
  expect(names(locked)).toEqual(['delivery 1', expect.stringMatching(/^download [12]$/), 'import 1']);
  expect(await column(t.site, 'SELECT id_nr FROM report_data')).not.toContain(idNr);
  expect(names((await requests.export('ops', { idNr: person(1).IdNr })).alsoIn)).toEqual(names(locked));
  const journal = () =>
    readdirSync(t.journal)
      .map((name) => readFileSync(join(t.journal, name), 'utf8'))
      .join();
  expect(journal()).toContain(person(1).IBAN);
  expect(journal()).not.toContain(moved(0).IBAN);

  const lockedFiles = () =>
    column(t.site, 'SELECT id FROM stored_files WHERE locked_at IS NOT NULL AND erased_at IS NULL');
  expect(await lockedFiles()).toHaveLength(5);
  for (const id of await lockedFiles()) {
    const download = t
      .service()
      .get(Disclosures)
      .file({ username: 'rita' }, { type: 'delivery', id: '1' }, id);
    await expect(download).rejects.toMatchObject({ code: 'forbidden' });
    await expect(t.service().get(FileStore).open(id)).rejects.toThrow('holds an erased person');
  }

  t.clock.advance(11 * DAY);
  await t.run('retention');
  expect(await lockedFiles()).toEqual([]);
  expect(journal()).not.toContain(idNr);
});
