import { Injectable } from '@nestjs/common';
import { describeReturnCode } from 'ibanwerk/kowa';
import type { AuditAction } from '../../contract/index.js';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { Outbox } from '../../platform/inbox/outbox.js';
import { Journal } from '../../platform/journal/journal.js';
import { DATA_WITH_REPORTS, MESSAGE_COLUMNS, withoutOtherPeople } from '../reports/index.js';
import {
  FILE_OWNER_TYPES,
  clearFileOwner,
  eraseFileOwner,
  lockFileOwners,
  takeBackResults,
  type FileOwner,
} from './file-owners.js';
import { eraseJournalCopies, journalObstacles } from './journal-copies.js';
import { eraseFromNotes } from './journal-notes.js';
import { mentionOf } from './mentions.rules.js';
import { PersonSearch, reportsOf, type Traces } from './person-search.service.js';
import { lockReports } from './report-data.js';
import { eraseNotes, notesAbout, type ReviewerNote } from './reviewer-notes.js';
import { countOtherPeople, sharedEvidence } from './shared-files.js';

export interface PersonRequest {
  /** Eleven digits. */
  readonly idNr: string;
  /** Whether conversions and payment files are searched for the person's IBANs. */
  readonly accounts?: boolean;
  /** An erasure locks the files that are also other people's evidence, and leaves them to retention. */
  readonly keepEvidence?: boolean;
}

/** Where files are, and not what they say: they hold other people too. */
type Place = Pick<FileOwner, 'type' | 'id'>;

export interface PersonExport {
  readonly idNr: string;
  readonly exportedAt: Date;
  readonly reports: readonly object[];
  /** The notes on the person's reports, and the notes and reasons elsewhere that name the person. */
  readonly notes: readonly ReviewerNote[];
  readonly alsoIn: readonly Place[];
}

export interface Erasure {
  readonly erased: boolean;
  readonly reports: readonly string[];
  /** How many notes of reviewers stand on those reports, and how many notes and reasons name the person elsewhere. */
  readonly notes: number;
  readonly alsoIn: readonly Place[];
  /** Those of `alsoIn` whose files are locked, and not erased. */
  readonly locked: readonly Place[];
  /** How many other people the imports, deliveries and answers in `alsoIn` hold at least. */
  readonly otherPeople: number;
  /** What has to be settled first. With any, nothing is erased. */
  readonly obstacles: readonly string[];
}

/** Without `problems`: the cells of an unreadable row may have swallowed other people's lines. */
const EXPORT = `
  SELECT r.id, r.reporter_id AS "reporter", r.state, ${MESSAGE_COLUMNS}, d.fields AS "asHandedIn", r.fault, d.note,
    d.cancel_reason AS "cancelReason", d.step_reason AS "stepReason",
    (SELECT imported_at FROM report_imports WHERE id = r.import_id) AS "importedAt",
    (SELECT sent_at FROM deliveries WHERE id = r.delivery_id) AS "sentAt",
    r.answered_at AS "answeredAt", r.return_code AS "returnCode", r.settled_at AS "settledAt"
  FROM ${DATA_WITH_REPORTS} WHERE d.report_id = ANY($1) ORDER BY r.id`;

