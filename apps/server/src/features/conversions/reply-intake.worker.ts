import { Inject, Injectable } from '@nestjs/common';
import { InputError, type Source } from 'ibanwerk/files';
import { forwardingsAnsweredBy } from 'ibanwerk/ibanhin';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, row, rows, type Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { inSlices } from '../../platform/file-store/slices.js';
import { Findings } from '../../platform/findings/findings.js';
import { ApiError, found } from '../../platform/http/api-error.js';
import { Inbox } from '../../platform/inbox/inbox.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import type { WorkContext, Worker } from '../../platform/jobs/job.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import {
  OTHER_BANKS,
  attach,
  idsOf,
  lockConversion,
  subjectOf,
  type Conversion,
} from './conversions.repository.js';
import { ForwardingWorker, REPLY_WORKER } from './forwarding.worker.js';
import { refusalNote } from './notes.js';
import { ResultFiles } from './result-files.service.js';

interface Reply extends StoredFile {
  readonly sender: string;
}

const UNHANDLED = `
  SELECT f.id, f.name, f.size::float8, f.sha256, sender
  FROM forwarding_replies reply JOIN stored_files f ON f.id = reply.file_id
  WHERE reply.id = $1 AND handled_at IS NULL`;

const OVERDUE = `
  UPDATE conversions SET due = 'close' WHERE state = 'waiting' AND deadline <= $1 AND due IS DISTINCT FROM 'close'
  RETURNING id, asked`;

const ANSWERED = 'SELECT id, asked FROM conversions WHERE forwarding_id = ANY($1) ORDER BY sha256';

type Asker = Pick<Conversion, 'id' | 'asked'>;

/** The forwardings that a reply answers, and the first line in which it speaks for each BLZ. */
interface Claims {
  readonly forwardings: readonly string[];
  readonly lines: ReadonlyMap<string, number>;
}

const takesReplies = (conversion: Conversion | undefined): boolean =>
  conversion?.state === 'waiting' && conversion.repeats === null;

/** Takes in other banks' IBANRUECK files, and finds the conversions that they answer. */
@Injectable()
export class ReplyIntake implements Worker {
  readonly name = REPLY_WORKER;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly inbox: Inbox,
    private readonly outbox: Outbox,
    private readonly answers: ResultFiles,
    private readonly jobs: Jobs,
    private readonly forwarding: ForwardingWorker,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Deadlines fall only after a look at the inbox, so a reply that came while the service was down still counts. */
  async collect(context: WorkContext): Promise<void> {
    const now = this.clock.now();
    const sql = 'INSERT INTO forwarding_replies (sender, file_id, received_at) VALUES ($1, $2, $3)';
    const unread = new Set<string>();
    await this.inbox.collect(
      {
        area: OTHER_BANKS,
        receive: (tx, { owner, file }) => execute(tx, sql, [owner, file.id, now]),
        unreadable: (owner) => unread.add(owner),
      },
      context,
    );
    await context.transaction(async (tx) => {
      const overdue = await rows<Asker>(tx, OVERDUE, [now]);
      await this.tellOfUnread(tx, [...unread].sort(), overdue);
    });
  }

  pending(): Promise<string[]> {
    return idsOf(
      this.database.manager,
      'SELECT id FROM forwarding_replies WHERE handled_at IS NULL ORDER BY id',
    );
  }

