import { setFlagsFromString } from 'node:v8';
import { Log, serve } from '../../../../server/src/index.js';
import { requireSettings, type ConfigOptions } from '../../options/config.js';
import { stopSignal } from '../../runtime/signals.js';
import { Exit, print } from '../../terminal/output.js';

/** With much RAM, V8 lets garbage grow to three times what is in use, and the peak creeps up with each delivery. */
const COLLECT_EARLIER = '--heap-growing-percent=100';

export async function runServe(options: ConfigOptions): Promise<void> {
  const settings = await requireSettings(options);
  const log = new Log(settings.log.level);
  // Node would print the whole error, with a query's parameters.
  process.on('uncaughtException', (error) => {
    log.error('ending on an unexpected error', error);
    process.exit(Exit.refused);
  });

  const stopped = stopSignal();
  const server = await serve(settings, { log });
  setFlagsFromString(COLLECT_EARLIER);
  print(`ibanwerk is serving at ${server.url}`);
  await stopped;
  await server.close();
  // Exit explicitly: a step that was aborted at shutdown may still keep the event loop alive.
  process.exit(Exit.done);
}
