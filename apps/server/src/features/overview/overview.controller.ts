import { Controller, Inject } from '@nestjs/common';
import { certificateStatus } from 'ibanwerk/elma';
import { UsageError } from 'ibanwerk/files';
import { REPORT_STATES, type Attention } from '../../contract/index.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { berlinTime } from '../../platform/http/table-file.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { elmaAccount } from '../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Editions } from '../directory/index.js';
import { countReturnCodes, countStates, isSuccess, tally } from '../reports/index.js';
import { readAttention } from './attention.queries.js';

type Overview = Reply<'getOverview'>;

const DAY_MS = 86_400_000;

/** Opening a .pfx is slow by design, so a look at the certificate is kept for this long. */
const CERTIFICATE_LOOK_MS = 600_000;

@Controller()
export class OverviewController {
  private lastLook?: { readonly at: number; readonly certificate: Promise<Overview['certificate']> };

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly editions: Editions,
    private readonly clock: Clock,
  ) {}

  @Endpoint('getAttention')
  attention(): Promise<Attention> {
    return readAttention(this.database.manager);
  }

  @Endpoint('getOverview')
  async overview({ query }: Call<'getOverview'>): Promise<Overview> {
    const counts = await countStates(this.database.manager);
    return {
      attention: await this.attention(),
      states: REPORT_STATES.map(
        (state) => counts.find((count) => count.state === state) ?? { state, count: 0 },
      ),
      ...(await this.answers(query.days)),
      jobs: await this.jobs.list(),
      directory: await this.directory(),
      certificate: await this.certificate(),
    };
  }

  private async answers(length: number): Promise<Pick<Overview, 'answers' | 'returnCodes'>> {
    const today = Date.parse(berlinTime(this.clock.now()).slice(0, 10));
    const days = Array.from({ length }, (_, at) =>
      new Date(today - (length - 1 - at) * DAY_MS).toISOString().slice(0, 10),
    );
    const { manager } = this.database;
    const inPeriod = ['answered_on BETWEEN ? AND ?', days[0], days.at(-1)] as const;
    const counts = await tally<{ answered_on: string; return_code: string }>(
      manager,
      'answered_on, return_code',
      inPeriod,
    );
    const countsOn = (day: string): Record<string, number> =>
      Object.fromEntries(
        counts.filter((count) => count.answered_on === day).map((count) => [count.return_code, count.count]),
      );
    return {
      answers: days.map((day) => ({ day, counts: countsOn(day) })),
      returnCodes: (await countReturnCodes(manager, inPeriod)).map((code) => ({
        ...code,
        accepted: isSuccess(code.code),
      })),
    };
  }

  private async directory(): Promise<Overview['directory']> {
    const { converter, basis } = await this.editions.inUse();
    const { validFrom, validUntil } = converter.directory;
    return { ...basis, builtIn: basis.editionId === null, validFrom, validUntil };
  }

  private certificate(): Promise<Overview['certificate']> {
    const at = this.clock.now().getTime();
    if (!this.lastLook || at - this.lastLook.at > CERTIFICATE_LOOK_MS)
      this.lastLook = { at, certificate: this.lookAtCertificate() };
    return this.lastLook.certificate;
  }

  private async lookAtCertificate(): Promise<Overview['certificate']> {
    if (!this.settings.elma?.key) return null;
    try {
      return certificateStatus(await elmaAccount(this.settings.elma).key(), this.clock.now());
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return { state: 'unreadable', endsAt: null, daysLeft: null };
    }
  }
}
