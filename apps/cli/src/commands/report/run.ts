import { Converter, ageOfBundledData, builtInDirectory } from 'ibanwerk/accounts';
import { describeReading, fileSource, safeFileName, writeFiles } from 'ibanwerk/files';
import {
  SchemaViolation,
  openReports,
  reportChoice,
  zulassungsnummerWarning,
  type CheckContext,
} from 'ibanwerk/kowa';
import { readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { elmaAccount, requestParts } from '../../../../server/src/settings/index.js';
import { loadDirectory } from '../../options/blz-file.js';
import { requireSettings, type ConfigOptions } from '../../options/config.js';
import { chooseReporter } from '../../options/reporter.js';
import { tableChoice, type TableFlags } from '../../options/table-choice.js';
import { Exit, print, printJson, printNote, printProblems, printWarning } from '../../terminal/output.js';
import { buildFiles, type Build, type Built } from './build.js';

export interface BuildOptions extends ConfigOptions, TableFlags {
  readonly out: string;
  readonly reporter?: string;
  readonly blzFile?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

const PROBLEMS_ON_SCREEN = 50;

async function prepare(file: string, options: BuildOptions): Promise<Build> {
  const settings = await requireSettings(options);
  const reporter = chooseReporter(settings, options.reporter);
  const account = elmaAccount(settings.elma);
  // An unusable key should stop the run before the work, not after it.
  if (account.canSign) await account.key();
  const parts = requestParts(settings, reporter);
  for (const party of [parts.melder, parts.dienstleister]) {
    const warning = party && zulassungsnummerWarning(party);
    if (warning) printWarning(warning);
  }

  const now = new Date();
  const directory = options.blzFile
    ? await loadDirectory(options.blzFile, settings.limits)
    : builtInDirectory(now);
  const context: CheckContext = {
    kind: reporter.kind,
    environment: settings.elma?.environment ?? 'TEST',
    now,
    converter: new Converter(directory),
  };
  const table = await openReports(
    fileSource(file),
    context,
    settings.limits,
    reportChoice(reporter, tableChoice(options)),
  );
  const stem = safeFileName(basename(file).replace(/(\.\w+)?(\.gz)?$/i, ''));
  const lists = { uuids: `${stem}.uuids.csv`, refused: `${stem}.refused.csv` };
  return { table, account, parts, kowa: settings.kowa, lists, now };
}

/** ELMA files have new names each time, so nothing replaces those of an earlier run. */
async function warnOfEarlierFiles(folder: string, { files }: Built): Promise<void> {
  const others = (await readdir(folder)).filter((name) => name.endsWith('.xml') && !files.includes(name));
  if (others.length > 0)
    printWarning(
      `${folder} holds ${others.length} other XML file(s). Take care not to send the same reports twice.`,
    );
}

function show(file: string, { out, json, blzFile }: BuildOptions, build: Build, built: Built): void {
  const { reports, refused, problems } = built;
  const files = built.files.map((name) => join(out, name));
  const uuidList = reports > 0 ? join(out, build.lists.uuids) : null;
  const refusedList = refused > 0 ? join(out, build.lists.refused) : null;
  if (reports + refused === 0) printWarning(`${file} has no rows below its header.`);
  if (!blzFile && reports + refused > 0)
    printNote(
      `Without --blz-file, the BLZ and account in an IBAN are not checked, and no converted account is definitive. ${ageOfBundledData(build.now).en}`,
    );
  if (json) {
    const omittedProblems = problems.omitted;
    return printJson({
      reports,
      refused,
      files,
      problems: problems.kept,
      omittedProblems,
      uuidList,
      refusedList,
      reading: build.table.reading,
    });
  }
  const shown = problems.kept.slice(0, PROBLEMS_ON_SCREEN);
  printProblems(file, shown, problems.kept.length - shown.length + problems.omitted);
  print(`Read: ${describeReading(build.table.reading).en}`);
  print(
    `Reports: ${reports}${reports > 0 && !build.account.canSign ? ' (unsigned: elma.key is not set)' : ''}`,
  );
  for (const path of [...files, uuidList]) if (path) print(`  ${path}`);
  print(`Refused: ${refused}`);
  if (refusedList) print(`  ${refusedList}`);
}

export async function reportBuild(file: string, options: BuildOptions): Promise<void> {
  const build = await prepare(file, options);
  const { result: built } = await writeFiles(options.out, options, (output) =>
    buildFiles(build, output),
  ).catch((error: unknown) => {
    if (error instanceof SchemaViolation) printProblems('XML', error.problems.slice(0, PROBLEMS_ON_SCREEN));
    throw error;
  });
  if (options.force && built.refused === 0) await rm(join(options.out, build.lists.refused), { force: true });
  if (built.files.length > 0) await warnOfEarlierFiles(options.out, built);
  show(file, options, build, built);
  if (built.refused > 0) process.exitCode = Exit.attention;
}
