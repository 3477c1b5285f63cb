import { Inject, Injectable } from '@nestjs/common';
import { lockUntilCommit, type Tx } from '../../platform/database/sql.js';
import { Findings } from '../../platform/findings/findings.js';
import type { CheckResult } from '../../platform/monitoring/diagnostics.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import type { EditionCalendar, EditionRow } from './edition-calendar.js';
import { Editions } from './editions.service.js';
import { daysBetween } from './validity.rules.js';

const WARNING_DAYS = 7;

const IMPORT = 'Get the current edition from the Bundesbank, and run "ibanwerk directory import FILE".';

const endsSoon = (calendar: EditionCalendar, edition: EditionRow): boolean =>
  calendar.stateOf(edition) === 'current' &&
  daysBetween(calendar.today, edition.validUntil) < WARNING_DAYS &&
  !calendar.hasSuccessor(edition);

/** Tells people when the directory in use is not what it should be. */
@Injectable()
export class DirectoryWatch {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly editions: Editions,
    private readonly findings: Findings,
  ) {}

  /** Each finding is about one edition, so that dismissing it does not silence the next quarter's. */
  async review(tx: Tx): Promise<void> {
    await lockUntilCommit(tx, 'directory');
    const calendar = await this.editions.calendar(tx);
    for (const edition of calendar.all) {
      const state = calendar.stateOf(edition);
      const about = {
        subject: { type: 'edition', id: edition.id },
        parameters: { validFrom: edition.validFrom, validUntil: edition.validUntil },
      };
      const warning = { ...about, severity: 'warning' } as const;
      const downgrades = state !== 'withdrawn' && state !== 'superseded' && calendar.isDowngrade(edition);
      await this.findings.set(tx, { ...about, kind: 'directory-expired' }, state === 'expired');
      await this.findings.set(tx, { ...warning, kind: 'directory-ending' }, endsSoon(calendar, edition));
      await this.findings.set(tx, { ...warning, kind: 'directory-downgraded' }, downgrades);
    }
  }

  async check(): Promise<CheckResult> {
    const calendar = await this.editions.calendar();
    const { converter, basis } = await this.editions.inUse();
    const { current } = calendar;
    const message = basis.description.en;
    if (!current) return { status: 'warning', message, remedy: IMPORT };
    if (calendar.stateOf(current) === 'expired')
      return { status: 'warning', message: `${message} has expired`, remedy: IMPORT };
    if (endsSoon(calendar, current))
      return { status: 'warning', message: `${message} ends soon`, remedy: IMPORT };
    const unknown = this.settings.conversion.ownBlz.filter((blz) => !converter.directory.find(Number(blz)));
    if (unknown.length > 0) {
      const remedy = 'Check conversion.ownBlz in the settings.';
      return { status: 'warning', message: `${message} lacks the own BLZ ${unknown.join(', ')}`, remedy };
    }
    if (basis.warnings.length === 0) return { status: 'ok', message };
    return { status: 'warning', message, remedy: basis.warnings.map(({ en }) => en).join(' ') };
  }

  /** Negative once it has expired. Nothing without an edition. */
  async daysLeft(): Promise<Record<string, number>> {
    const { current, today } = await this.editions.calendar();
    return current ? { [current.knowledge]: daysBetween(today, current.validUntil) } : {};
  }
}
