// Plays random days of work against the real service, and watches after each step which reports are open.
import fc from 'fast-check';
import { dayInBerlin } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PersonRequests } from '../../apps/server/src/features/retention/index.js';
import { scratchFolder } from '../harness/cli.js';
import { reportsCsv } from '../harness/reports.js';
import { HOUR, column, moved, person, reportingService } from './reporting.fixture.js';

const OPEN = ['invalid', 'ready', 'batched', 'sent', 'rejected'];

const codeFor = ({ kind, kdOrdBegriff, birthDate }) =>
  kind === 'report' && birthDate !== '1970-01-01' && Number(kdOrdBegriff?.slice(2)) % 5 === 0
    ? '01'
    : undefined;

function stepsOn(t) {
  let next = 1;
  const some = async (states, n) => {
    const ids = await column(
      t.site,
      "SELECT id FROM reports WHERE state = ANY($1) AND kind = 'iban' ORDER BY id",
      [states],
    );
    return ids.length > 0 ? [...new Set([ids[n % ids.length], ids[(n * 7) % ids.length]])] : ['999999'];
  };
  const waiting = () => column(t.site, "SELECT id FROM deliveries WHERE state = 'built' ORDER BY id");
  const reporterOf = (number) => (number % 3 === 0 ? 'other' : 'bank');
  const inReview = ['invalid', 'rejected'];
  return {
    async arrive(n) {
      const first = (next += 6) - 6;
      const rows = [0, 1, 2, 3, 4].map((at) => person(first + at));
      await t.import([...rows, person(first + 5, { IBAN: 'DE00' })], { reporter: reporterOf(n) });
    },
    repeat: (n) => t.import([person(1 + (n % next)), moved(1 + ((n * 3) % next)), person(6)]),
    async correct(n) {
      const fields = (id) => ({ birthDate: '01.01.1970', iban: moved(Number(id) + 9000).IBAN });
      const corrections = (await some(inReview, n)).map((id) => ({ id, fields: fields(id) }));
      await t.review().correct('rita', corrections, 'Laut Ausweis');
    },
    dismiss: async (n) =>
      t.review().dismiss('rita', { ids: await some([...inReview, 'ready'], n) }, 'Kein Kunde'),
    resend: async (n) => t.review().resend('rita', { ids: await some([...inReview, 'accepted'], n) }),
    cancel: async (n) => t.review().cancel('rita', { ids: await some(['accepted'], n) }, 'Falsches Konto'),
    async deliver() {
      await t.send();
      for (const id of await waiting()) await t.deliveries().release('bob', id);
      await t.send();
    },
    fetch: () => t.fetch(),
    async withdraw() {
      await t.import([person(next++)]);
      await t.send();
      await t.deliveries().withdraw('bob', (await waiting()).at(-1), 'Falsche Datei');
    },
    async adopt(n) {
      const sent = (row, AllgRC) => ({
        ...row,
        MeldUUID: randomUUID(),
        AllgRC,
        Erstellungszeitpunkt: '01.03.2021 10:00',
      });
      const path = join(scratchFolder(), 'history.csv');
      writeFileSync(path, reportsCsv([sent(person(next++), '00'), sent(person(next++), '01')]));
      await t.adopt([path], { reporterId: reporterOf(n) });
    },
    async erase() {
      const row = person(next++, { IBAN: 'DE00' });
      await t.import([row]);
      const ids = await column(t.site, 'SELECT max(id) FROM reports');
      await t.review().dismiss('rita', { ids }, 'Verstorben');
      await t.service().get(PersonRequests).erase('dora', { idNr: row.IdNr });
    },
  };
}

/**
 * Gives the service, its days, and for each report the day on which it was first seen and the day and state in which
 * it was first seen not open. None of that is read from a time in the database.
 */
export async function playHistory(rounds: number) {
  const t = await reportingService({ reporting: { fourEyes: true } }, { codeFor });
  const steps = stepsOn(t);
  const names = [...Object.keys(steps), 'deliver', 'fetch'];
  const round = fc.shuffledSubarray(names, { minLength: names.length });
  const plan = ['arrive', 'arrive', 'deliver', 'fetch', ...fc.sample(round, rounds).flat()];
  const dice = fc.sample(fc.noBias(fc.nat(999)), plan.length);

  // Each step starts at half past an hour, so that none spans midnight.
  const toHalfPast = (hours) => t.clock.advance((hours + 0.5) * HOUR - (t.clock.now().getTime() % HOUR));
  const seen = new Map<string, { reporterId: string; came: string; settled?: string; way?: string }>();
  const days = new Set<string>();
  for (const [place, name] of plan.entries()) {
    toHalfPast(1 + (dice[place] % 7));
    await steps[name](dice[place]);
    const day = dayInBerlin(t.clock.now());
    days.add(day);
    for (const { id, reporter_id, state } of await t.reports()) {
      const report = seen.get(id) ?? { reporterId: reporter_id, came: day };
      seen.set(id, report.settled || OPEN.includes(state) ? report : { ...report, settled: day, way: state });
    }
  }
  return { t, days: [...days], seen };
}
