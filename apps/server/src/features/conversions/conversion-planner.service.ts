import { Inject, Injectable } from '@nestjs/common';
import { dayInBerlin, formatProblem, problem, type Problem } from 'ibanwerk/files';
import type { ConvertOptions, ForwardingPlan } from 'ibanwerk/ibanhin';
import { createHash, randomBytes } from 'node:crypto';
import type { Basis } from '../../contract/index.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/sql.js';
import { Versions } from '../../platform/versions.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Editions, quarterOf } from '../directory/index.js';
import { ConversionSettingsFiles } from './conversion-settings-files.service.js';
import type { ConversionEntity, UploadChoice } from './conversion.entity.js';

export interface Plan {
  readonly options: ConvertOptions & { readonly forwarding: ForwardingPlan };
  readonly basis: Basis;
  /** About the table of changes. They are for operators, and do not go to the customer. */
  readonly warnings: readonly Problem[];
  /** These two hashes cover all that the answer depends on, apart from the file. */
  readonly policy: string;
  readonly variant: string | null;
}

const MAX_WARNINGS = 20;

const hashOf = (values: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(values)).digest('hex');

/** Gathers what a conversion goes by: the settings, the sender's choice, the day's directory and changes. */
@Injectable()
export class ConversionPlanner {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly editions: Editions,
    private readonly settingsFiles: ConversionSettingsFiles,
    private readonly versions: Versions,
    private readonly clock: Clock,
  ) {}

  async plan(tx: Tx, conversion: ConversionEntity): Promise<Plan> {
    const { limits } = this.settings;
    const { ownBlz, foreign, attention, forwardingWait, changesOneStep } = this.settings.conversion;
    const now = this.clock.now();
    const { converter, basis } = await this.editions.inUse(tx);
    const changes = await this.settingsFiles.checkedChanges(converter, now);
    const terms = await this.settingsFiles.terms.load();
    const { version, bankDataVersion } = this.versions;
    // The built-in data changes only with the Bundesbank's quarter, and the cover note repeats the warnings.
    const directory = [basis.editionId ?? [bankDataVersion, quarterOf(dayInBerlin(now))], basis.warnings];
    const table = changes && [changes.sha256, changes.value.reading, changesOneStep];

    const choice = this.choiceFor(conversion);
    const variant = [
      choice.sheet,
      choice.changedOnly,
      changes?.value.waiting(now),
      ...Object.entries(choice.columns).sort(),
    ];
    return {
      basis,
      warnings: (changes?.problems ?? [])
        .filter(({ severity }) => severity === 'warning')
        .slice(0, MAX_WARNINGS)
        .map((found) => problem('warning', found.code, formatProblem('the table of changes', found))),
      policy: hashOf([version, directory, ownBlz, foreign, attention, table, terms?.sha256]),
      variant: variant.some(Boolean) ? hashOf(variant) : null,
      options: {
        ...choice,
        converter,
        ownBlz,
        foreign,
        attention,
        limits,
        now,
        changes: changes?.value,
        terms: terms?.value,
        forwarding: {
          id: randomBytes(6).toString('hex').toUpperCase(),
          deadline: new Date(now.getTime() + forwardingWait),
        },
      },
    };
  }

  private choiceFor({
    customer,
    choice,
  }: ConversionEntity): UploadChoice & { columns: Record<string, string> } {
    const standing = this.settings.conversion.customers.find(({ name }) => name === customer);
    return {
      sheet: choice?.sheet ?? standing?.sheet,
      columns: { ...standing?.columns, ...choice?.columns },
      changedOnly: choice?.changedOnly ?? standing?.changedOnly ?? false,
    };
  }
}
