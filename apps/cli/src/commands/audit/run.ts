import { AuditTrail } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printJson } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly head?: string;
  readonly json?: boolean;
}

export async function verify(options: Options): Promise<void> {
  await withService(options, async (service) => {
    const result = await service.get(AuditTrail).check(commandActor(), { kept: options.head });
    if (options.json) printJson(result);
    else if (!result.intact)
      print(`The audit trail is BROKEN: ${result.fault}.\nlast valid hash: ${result.head ?? 'none'}`);
    else print(`The audit trail is intact.\nentries: ${result.entries}\nhead: ${result.head ?? 'none'}`);
    if (!result.intact) process.exitCode = Exit.attention;
  });
}
