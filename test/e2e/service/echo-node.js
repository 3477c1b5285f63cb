// A process from the build with one more feature, `echo`, which copies each inbox file to the outbox.
//   serve        is a node. With HANG set, its worker starts on a row and never ends.
//   run N        runs the job, and kills itself before or after the Nth change to the file system.
//   run full     runs the job on an outbox whose disk is full.
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { Module } from '@nestjs/common';

const from = (path) => import(`../../../dist/apps/server/src/${path}.js`);
const { openService, serve } = await from('bootstrap');
const { loadSettings } = await from('settings/load');
const { Runner } = await from('platform/jobs/runner');
const { echoModule } = await import('./echo.js');
const parts = await Promise.all(
  ['jobs/jobs', 'inbox/inbox', 'inbox/outbox', 'database/database', 'file-store/file-store'].map((path) =>
    from(`platform/${path}`),
  ),
);

const [mode, fault] = process.argv.slice(2);
const settings = await loadSettings(process.env.IBANWERK_CONFIG);
const hang = () => (console.error('hanging'), new Promise(() => {}));
const imports = [echoModule(Object.assign({ Module }, ...parts), process.env.HANG ? hang : undefined)];

if (mode === 'serve') {
  console.log(`serving at ${(await serve(settings, { imports })).url}`);
} else {
  const service = await openService(settings, { imports });
  if (fault === 'full') fillDisk();
  else dieAt(Number(fault));
  syncBuiltinESMExports();
  console.log((await service.get(Runner).runToEnd('echo')).outcome);
  await service.close();
}

function dieAt(point) {
  const pass = () => --point === 0 && process.kill(process.pid, 'SIGKILL');
  for (const name of ['rename', 'rm', 'rmdir', 'writeFile']) {
    const real = fs[name];
    fs[name] = async (...args) => {
      pass();
      await real(...args);
      pass();
    };
  }
}

function fillDisk() {
  fs.writeFile = async (file) => {
    await file.write('half');
    throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  };
}
