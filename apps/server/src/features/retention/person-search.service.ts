import { Inject, Injectable } from '@nestjs/common';
import { isValidIban } from 'ibanwerk/accounts';
import { Database } from '../../platform/database/database.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { FileStore } from '../../platform/file-store/file-store.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { DATA_WITH_REPORTS } from '../reports/index.js';
import { findFileOwners, type FileOwner, type FileOwnerType } from './file-owners.js';
import { mentionOf, mentions } from './mentions.rules.js';
import { IS_OPEN } from './report-data.js';

export interface TracedReport {
  readonly id: string;
  readonly state: string;
  readonly open: boolean;
  readonly iban: string | null;
}

export interface Traces {
  readonly reports: readonly TracedReport[];
  readonly owners: readonly FileOwner[];
}

/** A person's reports: those with the IdNr, unreadable rows that quote it, and their predecessors, where it may be mistyped. */
const REPORTS = `
  WITH RECURSIVE own AS (
    SELECT report_id AS id FROM report_data WHERE id_nr = $1
    UNION SELECT id FROM reports JOIN report_data ON report_id = id
      WHERE fault IS NOT NULL AND concat(fields, problems) ~ $2
    UNION SELECT r.id FROM own JOIN reports r ON r.successor_id = own.id AND r.state = 'replaced')
  SELECT r.id, r.state, ${IS_OPEN} AS open, d.iban FROM ${DATA_WITH_REPORTS}
  WHERE d.report_id = ANY(ARRAY(SELECT id FROM own)) ORDER BY r.id`;

const THEIR_DELIVERIES = `
  SELECT delivery_id FROM reports WHERE id = ANY($1)
  UNION SELECT delivery_id FROM former_deliveries WHERE report_id = ANY($1)`;

/** SQL conditions for the owners of files that the tables link to the reports in $1. */
const LINKED = [
  ['import', 't.id IN (SELECT import_id FROM reports WHERE id = ANY($1))'],
  ['delivery', `t.id IN (${THEIR_DELIVERIES})`],
  ['download', `t.kind = 'answer' AND t.delivery_id IN (${THEIR_DELIVERIES})`],
] as const;

/**
 * No table ties a person to a row that was unchanged, to a refused file, or to a report that is erased already. So
 * the files themselves are read.
 */
const BY_IDNR: readonly FileOwnerType[] = ['import', 'arrival', 'delivery', 'download', 'inbox-file'];
const BY_IBAN: readonly FileOwnerType[] = ['conversion', 'reply', 'payment-file', 'inbox-file'];

export function reportsOf(tx: Tx, idNr: string): Promise<TracedReport[]> {
  return rows<TracedReport>(tx, REPORTS, [idNr, mentionOf([idNr])]);
}

/** Finds where a person's data is stored. */
@Injectable()
export class PersonSearch {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
  ) {}

  /** With `accounts`, also the conversions and payment files that hold an IBAN of the person's reports. */
  async trace(idNr: string, accounts: boolean): Promise<Traces> {
    const { manager } = this.database;
    const reports = await reportsOf(manager, idNr);
    const ids = reports.map(({ id }) => id);
    const owners: FileOwner[] = [];
    for (const [type, where] of LINKED) owners.push(...(await findFileOwners(manager, type, where, [ids])));
    for (const type of BY_IDNR) owners.push(...(await this.search(type, [idNr], owners)));

    const ibans = reports.flatMap(({ iban }) => (iban && isValidIban(iban) ? [iban] : []));
    if (accounts && ibans.length > 0)
      for (const type of BY_IBAN) owners.push(...(await this.search(type, ibans, owners)));
    return { reports, owners };
  }

  private async search(
    type: FileOwnerType,
    values: readonly string[],
    known: readonly FileOwner[],
  ): Promise<FileOwner[]> {
    const knownIds = known.filter((owner) => owner.type === type).map(({ id }) => id);
    const found: FileOwner[] = [];
    for (const owner of await findFileOwners(this.database.manager, type, 't.id <> ALL($1)', [knownIds])) {
      if (await this.holds(owner, mentionOf(values))) found.push(owner);
    }
    return found;
  }

  private async holds({ files }: FileOwner, mention: string): Promise<boolean> {
    for (const id of files) {
      const file = await this.store.find(id);
      if (!file) continue;
      if (new RegExp(mention, 'i').test(file.name)) return true;
      if (await mentions(this.store.source(file), mention, this.settings.limits)) return true;
    }
    return false;
  }
}
