import { Converter } from 'ibanwerk/accounts';
import { describeReading, fileSource, type Problem, type TableReading } from 'ibanwerk/files';
import {
  CHANGE_ROLES,
  ChangeTable,
  LIST_ROLES,
  type ConvertOptions,
  type ForeignMode,
} from 'ibanwerk/ibanhin';
import type { Settings } from '../../../../server/src/settings/index.js';
import {
  answerOptions,
  DEFAULT_WAIT_DAYS,
  givenSettings,
  type AnswerFlags,
} from '../../options/answer-flags.js';
import { chooseDirectory } from '../../options/blz-file.js';
import { tableChoice, type TableFlags } from '../../options/table-choice.js';
import { printNote, printWarning } from '../../terminal/output.js';
import { printFirstProblems } from '../../terminal/results.js';

export interface Flags extends AnswerFlags, TableFlags {
  readonly blzFile?: string;
  readonly ownBlz?: string[];
  readonly foreign?: ForeignMode;
  readonly waitDays?: number;
  readonly changes?: string;
  readonly changesSheet?: string;
  readonly changesColumn?: string[];
  readonly oneStep?: boolean;
  readonly changedOnly?: boolean;
}

/** What was read of the table of changes, and what is doubtful about it. */
export interface ChangesReport {
  readonly file: string;
  readonly reading: TableReading;
  readonly problems: readonly Problem[];
}

/** What holds for all files of one run. */
export interface Plan {
  readonly options: ConvertOptions;
  /** For forwarded records. */
  readonly deadline: Date;
  readonly changes: ChangesReport | null;
}

const DAY_MS = 86_400_000;

export async function planOf(flags: Flags): Promise<Plan> {
  const choice = tableChoice(flags, LIST_ROLES);
  const settings = await givenSettings(flags);
  const common = await answerOptions(flags, settings);
  const ownBlz = flags.ownBlz ?? settings?.conversion.ownBlz ?? [];
  const converter = new Converter(await chooseDirectory(flags.blzFile, settings));
  if (flags.foreign && ownBlz.length === 0)
    printWarning('--foreign is ignored: without --own-blz, every BLZ counts as your own');
  for (const blz of ownBlz) {
    if (!converter.directory.find(Number(blz))) printWarning(`the own BLZ ${blz} is not in the directory`);
  }

  const changes = await loadChanges(flags, settings, converter, common.now);
  const settingsWait = settings?.conversion.forwardingWait ?? DEFAULT_WAIT_DAYS * DAY_MS;
  const wait = flags.waitDays === undefined ? settingsWait : flags.waitDays * DAY_MS;
  return {
    options: {
      ...common,
      ...choice,
      converter,
      ownBlz,
      foreign: flags.foreign ?? settings?.conversion.foreign,
      changes: changes?.table,
      changedOnly: flags.changedOnly,
    },
    deadline: new Date(common.now.getTime() + wait),
    changes: changes?.report ?? null,
  };
}

async function loadChanges(
  flags: Flags,
  settings: Settings | undefined,
  converter: Converter,
  now: Date,
): Promise<{ table: ChangeTable; report: ChangesReport } | undefined> {
  // What the settings say about their table does not hold for another.
  const configured = flags.changes === undefined ? settings?.conversion : undefined;
  const file = flags.changes ?? configured?.changes;
  const { sheet, columns } = tableChoice(
    { sheet: flags.changesSheet, column: flags.changesColumn },
    CHANGE_ROLES,
  );
  if (file === undefined) {
    if (flags.oneStep || sheet || flags.changesColumn)
      printWarning('--one-step, --changes-sheet and --changes-column are ignored without --changes');
    return undefined;
  }
  const table = await ChangeTable.read(fileSource(file), {
    limits: settings?.limits,
    oneStep: flags.oneStep ?? configured?.changesOneStep,
    sheet: sheet ?? configured?.changesSheet,
    columns: { ...configured?.changesColumns, ...columns },
  });
  printNote(`Table of changes ${file}: ${describeReading(table.reading).en}`);
  const problems = table.check(converter, now);
  printFirstProblems(file, { problems, omittedProblems: 0 });
  return { table, report: { file, reading: table.reading, problems } };
}
