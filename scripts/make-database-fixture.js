// Writes test/fixtures/database-<version>.backup from the build: the demo's week, and some of what the demo lacks.
// Make it when a release's migrations are final. Once released, the file never changes: later migrations must open it.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileSource, packagePath } from 'ibanwerk/files';
import { Tokens } from '../dist/apps/server/src/features/auth/tokens.service.js';
import { Users } from '../dist/apps/server/src/features/auth/users.service.js';
import { Cases } from '../dist/apps/server/src/features/cases/cases.service.js';
import { ConversionIntake } from '../dist/apps/server/src/features/conversions/conversion-intake.service.js';
import { ReportLookup } from '../dist/apps/server/src/features/reports/index.js';
import { Runner } from '../dist/apps/server/src/platform/jobs/runner.js';
import { PaymentMigrations } from '../dist/apps/server/src/features/payments/payment-migrations.service.js';
import { PersonRequests } from '../dist/apps/server/src/features/retention/person-requests.service.js';
import { openService } from '../dist/apps/server/src/bootstrap.js';
import { loadSettings } from '../dist/apps/server/src/settings/load.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const fixture = packagePath(`test/fixtures/database-${version}.backup`);

const ibanwerk = (...args) =>
  execFileSync(process.execPath, [packagePath('dist/apps/cli/src/main.js'), ...args], {
    env: { ...process.env, DATABASE_URL: '' },
    stdio: 'inherit',
  });

async function addToDemo(service) {
  const roles = ['admin'];
  const password = 'an invented password';
  const user = await service.get(Users).create('system', { username: 'anna', roles, password });
  const anna = { ...user, userId: user.id, scope: null };
  await service
    .get(Users)
    .create('anna', { username: 'lena', roles: ['reviewer'], reporterIds: ['familienkasse'], password });
  await service.get(Tokens).create(anna, { name: 'core banking', roles, days: 90 });
  const [{ id }] = await service.get(ReportLookup).list({ state: 'rejected' }, 1);
  await service.get(Cases).update(anna, {
    type: 'report',
    ids: [id],
    assignee: 'anna',
    followUpOn: '2099-01-15',
    note: 'Ausweis angefordert',
  });
  await service.get(PaymentMigrations).migrate('anna', '1', { to: 'supa' });
  await service
    .get(ConversionIntake)
    .upload('anna', fileSource(packagePath('examples/IBANHIN.csv'), 'forwarded.csv'));
  await service.get(Runner).runToEnd('convert');
  // The first child of examples/demo/child-benefit.csv.
  await service.get(PersonRequests).erase('anna', { idNr: '37641580286' });
}

const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-fixture-'));
const config = join(folder, 'ibanwerk.yaml');
try {
  ibanwerk('demo', '--once', '--folder', folder);
  const settings = await loadSettings(config, {});
  const conversion = { ...settings.conversion, ownBlz: ['10099910'], foreign: 'forward' };
  const service = await openService({ ...settings, conversion }, { env: {} });
  await addToDemo(service).finally(() => service.close());
  ibanwerk('backup', fixture, '--force', '--config', config);
  chmodSync(fixture, 0o644);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
