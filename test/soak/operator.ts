import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import type { Site } from '../harness/service.js';
import type { Targets } from './faults.js';

/** Three kills in a row may hit one step, which is then set aside. This plays the operator who releases it. */
export function releaseWhatIsSetAside(site: Site, postgres: Targets['postgres']) {
  const tally = { released: 0 };
  let watching = true;
  async function watch() {
    while (watching) {
      const steps = await postgres
        .admin('SELECT worker, row_id FROM work_failures WHERE set_aside')
        .catch(() => []);
      for (const { worker, row_id } of steps) {
        if ((await site.cli(['retry', worker, row_id])).status === 0) tally.released++;
      }
      await sleep(2000);
    }
  }
  const watched = watch();
  onTestFinished(() => ((watching = false), watched));
  return tally;
}
