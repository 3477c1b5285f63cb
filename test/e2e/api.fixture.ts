import { apiOf } from '../harness/api.js';
import { reportsCsv } from '../harness/reports.js';
import { reportingService } from './reporting.fixture.js';

const schedules = {
  'send-reports': 'off',
  'fetch-answers': 'off',
  'check-deadlines': 'off',
  'check-accounts': 'off',
};

/** The service with a sandbox and its API. Only the test sends and fetches. Olga operates, Rita reviews. */
export async function reviewDesk(settings = {}, behaviour = {}) {
  const world = await reportingService(
    { jobs: { schedules }, access: { idleTime: '99d', sessionTime: '99d' }, ...settings },
    behaviour,
  );
  const api = await apiOf(world.site, { clock: world.clock });
  const [olga, rita] = [await api.as('olga', 'operator'), await api.as('rita', 'reviewer')];
  const upload = (rows, { user = olga, reporterId = 'bank' } = {}) => {
    world.clock.advance(1000);
    return user.ok('importReports', {
      query: { reporterId, fileName: 'meldungen.csv' },
      body: reportsCsv(rows),
    });
  };
  return { ...world, ...api, olga, rita, upload };
}

export const ids = ({ items }) => items.map(({ id }) => id);
