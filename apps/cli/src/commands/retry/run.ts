import { Crashes } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { print } from '../../terminal/output.js';

export async function retry(worker: string, id: string, options: ConfigOptions): Promise<void> {
  await withService(options, (service) => service.get(Crashes).release(worker, id, commandActor()));
  print(`Released ${worker} ${id}. The service, or the next "ibanwerk run" of its job, tries it once more.`);
}
