import { Injectable } from '@nestjs/common';
import { FROM_NOW } from '../../../contract/index.js';
import { Database } from '../../../platform/database/database.js';
import { RefusalError } from '../../../platform/refusal.js';
import { readDetails, type DetailRow } from '../report-rows.js';
import { formatCursor, parseCursor, sealOf } from './cursor.js';
import { findHead, numberChanges, placesAfter, type Head, type Place } from './feed.repository.js';

export interface FeedRequest {
  readonly cursor?: string;
  /** Null for all Melder. */
  readonly reporterIds: readonly string[] | null;
  readonly limit: number;
}

export interface FeedPage {
  readonly items: DetailRow[];
  readonly nextCursor: string;
  readonly more: boolean;
}

const BEGINNING: Place = { number: '0', reportId: '0' };

const behind = ({ number }: Head): Place => ({ number: String(BigInt(number) + 1n), reportId: '0' });

/** Gives the reports that have changed since a cursor, each in its present state. */
@Injectable()
export class ReportFeed {
  constructor(private readonly database: Database) {}

  async read(request: FeedRequest): Promise<FeedPage> {
    const { reporterIds, limit } = request;
    const { manager } = this.database;
    const end = behind(await this.database.transaction(numberChanges));
    const start = request.cursor === FROM_NOW ? end : await this.resume(request);
    const found = await placesAfter(manager, start, reporterIds, limit + 1);
    const places = found.slice(0, limit);
    const ids = places.map(({ reportId }) => reportId);
    const reports = new Map((await readDetails(manager, ids)).map((report) => [report.id, report]));

    // A report may have changed again while it was read. The seal must cover that change too, or a restore could
    // take it back unnoticed.
    const head = await this.database.transaction(numberChanges);
    const more = found.length > limit;
    const after = (more && places.at(-1)) || end;
    return {
      items: ids.flatMap((id) => reports.get(id) ?? []),
      nextCursor: formatCursor({ after, headNumber: head.number, seal: sealOf(head, reporterIds) }),
      more,
    };
  }

  private async resume({ cursor, reporterIds }: FeedRequest): Promise<Place> {
    if (cursor === undefined) return BEGINNING;
    const { after, headNumber, seal } = parseCursor(cursor);
    const head = await findHead(this.database.manager, headNumber);
    if (head && sealOf(head, reporterIds) === seal) return after;
    throw new RefusalError('cursor-void', {
      de: 'Die Datenbank wurde zurückgesetzt, oder die Lesemarke gehört zu einer anderen Installation oder zu anderen Meldern.',
      detail:
        'the database was restored to an earlier state, or the cursor is of another installation or of other ' +
        'Melder. Read the feed again without a cursor, and match reports by MeldUUID, since ids may have changed',
    });
  }
}
