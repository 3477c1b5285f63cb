import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import type { Query } from '../../platform/http/endpoint.js';
import { listFindings, type FindingView } from './findings.queries.js';

/** Findings for the command line, as the UI lists them. */
@Injectable()
export class FindingLookup {
  constructor(private readonly database: Database) {}

  async list(filter: Query<'listFindings'>): Promise<{ findings: FindingView[]; more: boolean }> {
    const { items, nextCursor } = await listFindings(this.database.manager, filter);
    return { findings: items, more: nextCursor !== null };
  }
}
