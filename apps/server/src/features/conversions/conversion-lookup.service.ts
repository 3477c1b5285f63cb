import { Injectable } from '@nestjs/common';
import type { ConversionState } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { listConversions, readDetail, type ConversionDetailView } from './conversions.queries.js';

/** Conversions for the command line, as the UI shows them. */
@Injectable()
export class ConversionLookup {
  constructor(private readonly database: Database) {}

  /** The newest first. */
  async list(filter: {
    state?: ConversionState;
    customer?: string;
    limit: number;
  }): Promise<{ conversions: ConversionDetailView[]; more: boolean }> {
    const { items, nextCursor } = await listConversions(this.database.manager, filter);
    const conversions: ConversionDetailView[] = [];
    for (const { id } of items) conversions.push(await this.detail(id));
    return { conversions, more: nextCursor !== null };
  }

  detail(id: string): Promise<ConversionDetailView> {
    return readDetail(this.database.manager, id);
  }
}
