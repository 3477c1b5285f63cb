import {
  InputError,
  UsageError,
  fileSource,
  problem,
  writeFiles,
  type Output,
  type Source,
} from 'ibanwerk/files';
import type { ConversionResult, Progress } from 'ibanwerk/ibanhin';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { convertAnyFile } from '../../../../server/src/standalone/convert-any-file.js';
import { interruptibly } from '../../runtime/signals.js';
import { Exit, print, printError, printJson, printWarning } from '../../terminal/output.js';
import { ProgressBar } from '../../terminal/progress-bar.js';
import { printFirstProblems } from '../../terminal/results.js';
import { STANDARD_INPUT, isFolder, listInputs, withStandardInput } from './inputs.js';
import { planOf, type Flags, type Plan } from './options.js';
import { jsonOf, printSummary } from './summary.js';

export async function convert(given: readonly string[], flags: Flags): Promise<void> {
  const plan = await planOf(flags);
  const inputs = await listInputs(given, [flags.blzFile, flags.terms, flags.config, plan.changes?.file]);
  const run = new Run(plan, flags, inputs);
  const [first = ''] = given;
  if (given.length > 1 || (await isFolder(first))) return convertEach(inputs, run, flags);
  const json = await run.convert(first);
  if (flags.json) printJson(json);
}

/** A file that is refused holds up no other. */
async function convertEach(inputs: readonly string[], run: Run, flags: Flags): Promise<void> {
  const results: object[] = [];
  const errors: Error[] = [];
  for (const file of inputs) {
    try {
      results.push({ file, ...(await run.convert(file)) });
      if (!flags.json) print();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error;
      const isInput = error instanceof InputError;
      printError(isInput ? error.message : `${file}: ${error.message}`);
      results.push({ file, error: isInput ? error.problem : problem('error', 'usage', error.message) });
      errors.push(error);
    }
  }
  const [answered, refused] = [inputs.length - errors.length, errors.length];
  if (flags.json) printJson({ answered, refused, results });
  else print(`Files: ${answered} answered, ${refused} refused`);
  if (refused === 0) return;
  if (answered > 0) process.exitCode = Exit.attention;
  else process.exitCode = errors.every((error) => error instanceof UsageError) ? Exit.usage : Exit.refused;
}

class Run {
  /** The paths of this run's inputs and answers. Not even `--force` replaces these. */
  private readonly inUse: Set<string>;

  constructor(
    private readonly plan: Plan,
    private readonly flags: Flags,
    inputs: readonly string[],
  ) {
    this.inUse = new Set(inputs.map((path) => resolve(path)));
  }

  /** Prints the outcome, unless it is wanted as JSON. Gives that JSON. */
  async convert(file: string): Promise<object> {
    if (file === STANDARD_INPUT)
      return withStandardInput(
        (open, size) => this.answer({ name: 'stdin', open }, size),
        this.plan.options.limits,
      );
    // If the file cannot be read, reading it will say why.
    return this.answer(fileSource(file), (await stat(file).catch(() => null))?.size ?? 0);
  }

  private async answer(source: Source, size: number): Promise<object> {
    const { plan, flags } = this;
    const bar = new ProgressBar(size);
    const forwarding = { id: randomBytes(6).toString('hex').toUpperCase(), deadline: plan.deadline };
    const { result, paths } = await interruptibly((checkpoint) => {
      const onProgress = (progress: Progress): void => {
        checkpoint();
        bar.update(progress);
      };
      const work = (output: Output): Promise<ConversionResult> =>
        convertAnyFile(source, this.guarded(output), { ...plan.options, forwarding, onProgress });
      return writeFiles(flags.out, flags, work).finally(() => bar.clear());
    });
    for (const path of paths) this.inUse.add(resolve(path));

    printFirstProblems(source.name, result);
    for (const path of result.absent.map((name) => join(flags.out, name))) {
      if (existsSync(path) && !this.inUse.has(resolve(path)))
        printWarning(`${path} is left from an earlier run, and is not part of this answer`);
    }
    if (!flags.json) printSummary(result, paths, flags.out);
    if (flags.strict && (result.refused > 0 || result.changed)) process.exitCode = Exit.attention;
    return { ...jsonOf(result, paths), changes: plan.changes };
  }

  private guarded(output: Output): Output {
    return {
      create: (name) => {
        const path = join(this.flags.out, name);
        if (!this.inUse.has(resolve(path))) return output.create(name);
        throw new UsageError(
          `${path} belongs to another file of this run. Convert this one with another --out.`,
        );
      },
      discard: (name) => output.discard(name),
    };
  }
}
