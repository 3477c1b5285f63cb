import { Injectable } from '@nestjs/common';
import { dayInBerlin } from 'ibanwerk/files';
import {
  EXPORT_MEDIA_TYPES,
  type Exporting,
  type ListName,
  type Page,
  type Paging,
} from '../../contract/index.js';
import { AuditTrail, type AuditEvent, type Subject } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { FileStore, LOCKED } from '../file-store/file-store.js';
import { RefusalError, found } from '../refusal.js';
import type { Caller } from './caller.js';
import type { Download } from './download.js';
import { tableFile, type Column } from './table-file.js';
import type { Scope } from '../scope.js';

type ExportQuery = Exporting &
  Period &
  Readonly<Record<string, string | number | boolean | Scope | undefined>>;

interface Period {
  readonly from?: string;
  readonly to?: string;
}

/** For a file's name: the period that a list is filtered by, or else the day of the export. */
export function daysInName({ from, to }: Period, now: Date): string {
  const today = dayInBerlin(now);
  return from ? `${from}_${to ?? today}` : to ? `bis-${to}` : today;
}

/** Gives files and exports to a user, and commits an audit entry before the first byte is sent. */
@Injectable()
export class Disclosures {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly files: FileStore,
    private readonly clock: Clock,
  ) {}

  record({ username, tokenId }: Caller, event: Omit<AuditEvent, 'actor'>): Promise<void> {
    const details = { ...event.details, token: tokenId };
    return this.audit.record(this.database.manager, { ...event, actor: username, details });
  }

  /** The caller has checked that the file belongs to `subject`. */
  async file(caller: Caller, subject: Subject, fileId: string): Promise<Download> {
    const file = found(await this.files.find(fileId));
    if (file.locked)
      throw new RefusalError('forbidden', {
        detail: LOCKED,
        de: 'Die Datei enthält Daten einer gelöschten Person. Sie wird nur als Nachweis für andere aufbewahrt und lässt sich nicht herunterladen.',
      });
    await this.record(caller, { action: 'file.downloaded', subject, details: { file: file.id } });
    return { name: file.name, bytes: file.size, content: this.files.source(file).open() };
  }

  /** Exports what `read`, the reader of a list's pages, gives for the same filters. */
  async list<Query extends ExportQuery, Item>(
    { caller, query }: { caller: Caller; query: Query },
    name: ListName,
    columns: readonly Column<Item>[],
    read: (query: Query & Paging) => Promise<Page<Item>>,
  ): Promise<Download> {
    await this.record(caller, {
      action: 'list.exported',
      subject: { type: 'list', id: name },
      details: query,
    });
    return {
      name: `ibanwerk-${name}-${daysInName(query, this.clock.now())}.${query.format}`,
      mediaType: EXPORT_MEDIA_TYPES[query.format],
      content: tableFile({ columns, read: (paging) => read({ ...query, ...paging }) }, query),
    };
  }
}
