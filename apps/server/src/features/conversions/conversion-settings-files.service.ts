import { Inject, Injectable } from '@nestjs/common';
import { InputError, UsageError, bufferSource, fileSource, readAll, type Source } from 'ibanwerk/files';
import { ChangeTable, Terms } from 'ibanwerk/ibanhin';
import { createHash } from 'node:crypto';
import type { CheckResult } from '../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';

export interface Loaded<T> {
  readonly sha256: string;
  readonly value: T;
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
      // An InputError would refuse the customer's file for a fault of ours. Its message may quote an account.
      if (!(error instanceof InputError)) throw error;
      throw new UsageError(
        `${this.setting} cannot be used (${error.problem.code}). "ibanwerk doctor" says why.`,
        { cause: error },
      );
    }
  }
}

/** The bank's own table of changes, and its terms. */
@Injectable()
export class ConversionSettingsFiles {
  readonly changes: SettingsFile<ChangeTable>;
  readonly terms: SettingsFile<Terms>;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    const { conversion, limits } = settings;
    this.changes = new SettingsFile('conversion.changes', conversion.changes, (file) =>
      ChangeTable.load(file, limits),
    );
    this.terms = new SettingsFile('conversion.terms', conversion.terms, (file) => Terms.load(file));
  }

  async check(): Promise<CheckResult> {
    try {
      await this.changes.load();
      await this.terms.load();
    } catch (error) {
      if (!(error instanceof UsageError && error.cause instanceof InputError)) throw error;
      return {
        status: 'error',
        message: error.cause.message,
        remedy: 'Mend the file. Conversions wait until then.',
      };
    }
    const { ownBlz, foreign } = this.settings.conversion;
    if (ownBlz.length > 0)
      return { status: 'ok', message: `${ownBlz.length} own BLZ; for other banks: ${foreign}` };
    if (foreign === 'reject') return { status: 'ok', message: 'no own BLZ, so every record is ours' };
    return {
      status: 'warning',
      message: `every record is ours, so "foreign: ${foreign}" does nothing`,
      remedy: 'Set conversion.ownBlz.',
    };
  }
}
