import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import type { Site } from '../harness/service.js';
import type { Targets } from './faults.js';

/** A step that fails again and again waits up to five minutes, in which the faults would find no work to hit. */
const END_LONG_WAITS = `UPDATE work_failures SET retry_at = now()
                        WHERE retry_at > now() + interval '10 s' RETURNING worker`;

/** Releases the steps that were set aside, as happens when three kills in a row hit one, and ends long waits. */
export function playOperator(site: Site, postgres: Targets['postgres']) {
  const tally = { released: 0, hurried: 0 };
  let watching = true;
  async function watch() {
    while (watching) {
      const steps = await postgres
        .admin('SELECT worker, row_id FROM work_failures WHERE set_aside')
        .catch(() => []);
      for (const { worker, row_id } of steps) {
        if ((await site.cli(['retry', worker, row_id])).status === 0) tally.released++;
      }
      tally.hurried += (await postgres.admin(END_LONG_WAITS).catch(() => [])).length;
      await sleep(2000);
    }
  }
  const watched = watch();
  onTestFinished(() => ((watching = false), watched));
  return tally;
}
