import { readFileSync } from 'node:fs';
import { reviewDesk } from '../e2e/api.fixture.js';
import { BANK, DAY, KASSE, moved, people, person } from '../e2e/reporting.fixture.js';
import { inventedRow } from '../harness/reports.js';
import { example } from './steps.js';

const DAYS = 28;

/** By the number in a report's reference. */
function codeFor({ kind, kdOrdBegriff, birthDate }) {
  const n = Number(kdOrdBegriff?.slice(2));
  if (kind !== 'report' || birthDate === '1970-01-01') return undefined;
  return n % 37 === 5 ? '01' : n % 83 === 7 ? '03' : undefined;
}

/** A site after some weeks of work with invented people, with something in every list. */
export async function busySite(days = DAYS) {
  const desk = await reviewDesk({ reporters: [BANK, KASSE], reporting: { fourEyes: true } }, { codeFor });
  const { olga, rita, clock, sandbox } = desk;
  const admin = await desk.as('a.admin', 'admin');
  const hand = (route, name, query = {}, body: Buffer | string = readFileSync(example(name))) =>
    olga.ok(route, { query: { fileName: name.split('/').at(-1), ...query }, body });

  async function deliver() {
    await desk.send();
    const { items } = await rita.ok('listDeliveries', { query: { state: 'waiting' } });
    for (const { id } of items) await admin.ok('releaseDelivery', { params: { id } });
    await desk.round();
  }

  for (let day = 0, first = 0; day < days; day++) {
    clock.advance(DAY);
    if (day % 7 === 2 || day % 7 === 3) continue;
    const count = 40 + ((day * 47) % 90);
    await desk.upload(people(count, first));
    await deliver();
    first += count;
  }

  const [rejected] = (await rita.ok('listReviewReports')).items;
  await rita.ok('correctReports', {
    body: { corrections: [{ id: rejected.id, fields: { birthDate: '01.01.1970' } }], reason: 'Laut Ausweis' },
  });
  await desk.upload([
    moved(1),
    person(9001, { IBAN: 'DE89370400440532013001' }),
    person(9002, { IBAN: 'DE8937040044053201300' }),
    person(9003, { IdNr: '12345678901' }),
    person(9004, { GebDt: '03.04.70' }),
  ]);
  await deliver();

  sandbox.configure({ holdFeedback: true, holdAnswers: true });
  await desk.upload(people(12, 9100));
  await deliver();
  clock.advance(1.1 * DAY);
  await desk.run('check-deadlines');
  await desk.upload([inventedRow(9200, { kind: 'familienkasse' })], { reporterId: 'kasse' });
  await desk.send();

  const day = (days: number) => new Date(clock.now().getTime() + days * DAY).toISOString().slice(0, 10);
  const directory = readFileSync(example('blz-sample.txt'), 'latin1');
  const earlier = Buffer.from(directory.replaceAll('Musterbank AG', 'Musterbank KG'), 'latin1');
  await hand('importEdition', 'blz-herbst.txt', { validFrom: day(-110), validUntil: day(-20) }, earlier);
  await hand('importEdition', 'blz-sample.txt', { validFrom: day(-19), validUntil: day(71) });
  await hand('uploadConversion', 'IBANHIN.csv', { customer: 'tsv-musterstadt' });
  await hand('uploadConversion', 'notizen.txt', {}, 'Dies ist keine Liste von Konten.');
  await desk.run('convert');
  await hand('inspectPaymentFile', 'payments/transfers.dta');
  await hand('inspectPaymentFile', 'payments/debits.dta');
  await olga.ok('migratePaymentFile', { params: { id: 1 }, body: { to: 'sepa' } });
  await olga.ok('createToken', { body: { name: 'Kernbanksystem', roles: ['operator'] } });

  return { ...desk, admin, correctedId: rejected.id };
}
