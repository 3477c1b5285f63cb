import { Injectable } from '@nestjs/common';
import { dayInBerlin } from 'ibanwerk/files';
import type { Assignee, CaseFilter, CaseSummary, CaseType, Page, Paging } from '../../contract/index.js';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../platform/http/caller.js';
import type { Call, Reply } from '../../platform/http/endpoint.js';
import { mapPage } from '../../platform/http/paging.js';
import { RefusalError, found } from '../../platform/refusal.js';
import { listAssignees } from './assignees.queries.js';
import { readFiltered, type CaseQuery, type Viewer } from './case-lists.js';
import { countView, readItems, readNotes, readSummaries, withReplacedReports } from './cases.queries.js';
import { addNote, saveCases } from './cases.repository.js';

/** The assignee, the Wiedervorlage and the notes of the reports and findings in the review queue. */
@Injectable()
export class Cases {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** A page of the list that `read` gives, in the view and order that `query` asks for, each item with its case. */
  async list<Query extends CaseFilter & Paging, Item extends { id: string }>(
    type: CaseType,
    caller: Caller,
    query: Query,
    read: (query: Query, cases: CaseQuery) => Promise<Page<Item>>,
  ): Promise<Page<Item & { case: CaseSummary }>> {
    const viewer = this.viewerOf(caller);
    const page = await readFiltered(type, query, viewer, (cases, { cursor, limit, total }) =>
      read({ ...query, cursor, limit, total }, cases),
    );
    const ids = page.items.map(({ id }) => id);
    const summaries = await readSummaries(this.database.manager, type, ids, viewer.today);
    return mapPage(page, (item) => ({ ...item, case: found(summaries.get(item.id)) }));
  }

  async count(type: CaseType, caller: Caller): Promise<{ mine: number; due: number }> {
    const [{ manager }, viewer] = [this.database, this.viewerOf(caller)];
    return {
      mine: await countView(manager, type, 'mine', viewer),
      due: await countView(manager, type, 'due', viewer),
    };
  }

  async read(type: CaseType, id: string): Promise<Reply<'getReportCase'>> {
    const { manager } = this.database;
    const summary = found((await readSummaries(manager, type, [id], dayInBerlin(this.clock.now()))).get(id));
    const ids = type === 'report' ? await withReplacedReports(manager, id) : [id];
    return { ...summary, notes: await readNotes(manager, type, ids) };
  }

  /** With an item, only those who can see it. */
  async assignees(
    { scope }: Caller,
    { type = 'report', id }: Call<'listAssignees'>['query'],
  ): Promise<Assignee[]> {
    const { manager } = this.database;
    const items = id ? [found((await readItems(manager, type, [id], scope))[0])] : [];
    return listAssignees(
      manager,
      scope,
      items.map(({ reporterId }) => reporterId),
    );
  }

  /** Changes those of the items that are in the review queue. It is refused if that is none. */
  update(
    { username: actor, scope }: Caller,
    { type, ids, assignee, followUpOn, note }: Call<'updateCases'>['body'],
  ): Promise<Reply<'updateCases'>> {
    return this.database.transaction(async (tx) => {
      const items = await readItems(tx, type, ids, scope);
      const changed = items.filter((item) => item.open);
      const open = changed.map(({ id }) => id);
      const [first] = open;
      if (!first) throw new RefusalError(items.length > 0 ? 'already-settled' : 'not-found');
      const fit = await listAssignees(
        tx,
        scope,
        changed.map(({ reporterId }) => reporterId),
      );
      if (assignee && !fit.some(({ username }) => username === assignee))
        throw new RefusalError('assignee-unfit');

      const caseIds = await saveCases(tx, type, open, { assignee, followUpOn });
      if (note) await addNote(tx, caseIds, { author: actor, writtenAt: this.clock.now(), text: note });

      const subject = open.length === 1 ? { type, id: first } : undefined;
      const details = { count: open.length, [`${type}s`]: open };
      const entries = [
        ['case.assigned', assignee, { assignee }],
        ['case.follow-up-set', followUpOn, { followUpOn }],
        ['case.noted', note, {}],
      ] as const;
      for (const [action, given, more] of entries) {
        if (given !== undefined)
          await this.audit.record(tx, { actor, action, subject, details: { ...details, ...more } });
      }
      return { done: open.length, skipped: [...new Set(ids)].filter((id) => !open.includes(id)) };
    });
  }

  private viewerOf({ username, scope }: Caller): Viewer {
    return { username, scope, today: dayInBerlin(this.clock.now()) };
  }
}
