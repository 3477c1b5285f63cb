import { RuntimeRole } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { print } from '../../terminal/output.js';

export async function grant(role: string, options: ConfigOptions): Promise<void> {
  await withService(options, (service) => service.get(RuntimeRole).grant(role, commandActor()));
  print(`The tables are up to date, and ${role} can run the service. Repeat this after each update.`);
}
