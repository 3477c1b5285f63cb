import { Converter } from 'ibanwerk/accounts';
import { fileSource } from 'ibanwerk/files';
import { inspectFile } from '../../../../server/src/standalone/inspect-file.js';
import { loadDirectory } from '../../options/blz-file.js';
import { optionalSettings } from '../../options/config.js';
import { Exit } from '../../terminal/output.js';
import { JsonPrinter, TextPrinter } from './printers.js';

export interface Options {
  readonly profile?: string;
  readonly paymentFile?: string;
  readonly zsstamm?: string;
  readonly blzFile?: string;
  readonly config?: string;
  readonly summary?: boolean;
  readonly json?: boolean;
}

export async function inspect(path: string, options: Options): Promise<void> {
  const limits = options.config === undefined ? undefined : (await optionalSettings(options))?.limits;
  const companion = options.paymentFile ?? options.zsstamm;
  const printer = options.json ? new JsonPrinter(!options.summary) : new TextPrinter(path);
  const inspection = await inspectFile(fileSource(path), {
    limits,
    profile: options.profile,
    companion: companion === undefined ? undefined : fileSource(companion),
    converter: options.blzFile ? new Converter(await loadDirectory(options.blzFile, limits)) : undefined,
    onEntries: options.summary ? undefined : (entries) => printer.entries(entries),
  });
  await printer.finish(inspection);
  if (inspection.report.errors > 0) process.exitCode = Exit.attention;
}
