import { Inject, Injectable } from '@nestjs/common';
import { adultsBornBy, eighteenthBirthday } from 'ibanwerk/kowa';
import type { ChildTurning18, Page, Paging } from '../../../contract/index.js';
import { Clock, DAY_MS } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { mapPage, readPage, type Condition } from '../../../platform/http/paging.js';
import { inScope, type Scoped } from '../../../platform/scope.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { DATA_WITH_REPORTS, stillIn } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';
import { IS_CURRENT } from './last-word.js';
import { PERSON_COLUMNS, type ReportedPerson } from './reported-person.js';

/** A Familienkasse can report for a child, and make a Leermeldung, only before the 18th birthday. */
@Injectable()
export class ComingOfAge {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** The children who turn 18 within so many days, by report. Those whose last report is AUFHE are left out. */
  async list({
    days,
    reporterId,
    scope,
    ...paging
  }: Paging & Scoped & { days: number; reporterId?: string }): Promise<Page<ChildTurning18>> {
    const now = this.clock.now();
    const kassen = this.settings.reporters.filter(({ kind }) => kind === 'familienkasse').map(({ id }) => id);
    const where: Condition[] = [
      ['d.birth_date COLLATE "C" > ?', adultsBornBy(now)],
      ['d.birth_date COLLATE "C" <= ?', adultsBornBy(new Date(now.getTime() + days * DAY_MS))],
      ['r.reporter_id = ANY(?)', kassen],
      ['r.reporter_id = ?', reporterId],
      inScope('r.reporter_id', scope),
      [`d.reason IS DISTINCT FROM 'AUFHE' AND ${stillIn(...LIVE_STATES)} AND ${IS_CURRENT}`],
    ];
    const select = `${PERSON_COLUMNS}, d.birth_date AS "birthDate"`;
    const page = await readPage<ReportedPerson & { birthDate: string }>(
      this.database.manager,
      { select, from: DATA_WITH_REPORTS, where, key: ['d.report_id'], order: 'ASC' },
      paging,
    );
    return mapPage(page, ({ birthDate, ...person }) => ({
      ...person,
      turns18On: eighteenthBirthday(birthDate),
    }));
  }
}
