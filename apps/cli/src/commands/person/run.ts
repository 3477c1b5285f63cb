import { PersonRequests, type Erasure } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly accounts?: boolean;
  readonly yes?: boolean;
  readonly json?: boolean;
}

export async function exportPerson(idNr: string, options: Options): Promise<void> {
  const request = { idNr, accounts: options.accounts };
  printJson(
    await withService(options, (service) => service.get(PersonRequests).export(commandActor(), request)),
  );
}

export async function erasePerson(idNr: string, options: Options): Promise<void> {
  const request = { idNr, accounts: options.accounts };
  const erasure = await withService(options, (service) => {
    const requests = service.get(PersonRequests);
    return options.yes ? requests.erase(commandActor(), request) : requests.preview(request);
  });
  if (options.json) printJson(erasure);
  else printErasure(erasure);
  if (erasure.obstacles.length === 0) return;
  printError(['Nothing can be erased until this is settled:', ...erasure.obstacles].join('\n  '));
  process.exitCode = Exit.refused;
}

function printErasure({ erased, reports, alsoIn, obstacles }: Erasure): void {
  if (reports.length + alsoIn.length === 0) return print('Nothing is stored under this IdNr.');
  print(erased ? 'Erased:' : 'To be erased:');
  for (const id of reports) print(`  the data of report ${id}`);
  for (const { type, id } of alsoIn) print(`  the files of ${type} ${id}, whoever else is in them`);
  if (!erased && obstacles.length === 0)
    printNote('Nothing has been changed. Add --yes to erase this for good.');
}
