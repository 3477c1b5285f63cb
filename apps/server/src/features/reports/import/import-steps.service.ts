import { Inject, Injectable } from '@nestjs/common';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { execute, type Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { claimEnvironment, environmentOf } from '../environment.js';
import { updateReviewFindings } from '../review-findings.js';
import {
  findMissingPeople,
  hasDropouts,
  listDropouts,
  removeNamedDropouts,
  updateDropoutFinding,
  type MissingPeople,
} from './dropouts.repository.js';
import { refuseErasedImport, wasImported, type FileIdentity } from './earlier-imports.queries.js';
import { EarlyReports } from './early-reports.js';
import { isFromSource, type Origin } from './import-facts.js';
import type { TellProgress } from './import-progress.js';
import { lockReporter, storeRows } from './imports.repository.js';
import type { IncomingRows } from './incoming-rows.js';
import { judgeRows, type JudgedRows } from './judged-rows.js';
import { needsReviewer } from './stock.rules.js';

export interface ImportRequest {
  /** Null for a preview, which takes no lock and stores nothing. */
  readonly actor: string | null;
  readonly reporterId: string;
  readonly origin: Origin;
  readonly file?: FileIdentity & { readonly id?: string };
  /** The file is a whole stock. */
  readonly stock?: boolean;
  /** A reviewer has accepted this stock, which arrived at that time and was held. */
  readonly heldSince?: Date;
  readonly cancelReason?: string;
  readonly overrule?: boolean;
  readonly tell?: TellProgress;
  /** Checks the rows and stages them. With `notesPeople`, it also fills the table `named_people`. A preview has no `early`. */
  stage(notesPeople: boolean, early?: EarlyReports): Promise<IncomingRows>;
}

export interface ImportResult {
  readonly judged: JudgedRows;
  /** Null if nothing was stored. */
  readonly importId: string | null;
  readonly missing?: MissingPeople;
  readonly isHeld: boolean;
}

/** The steps that every import takes, whether of a file, a submission or a reviewer's action. */
@Injectable()
export class ImportSteps {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async run(tx: Tx, request: ImportRequest): Promise<ImportResult> {
    const {
      actor,
      reporterId,
      origin,
      file,
      stock = false,
      heldSince,
      overrule,
      cancelReason,
      tell,
    } = request;
    const fromSource = isFromSource(origin);
    if (actor !== null) {
      await lockReporter(tx, reporterId);
      await claimEnvironment(tx, environmentOf(this.settings));
    }
    if (file) await refuseErasedImport(tx, reporterId, file);
    const repeated = file !== undefined && (await wasImported(tx, reporterId, file));
    const notesPeople = stock || (fromSource && (await hasDropouts(tx, reporterId)));
    // Compiling the statements of an import takes longer than running them.
    await execute(tx, 'SET LOCAL jit = off');

    const context = { reporterId, origin, repeated, heldSince, overrule, now: this.clock.now() };
    const newImport = actor === null ? undefined : { ...context, actor, fileId: file?.id, cancelReason };
    const early = newImport && new EarlyReports(tx, newImport);
    const incoming = await request.stage(notesPeople, early);
    const missing = stock ? await findMissingPeople(tx, incoming, context) : undefined;
    const isHeld = missing !== undefined && !heldSince && needsReviewer(missing);
    if (isHeld) await early?.deleteAll();
    const stores = newImport !== undefined && !isHeld;

    // A reviewer's faulty row is refused, and not put up for review.
    const stored = fromSource ? (['ready', 'invalid'] as const) : (['ready'] as const);
    const judged = await judgeRows(tx, incoming, context, { stored: stores ? stored : [], tell });
    const counts = fromSource ? judged.counts : { ...judged.counts, invalid: 0 };
    if (!stores || (!fromSource && counts.ready === 0)) return { judged, importId: null, missing, isHeld };

    const { id, replaced } = await storeRows(tx, judged, newImport, { id: early?.importId, counts, tell });
    if (missing) await listDropouts(tx, missing, reporterId, id);
    else if (notesPeople) await removeNamedDropouts(tx, reporterId);
    if (notesPeople) await updateDropoutFinding(tx, this.findings, reporterId, Boolean(missing?.droppedOut));
    if (fromSource) {
      await this.audit.record(tx, {
        actor: newImport.actor,
        action: file ? 'reports.imported' : 'reports.submitted',
        subject: { type: 'import', id },
        details: {
          reporter: reporterId,
          sha256: file?.sha256,
          ...counts,
          replaced,
          droppedOut: missing?.droppedOut,
        },
      });
      await updateReviewFindings(tx, this.findings);
    }
    return { judged, importId: id, missing, isHeld };
  }
}
