import { Inject, Injectable } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import { Rivals, checkRow, type CheckContext, type CheckedRow, type RawReport } from 'ibanwerk/kowa';
import { Clock } from '../../../platform/clock.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { Editions } from '../../directory/index.js';
import { environmentOf } from '../environment.js';

/** The checks that need no stored report. */
@Injectable()
export class ReportChecks {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly editions: Editions,
    private readonly clock: Clock,
  ) {}

  /** Throws a UsageError for a Melder who is not in the settings. */
  async contextFor(reporterId: string): Promise<CheckContext> {
    const { reporters } = this.settings;
    const reporter = reporters.find(({ id }) => id === reporterId);
    if (!reporter) {
      const known = reporters.map(({ id }) => id).join(', ') || 'none';
      throw new UsageError(`There is no reporter "${reporterId}". The settings have: ${known}.`, {
        de: `Einen Melder „${reporterId}“ gibt es nicht. Bitte die Kennung prüfen.`,
      });
    }
    const environment = environmentOf(this.settings);
    return {
      kind: reporter.kind,
      environment,
      converter: (await this.editions.inUse()).converter,
      now: this.clock.now(),
    };
  }
}

/** Checks a list as the rows of a file are checked. A row's line is its place in the list, from 1. */
export function checkList(list: readonly Partial<RawReport>[], context: CheckContext): CheckedRow[] {
  const checked = list.map((fields, index) => checkRow(fields, context, index + 1));
  const rivals = new Rivals();
  checked.forEach((row, index) => rivals.add(row, index + 1));
  return checked.map((row, index) => rivals.judge(row, index + 1));
}
