import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { configOption, requireSettings, type ConfigOptions } from '../service/config.js';
import { stopSignal } from '../service/with-service.js';
import { Exit, print } from '../terminal.js';

/** With much RAM, V8 lets garbage grow to three times what is in use, and the peak creeps up with each delivery. */
const COLLECT_EARLIER = '--heap-growing-percent=40';

export function register(program: Command): void {
  program
    .command('serve')
    .description('run the service: schedules, workers, the review UI and the API')
    .addOption(configOption())
    .action(async (options: ConfigOptions) => {
      const settings = await requireSettings(options);
      const { serve } = await import('../../../server/src/service.js');
      const { Log } = await import('../../../server/src/log/log.js');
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
      // Work that was handed back may still be waiting for something.
      process.exit(Exit.done);
    });
}
