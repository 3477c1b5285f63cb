import { Inject, Injectable } from '@nestjs/common';
import { InputError, formatProblem, type Source } from 'ibanwerk/files';
import { forwardingsAnsweredBy, isCoverNote } from 'ibanwerk/ibanhin';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { inSlices } from '../../platform/file-store/slices.js';
import { Findings } from '../../platform/findings/findings.js';
import { Inbox } from '../../platform/inbox/inbox.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import type { WorkContext, Worker } from '../../platform/jobs/job.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { RefusalError, found } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import type { ConversionEntity } from './conversion.entity.js';
import {
  OTHER_BANKS,
  attach,
  idsOf,
  lockConversion,
  subjectOf,
  updateConversion,
} from './conversions.repository.js';
import { ForwardingReplyEntity } from './forwarding-reply.entity.js';
import { ForwardingWorker, REPLY_WORKER } from './forwarding.worker.js';
import { replyRefusalNote } from './notes.js';
import { ReplyNotes } from './reply-notes.service.js';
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

type Asker = Pick<ConversionEntity, 'id' | 'asked'>;

/** The forwardings that a reply answers, and the first line in which it speaks for each BLZ. */
interface Claims {
  readonly forwardings: readonly string[];
  readonly lines: ReadonlyMap<string, number>;
}

const takesReplies = (conversion: ConversionEntity | null): boolean =>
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
    private readonly resultFiles: ResultFiles,
    private readonly notes: ReplyNotes,
    private readonly jobs: Jobs,
    private readonly forwarding: ForwardingWorker,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Deadlines fall only after a look at the inbox, so a reply that came while the service was down still counts. */
  async collect(context: WorkContext): Promise<void> {
    const now = this.clock.now();
    const unread = new Set<string>();
    await this.inbox.collect(
      {
        area: OTHER_BANKS,
        receive: (tx, { owner, file }) =>
          tx.getRepository(ForwardingReplyEntity).insert({ sender: owner, fileId: file.id, receivedAt: now }),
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
    const close = (tx: Tx, note?: StoredFile): Promise<unknown> =>
      tx
        .getRepository(ForwardingReplyEntity)
        .update({ id }, { handledAt: this.clock.now(), noteFileId: note?.id });
    const tell = (outcome: string): void => context.tell({ owner: reply.sender, name: reply.name, outcome });
    try {
      const claims = await this.claimsOf(reply);
      const isNote =
        claims.forwardings.length === 0 &&
        (await isCoverNote(this.store.source(reply), this.settings.limits));
      const answered = await context.transaction(async (tx) => {
        const ids = await (isNote ? this.notes.keep(tx, id, reply) : this.match(tx, reply, claims));
        await close(tx);
        return ids;
      });
      tell(answered ? `a reply to conversion ${answered.join(', ')}` : 'a cover note, which is kept');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await context.transaction(async (tx) => close(tx, await this.refuse(tx, id, reply, error)));
      tell(formatProblem('refused', error.problem));
    }
  }

  async upload(actor: string, id: string, source: Source): Promise<void> {
    await this.change(id, async (tx, { forwardingId }) => {
      const forwardings = await forwardingsAnsweredBy(source, this.settings.limits);
      if (forwardings.length === 0 && (await isCoverNote(source, this.settings.limits)))
        return this.notes.add(tx, actor, id, (await this.store.put(tx, source)).id);
      if (!forwardings.some((answered) => answered === forwardingId))
        throw new InputError(source.name, 'unknown-reference', 'this answers no record of this conversion');
      await this.add(tx, actor, id, await this.store.put(tx, source));
    });
  }

  /** Takes an operator's word that this bank has reported no change. */
  async recordUnchanged(actor: string, id: string, blz: string): Promise<void> {
    await this.change(id, async (tx, { asked, due }) => {
      if (!asked.some((bank) => bank.blz === blz && bank.open > 0))
        throw new RefusalError('wrong-state', {
          detail: `this conversion is not waiting for a reply from BLZ ${blz}`,
          de: `Diese Umstellung wartet auf keine Antwort der BLZ ${blz}. Bitte die Seite neu laden.`,
        });
      await updateConversion(tx, id, {
        asked: asked.map((bank) => (bank.blz === blz ? { ...bank, unchanged: true } : bank)),
        due: due ?? 'collect',
      });
      await this.audit.record(tx, {
        actor,
        action: 'reply.unchanged',
        subject: subjectOf(id),
        details: { blz },
      });
    });
  }

  /** Brings the deadline forward to now. */
  async close(actor: string, id: string): Promise<void> {
    await this.change(id, async (tx) => {
      await updateConversion(tx, id, { due: 'close' });
      await this.audit.record(tx, { actor, action: 'conversion.closed', subject: subjectOf(id) });
    });
  }

  private async change(
    id: string,
    work: (tx: Tx, conversion: ConversionEntity) => Promise<void>,
  ): Promise<void> {
    await this.database.transaction(async (tx) => {
      const conversion = found(await lockConversion(tx, id));
      if (!takesReplies(conversion)) throw new RefusalError('wrong-state');
      await work(tx, conversion);
    });
    await this.jobs.enqueue(this.forwarding, id);
  }

  /** A deadline passes even while a bank's inbox is unreadable. Each conversion that still waited for that bank gets a finding. */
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

  /** Gives the conversions that the reply answers. */
  private async match(tx: Tx, reply: Reply, { forwardings, lines }: Claims): Promise<string[]> {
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
    return askers.map(({ id }) => id);
  }

  private async add(tx: Tx, actor: string, id: string, file: StoredFile): Promise<void> {
    await attach(tx, id, [{ id: file.id, kind: 'reply' }]);
    await updateConversion(tx, id, { due: () => "coalesce(due, 'collect')" });
    await this.audit.record(tx, {
      actor,
      action: 'reply.received',
      subject: subjectOf(id),
      details: { file: file.id },
    });
  }

  private async refuse(tx: Tx, id: string, reply: Reply, error: InputError): Promise<StoredFile> {
    const note = await this.resultFiles.note(tx, replyRefusalNote(reply, error));
    await this.outbox.put(tx, { area: OTHER_BANKS, owner: reply.sender }, note);
    const subject = { type: 'reply', id };
    const parameters = { sender: reply.sender, code: error.problem.code };
    await this.findings.raise(tx, { kind: 'reply-refused', subject, parameters });
    await this.audit.record(tx, { actor: SYSTEM, action: 'reply.refused', subject, details: parameters });
    return note;
  }
}

/**
 * Refuses a reply that answers for another bank than its sender. Our references are consecutive, so a bank could
 * guess those of another bank and name any IBAN for them. A BLZ that we never asked is harmless: its record is not used.
 */
function refuseOtherBanks({ name, sender }: Reply, lines: Claims['lines'], askers: readonly Asker[]): void {
  const asked = new Set(askers.flatMap((asker) => asker.asked.map(({ blz }) => blz)));
  for (const [blz, line] of lines) {
    if (blz === sender || !asked.has(blz)) continue;
    const message = `the file answers a request to BLZ ${blz}, but did not arrive in the folder of that BLZ`;
    throw new InputError(name, 'other-bank', message, { line, field: 'BLZ' });
  }
}