  async run(id: string, context: WorkContext): Promise<void> {
    const reply = await row<Reply>(context.manager, UNHANDLED, [id]);
    if (!reply) return;
    const close = (tx: Tx, note?: StoredFile): Promise<number> =>
      execute(tx, 'UPDATE forwarding_replies SET handled_at = $2, note_file_id = $3 WHERE id = $1', [
        id,
        this.clock.now(),
        note?.id,
      ]);
    try {
      const claims = await this.claimsOf(reply);
      await context.transaction(async (tx) => {
        await this.match(tx, reply, claims);
        await close(tx);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await context.transaction(async (tx) => close(tx, await this.refuse(tx, id, reply, error)));
    }
  }

  async upload(actor: string, id: string, source: Source): Promise<void> {
    await this.change(id, async (tx, { forwardingId }) => {
      const forwardings = await forwardingsAnsweredBy(source, this.settings.limits);
      if (!forwardings.some((answered) => answered === forwardingId))
        throw new InputError(source.name, 'unknown-reference', 'this answers no record of this conversion');
      await this.add(tx, actor, id, await this.store.put(tx, source));
    });
  }

  /** Brings the deadline forward to now. */
  async close(actor: string, id: string): Promise<void> {
    await this.change(id, async (tx) => {
      await execute(tx, "UPDATE conversions SET due = 'close' WHERE id = $1", [id]);
      await this.audit.record(tx, { actor, action: 'conversion.closed', subject: subjectOf(id) });
    });
  }

  private async change(id: string, work: (tx: Tx, conversion: Conversion) => Promise<void>): Promise<void> {
    await this.database.transaction(async (tx) => {
      const conversion = found(await lockConversion(tx, id));
      if (!takesReplies(conversion)) throw new ApiError('wrong-state');
      await work(tx, conversion);
    });
    await this.jobs.enqueue(this.forwarding, id);
  }

  /** The deadline does not wait for a file that cannot be read, so each conversion that it may answer says so. */
  private async tellOfUnread(tx: Tx, unread: readonly string[], overdue: readonly Asker[]): Promise<void> {
    const subject = { type: 'inbox', id: OTHER_BANKS };
    const parameters = { owner: unread };
    await this.findings.set(tx, { kind: 'reply-unreadable', subject, parameters }, unread.length > 0);
    for (const { id, asked } of overdue) {
      const folders = asked.filter(({ blz, open }) => open > 0 && unread.includes(blz)).map(({ blz }) => blz);
      if (folders.length > 0)
        await this.findings.raise(tx, {
          kind: 'reply-missed',
          subject: subjectOf(id),
          parameters: { owner: folders },
        });
    }
  }

  private async claimsOf(reply: Reply): Promise<Claims> {
    const lines = new Map<string, number>();
    const source = inSlices(this.store.source(reply));
    const forwardings = await forwardingsAnsweredBy(source, this.settings.limits, (blz, line) => {
      if (!lines.has(blz)) lines.set(blz, line);
    });
    return { forwardings, lines };
  }

  private async match(tx: Tx, reply: Reply, { forwardings, lines }: Claims): Promise<void> {
    const askers = await rows<Asker>(tx, ANSWERED, [forwardings]);
    if (askers.length === 0)
      throw new InputError(reply.name, 'unknown-reference', 'this answers no request of ours');
    refuseOtherBanks(reply, lines, askers);
    const late: string[] = [];
    for (const { id } of askers) {
      if (takesReplies(await lockConversion(tx, id))) await this.add(tx, SYSTEM, id, reply);
      else late.push(id);
    }
    for (const id of late) {
      await attach(tx, id, [{ id: reply.id, kind: 'reply' }]);
      await this.findings.raise(tx, { kind: 'reply-late', subject: subjectOf(id), severity: 'warning' });
      await this.audit.record(tx, {
        actor: SYSTEM,
        action: 'reply.late',
        subject: subjectOf(id),
        details: { file: reply.id },
      });
    }
  }

  private async add(tx: Tx, actor: string, id: string, file: StoredFile): Promise<void> {
    await attach(tx, id, [{ id: file.id, kind: 'reply' }]);
    await execute(tx, "UPDATE conversions SET due = coalesce(due, 'collect') WHERE id = $1", [id]);
    await this.audit.record(tx, {
      actor,
      action: 'reply.received',
      subject: subjectOf(id),
      details: { file: file.id },
    });
  }

  private async refuse(tx: Tx, id: string, reply: Reply, { problem }: InputError): Promise<StoredFile> {
    const note = await this.answers.note(tx, refusalNote(reply, problem));
    await this.outbox.put(tx, { area: OTHER_BANKS, owner: reply.sender }, note);
    const subject = { type: 'reply', id };
    const parameters = { sender: reply.sender, code: problem.code };
    await this.findings.raise(tx, { kind: 'reply-refused', subject, parameters });
    await this.audit.record(tx, { actor: SYSTEM, action: 'reply.refused', subject, details: parameters });
    return note;
  }
}

/**
 * Our references are numbered through, so a bank can guess another's, and could name any IBAN for its accounts.
 * A BLZ that we did not ask is a flaw of its record alone, since such a record is never used.
 */
function refuseOtherBanks({ name, sender }: Reply, lines: Claims['lines'], askers: readonly Asker[]): void {
  const asked = new Set(askers.flatMap((asker) => asker.asked.map(({ blz }) => blz)));
  for (const [blz, line] of lines) {
    if (blz === sender || !asked.has(blz)) continue;
    const message = `this answers what was asked of BLZ ${blz}, but did not come through the folder of that BLZ`;
    throw new InputError(name, 'other-bank', message, { line, field: 'BLZ' });
  }
}
