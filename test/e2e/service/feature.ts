import { Module } from '@nestjs/common';
import { fileURLToPath } from 'node:url';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { Inbox } from '../../../apps/server/src/platform/inbox/inbox.js';
import { Outbox } from '../../../apps/server/src/platform/inbox/outbox.js';
import type { Job } from '../../../apps/server/src/platform/jobs/job.js';
import { Jobs } from '../../../apps/server/src/platform/jobs/jobs.js';
import { echoModule } from './echo.js';

export const ECHO_NODE = fileURLToPath(new URL('echo-node.js', import.meta.url));

export const withEcho = () => [echoModule({ Module, Jobs, Inbox, Outbox, Database, FileStore })];

/** The `imports` of a service that has these jobs too. */
export function withJobs(...jobs: (Partial<Job> & Pick<Job, 'name'>)[]) {
  class TestModule {}
  const useFactory = (registry: Jobs) => {
    for (const job of jobs)
      registry.register({ description: '', schedule: 'off', run: async () => {}, ...job });
  };
  Module({ providers: [{ provide: 'test jobs', inject: [Jobs], useFactory }] })(TestModule);
  return [TestModule];
}

/** A point at which work waits until the test lets it go on. */
export function gate() {
  let open = () => {};
  let arrive = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return { open, reached, pass: () => (arrive(), opened) };
}
