import { Inject, Injectable } from '@nestjs/common';
import { InputError, type Problem } from 'ibanwerk/files';
import { readRequestList } from 'ibanwerk/kowa';
import { randomUUID } from 'node:crypto';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import type { Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import { elmaAccount } from '../../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ReportAdoption, type AdoptedReports, type Moved } from '../../reports/index.js';
import {
  changeDelivery,
  createDelivery,
  lockDelivery,
  noteFormerReports,
  subjectOf,
  type Delivery,
} from '../deliveries.repository.js';
import { mayBecome } from '../delivery.rules.js';
import { readNotes, type RequestNotes } from '../journal/request-notes.js';
import { Lifecycle } from '../lifecycle.service.js';
import { findDelivery } from '../receiving/download-reader.worker.js';
import type { FoundRequest } from './found-files.js';

export interface Adopter {
  readonly actor: string;
  /** For a request whose Zulassungsnummer is that of no Melder in the settings. */
  readonly reporterId?: string;
  onProblem(found: Problem): void;
}

/** Makes a delivery of a request that has gone out. */
@Injectable()
export class RequestAdoption {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly reports: ReportAdoption,
    private readonly lifecycle: Lifecycle,
    private readonly store: FileStore,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Null if the database knows already that the request went out. */
  async adopt(tx: Tx, request: FoundRequest, adopter: Adopter): Promise<AdoptedReports | null> {
    const id = await findDelivery(tx, 'uuid', request.uuid);
    const known = id === null ? null : await lockDelivery(tx, id);
    if (known?.stagedAt) return null;
    const notes = request.notes && (await readNotes(request.notes));
    const { actor } = adopter;
    const delivery = known ?? (await this.create(tx, request, notes?.reporterId, adopter));
    const { authors, ...release } = notes?.release ?? {};
    await this.audit.record(tx, {
      actor,
      action: 'delivery.adopted',
      subject: subjectOf(delivery),
      details: { authors },
    });
    if (authors) await changeDelivery(tx, delivery, release);
    if (known) {
      await this.catchUp(tx, known, notes?.releasedBy ?? actor);
      if (notes) await this.reports.adoptDecisions(tx, actor, known.reporterId, notes.decisions);
      return { added: 0, known: known.reportCount, importIds: [] };
    }

    const file = { ...adopter, reporterId: delivery.reporterId, source: request.source };
    const { moved, hasCodes, ...adopted } = await this.reports.adoptRequest(
      tx,
      file,
      delivery,
      notes?.decisions,
    );
    const { builtAt } = delivery;
    const sent = await changeDelivery(tx, delivery, {
      state: 'sent',
      stagedAt: builtAt,
      sentAt: builtAt,
      releasedBy: notes?.releasedBy ?? null,
      reportCount: adopted.added + adopted.known,
      xmlFileId: (await this.store.put(tx, request.source)).id,
    });
    for (const from of moved) await this.leave(tx, from, actor, notes);
    if (hasCodes) await this.lifecycle.noteAnswers(tx, sent);
    return adopted;
  }

  /** From `staged`, the sender uploads nothing: it only looks whether the last rename is still to be done. */
  private async catchUp(tx: Tx, delivery: Delivery, releasedBy: string): Promise<void> {
    const changes = { stagedAt: this.clock.now() };
    if (!mayBecome(delivery, 'staged')) return void (await changeDelivery(tx, delivery, changes));
    const release = delivery.needsRelease && !delivery.releasedBy ? { releasedBy } : {};
    await changeDelivery(tx, delivery, { ...changes, ...release, state: 'staged' });
  }

  private async create(
    tx: Tx,
    { path, source, uuid, header, builtAt }: FoundRequest,
    notedReporterId: string | undefined,
    adopter: Adopter,
  ): Promise<Delivery> {
    const { listUuid, zulassungsnummer } = await readRequestList(source, this.settings.limits);
    const { reporters, elma } = this.settings;
    const reporter =
      reporters.find(({ id }) => id === notedReporterId) ??
      reporters.find((one) => one.zulassungsnummer === zulassungsnummer) ??
      reporters.find(({ id }) => id === adopter.reporterId);
    if (!reporter) {
      const cause = `no Melder in the settings has the number ${zulassungsnummer}; add it, or name one with --reporter`;
      throw new InputError(path, 'reporter-unknown', cause, { field: 'Zulassungsnummer' });
    }
    // Another system may have sent one list in two files. Their answers are then told apart by BezugsID.
    const isFree = listUuid !== null && !(await findDelivery(tx, 'listUuid', listUuid));
    return createDelivery(tx, {
      uuid,
      listUuid: isFree ? listUuid : randomUUID(),
      reporterId: reporter.id,
      accountId: header.accountId ?? elmaAccount(elma).accountId,
      fileName: storable(source.name),
      needsRelease: false,
      builtAt,
    });
  }

  /**
   * Reports of an earlier delivery went out again. In a journal that means that a person gave the delivery up, which
   * freed all its unanswered reports. A delivery that never went out is left to the end of the adoption.
   */
  private async leave(tx: Tx, from: Moved, actor: string, notes: RequestNotes | undefined): Promise<void> {
    const locked = await lockDelivery(tx, from.deliveryId);
    if (!locked) return;
    await noteFormerReports(tx, locked, from.reportIds);
    if (!locked.stagedAt) return;
    const delivery = await this.lifecycle.noteReply(tx, locked);
    if (!notes) return this.lifecycle.noteAnswers(tx, delivery);
    if (mayBecome(delivery, 'failed'))
      await this.lifecycle.end(tx, delivery, 'failed', { cause: 'given-up', actor });
    await this.lifecycle.requeue(tx, delivery);
    await changeDelivery(tx, delivery, { resentAt: this.clock.now(), resentBy: actor });
    await this.lifecycle.resolve(tx, delivery, undefined, actor);
  }
}
