import { Inject, Injectable } from '@nestjs/common';
import type { Converter } from 'ibanwerk/accounts';
import {
  InputError,
  UsageError,
  describeReading,
  formatProblem,
  type Problem,
  bufferSource,
  fileSource,
  readAll,
  type Source,
} from 'ibanwerk/files';
import { ChangeTable, Terms } from 'ibanwerk/ibanhin';
import { createHash } from 'node:crypto';
import { Clock } from '../../platform/clock.js';
import type { CheckResult } from '../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Editions } from '../directory/index.js';

export interface Loaded<T> {
  readonly sha256: string;
  readonly value: T;
}

type CheckedChanges = Loaded<ChangeTable> & { readonly problems: readonly Problem[] };

/** An InputError would refuse the customer's file for a fault of ours. Its message may quote an account. */
function asOurFault(setting: string, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${setting} cannot be used (${error.problem.code}). "ibanwerk doctor" says why.`;
  return new UsageError(message, { cause: error });
}

/** A file of the settings. It is read for each use, so an edit needs no restart, and parsed when it has changed. */
class SettingsFile<T> {
  private last?: Loaded<T>;

  constructor(
    private readonly setting: string,
    private readonly path: string | undefined,
    private readonly parse: (source: Source) => Promise<T>,
  ) {}

  async load(): Promise<Loaded<T> | undefined> {
    if (this.path === undefined) return undefined;
    try {
      const bytes = await readAll(fileSource(this.path));
      const sha256 = createHash('sha256').update(bytes).digest('hex');
      if (this.last?.sha256 !== sha256)
        this.last = { sha256, value: await this.parse(bufferSource(this.path, bytes)) };
      return this.last;
    } catch (error) {
      throw asOurFault(this.setting, error);
    }
  }
}

/** The bank's own table of changes, and its terms. */
@Injectable()
export class ConversionSettingsFiles {
  private readonly changes: SettingsFile<ChangeTable>;
  readonly terms: SettingsFile<Terms>;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly editions: Editions,
    private readonly clock: Clock,
  ) {
    const { conversion, limits } = settings;
    this.changes = new SettingsFile('conversion.changes', conversion.changes, (file) =>
      ChangeTable.read(file, {
        limits,
        sheet: conversion.changesSheet,
        columns: conversion.changesColumns,
        oneStep: conversion.changesOneStep,
      }),
    );
    this.terms = new SettingsFile('conversion.terms', conversion.terms, (file) => Terms.load(file));
  }

  /** The table of changes, held against the directory on this day. */
  async checkedChanges(converter: Converter, now: Date): Promise<CheckedChanges | undefined> {
    const changes = await this.changes.load();
    try {
      return changes && { ...changes, problems: changes.value.check(converter, now) };
    } catch (error) {
      throw asOurFault('conversion.changes', error);
    }
  }

  async check(): Promise<CheckResult> {
    let changes: CheckedChanges | undefined;
    try {
      changes = await this.checkedChanges((await this.editions.inUse()).converter, this.clock.now());
      await this.terms.load();
    } catch (error) {
      if (!(error instanceof UsageError && error.cause instanceof InputError)) throw error;
      return {
        status: 'error',
        message: error.cause.message,
        remedy: 'Fix the file. Conversions wait until then.',
      };
    }
    const { ownBlz, foreign, changes: file = '' } = this.settings.conversion;
    const [doubt, ...more] = changes?.problems.filter(({ severity }) => severity === 'warning') ?? [];
    if (doubt) {
      return {
        status: 'warning',
        message: formatProblem(file, doubt) + (more.length > 0 ? ` (and ${more.length} more)` : ''),
        remedy: 'Look at these rows. Conversions continue in the meantime.',
      };
    }
    const read = changes && [
      describeReading(changes.value.reading).en,
      ...changes.problems.map(({ line, message }) => `line ${line}: ${message}`),
    ];
    const table = read ? `; table of changes: ${read.join('; ')}` : '';
    if (ownBlz.length > 0)
      return { status: 'ok', message: `${ownBlz.length} own BLZ; for other banks: ${foreign}${table}` };
    if (foreign === 'reject')
      return { status: 'ok', message: `no own BLZ is set, so every BLZ counts as your own${table}` };
    return {
      status: 'warning',
      message: `"foreign: ${foreign}" is ignored, since every BLZ counts as your own`,
      remedy: 'Set conversion.ownBlz.',
    };
  }
}