/** A person's request to see their data, or to have it erased (Art. 15 and 17 GDPR). */
@Injectable()
export class PersonRequests {
  constructor(
    private readonly database: Database,
    private readonly search: PersonSearch,
    private readonly store: FileStore,
    private readonly outbox: Outbox,
    private readonly journal: Journal,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async export(actor: string, { idNr, accounts = false }: PersonRequest): Promise<PersonExport> {
    const traces = await this.search.trace(idNr, accounts);
    return this.database.transaction(async (tx) => {
      const ids = await withoutOtherPeople(
        tx,
        idNr,
        traces.reports.map(({ id }) => id),
      );
      const stored = await rows<{ returnCode: string | null }>(tx, EXPORT, [ids]);
      const notes = await notesAbout(tx, idNr, ids);
      const reports = stored.map((report) => ({
        ...report,
        answer: report.returnCode && describeReturnCode(report.returnCode).meaning,
      }));
      await this.record(tx, actor, 'person.exported', traces);
      return { idNr, exportedAt: this.clock.now(), reports, notes, alsoIn: placesOf(traces.owners) };
    });
  }

  /** What `erase` would do now. */
  async preview(request: PersonRequest): Promise<Erasure> {
    const traces = await this.search.trace(request.idNr, request.accounts ?? false);
    return this.database.transaction((tx) => this.plan(tx, traces, request));
  }

  /** All or nothing. The files are searched first, so that no lock is held for that long. */
  async erase(actor: string, request: PersonRequest): Promise<Erasure> {
    const { idNr, accounts = false } = request;
    const found = await this.search.trace(idNr, accounts);
    const erasure = await this.database.transaction(async (tx) => {
      const traces = await lockTraces(tx, idNr, found);
      if (traces.reports.length > found.reports.length) return undefined;
      const plan = await this.plan(tx, traces, request);
      if (plan.obstacles.length > 0) return plan;
      await eraseNotes(tx, await notesAbout(tx, idNr, plan.reports));
      await execute(tx, 'DELETE FROM report_data WHERE report_id = ANY($1)', [plan.reports]);
      for (const owner of traces.owners) {
        await takeBackResults(tx, this.outbox, owner);
        if (plan.locked.some(({ type, id }) => type === owner.type && id === owner.id)) {
          await clearFileOwner(tx, owner);
          await this.store.lock(tx, owner.files, mentionOf([idNr]));
        } else await eraseFileOwner(tx, this.store, owner);
      }
      await eraseFromNotes(tx, this.journal);
      await eraseJournalCopies(tx, this.journal, { early: true });
      await this.record(tx, actor, 'person.erased', traces, plan.locked);
      return { ...plan, erased: true };
    });
    // A report came in during the search, and its files are still to be found.
    return erasure ?? this.erase(actor, request);
  }

  private async plan(tx: Tx, traces: Traces, { idNr, keepEvidence }: PersonRequest): Promise<Erasure> {
    const { reports, owners } = traces;
    const ids = reports.map(({ id }) => id);
    return {
      erased: false,
      reports: ids,
      notes: (await notesAbout(tx, idNr, ids)).length,
      alsoIn: placesOf(owners),
      locked: keepEvidence ? placesOf(await sharedEvidence(tx, traces)) : [],
      otherPeople: await countOtherPeople(tx, traces),
      obstacles: [
        ...(await journalObstacles(tx, this.journal)),
        ...reports.filter(({ open }) => open).map(({ id, state }) => `report ${id} is ${state}`),
        ...owners
          .filter(({ inUse }) => inUse)
          .map(({ type, id }) => `${type} ${id} is pending, or has an open finding`),
      ],
    };
  }

  private record(
    tx: Tx,
    actor: string,
    action: AuditAction,
    { reports, owners }: Traces,
    locked: readonly Place[] = [],
  ): Promise<void> {
    const ids = reports.map(({ id }) => id);
    const [first] = ids;
    return this.audit.record(tx, {
      actor,
      action,
      subject: first === undefined ? undefined : { type: 'report', id: first },
      details: {
        reports: ids,
        alsoIn: owners.map(nameOf),
        locked: locked.length > 0 ? locked.map(nameOf) : undefined,
      },
    });
  }
}

async function lockTraces(tx: Tx, idNr: string, found: Traces): Promise<Traces> {
  await lockReports(tx);
  const owners: FileOwner[] = [];
  for (const type of FILE_OWNER_TYPES) {
    const ids = found.owners.filter((owner) => owner.type === type).map(({ id }) => id);
    if (ids.length > 0) owners.push(...(await lockFileOwners(tx, type, ids)));
  }
  return { reports: await reportsOf(tx, idNr), owners };
}

function placesOf(owners: readonly FileOwner[]): Place[] {
  return owners.map(({ type, id }) => ({ type, id }));
}

const nameOf = ({ type, id }: Place): string => `${type} ${id}`;
