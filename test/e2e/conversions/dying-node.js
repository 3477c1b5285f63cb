// Runs a job from the build, and kills itself: `JOB at TEXT` in place of the first statement that holds TEXT,
// `JOB committed TEXT` right after that statement's transaction has committed.
import pg from 'pg';

const from = (path) => import(`../../../dist/apps/server/src/${path}.js`);
const { openService } = await from('bootstrap');
const { loadSettings } = await from('settings/load');
const { Runner } = await from('platform/jobs/runner');

const [job, moment, text] = process.argv.slice(2);
const service = await openService(await loadSettings(process.env.IBANWERK_CONFIG), {
  clock: { now: () => new Date(process.env.NOW) },
});

const die = () => process.kill(process.pid, 'SIGKILL');
const { query } = pg.Client.prototype;
let marked;
pg.Client.prototype.query = function (statement, ...rest) {
  if ((statement.text ?? statement).replaceAll('"', '').includes(text)) {
    if (moment === 'at') die();
    marked = this;
  }
  const result = query.call(this, statement, ...rest);
  return marked === this && statement === 'COMMIT' ? result.then(die) : result;
};

await service.get(Runner).runToEnd(job);
await service.close();
