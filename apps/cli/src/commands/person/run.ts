import { PersonRequests, type Erasure } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { Exit, print, printError, printJson, printNote, printWarning } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly accounts?: boolean;
  readonly keepEvidence?: boolean;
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
  const request = { idNr, accounts: options.accounts, keepEvidence: options.keepEvidence };
  const { erasure, period } = await withService(options, async (service) => {
    const requests = service.get(PersonRequests);
    const erasure = await (options.yes ? requests.erase(commandActor(), request) : requests.preview(request));
    return { erasure, period: service.settings.retention.period };
  });
  if (options.json) printJson(erasure);
  else printErasure(erasure);
  if (erasure.locked.length > 0 && period === undefined)
    printWarning('retention.period is not set. Locked files are kept until you set it.');
  if (erasure.obstacles.length === 0) return;
  printError(['Nothing can be erased until this is settled:', ...erasure.obstacles].join('\n  '));
  process.exitCode = Exit.refused;
}

function printErasure({ erased, reports, notes, alsoIn, locked, otherPeople, obstacles }: Erasure): void {
  if (reports.length + notes + alsoIn.length === 0) return print('Nothing is stored under this IdNr.');
  print(erased ? 'Erased:' : 'To be erased:');
  for (const id of reports) print(`  the data of report ${id}`);
  if (notes > 0) print(`  ${notes} ${notes === 1 ? 'note' : 'notes'} of reviewers`);
  const kept = locked.map(({ type, id }) => `${type} ${id}`);
  for (const name of alsoIn.map(({ type, id }) => `${type} ${id}`))
    if (!kept.includes(name)) print(`  the files of ${name}, with the data of all other people in them`);
  if (kept.length > 0) print(`${erased ? 'Locked' : 'To be locked'} against download, until retention ends:`);
  for (const name of kept) print(`  the files of ${name}`);
  if (otherPeople > 0) {
    const others = `These files hold at least ${otherPeople} other ${otherPeople === 1 ? 'person' : 'people'}`;
    if (kept.length > 0) print(`${others}, whose evidence is kept.`);
    else
      print(
        `${others}, whose evidence is erased with the files.${erased ? '' : ' --keep-evidence keeps it.'}`,
      );
  }
  if (!erased && obstacles.length === 0)
    printNote('Nothing has been changed. Add --yes to erase this permanently.');
}
