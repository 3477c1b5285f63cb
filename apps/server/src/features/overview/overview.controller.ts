import { Controller, Inject } from '@nestjs/common';
import { certificateStatus } from 'ibanwerk/elma';
import { UsageError } from 'ibanwerk/files';
import { REPORT_STATES, type Attention } from '../../contract/index.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { inScope } from '../../platform/scope.js';
import { elmaAccount } from '../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Editions } from '../directory/index.js';
import { countStates } from '../reports/index.js';
import { readAnswers } from './answers.queries.js';
import { readAttention } from './attention.queries.js';

type Overview = Reply<'getOverview'>;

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
  attention({ caller }: Call<'getAttention'>): Promise<Attention> {
    return readAttention(this.database.manager, caller.scope);
  }

  @Endpoint('getOverview')
  async overview({ caller: { scope }, query }: Call<'getOverview'>): Promise<Overview> {
    const counts = await countStates(this.database.manager, inScope('reporter_id', scope));
    return {
      attention: await readAttention(this.database.manager, scope),
      states: REPORT_STATES.map(
        (state) => counts.find((count) => count.state === state) ?? { state, count: 0 },
      ),
      ...(await readAnswers(this.database.manager, this.clock.now(), query.days, scope)),
      jobs: scope ? [] : await this.jobs.list(),
      directory: await this.directory(),
      certificate: await this.certificate(),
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
