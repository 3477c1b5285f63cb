import { createHash } from 'node:crypto';
import { rows, type Tx } from '../database/sql.js';

export interface Verification {
  readonly intact: boolean;
  /** How many entries, from the first on, are sound. */
  readonly entries: number;
  /** The hash of the last of these. */
  readonly head: string | null;
  readonly fault: string | null;
}

interface Link {
  readonly seq: string;
  readonly at: Date;
  readonly actor: string;
  readonly action: string;
  readonly subject_type: string | null;
  readonly subject_id: string | null;
  readonly details: string;
  readonly hash: string;
}

const PAGE = 5000;

/** The database computes this when it appends. It is computed again here, since the database is under test. */
function hashOf(link: Link, previous: string | null): string {
  const { seq, at, actor, action, subject_type, subject_id, details } = link;
  const fields = [previous, seq, at, actor, action, subject_type, subject_id, details];
  return createHash('sha256').update(JSON.stringify(fields)).digest('hex');
}

export async function verifyChain(tx: Tx, kept?: string): Promise<Verification> {
  let entries = 0;
  let head: string | null = null;
  let keptFound = kept === undefined;
  const result = (fault: string | null): Verification => ({ intact: !fault, entries, head, fault });

  for await (const link of links(tx)) {
    if (Number(link.seq) !== entries + 1)
      return result(`entry ${link.seq} stands where ${entries + 1} should`);
    if (link.hash !== hashOf(link, head)) return result(`entry ${link.seq} does not match its hash`);
    entries++;
    head = link.hash;
    keptFound ||= head === kept;
  }
  return result(keptFound ? null : 'no entry has the hash that was kept: entries were removed or rewritten');
}

async function* links(tx: Tx): AsyncGenerator<Link> {
  const sql = `SELECT seq, at, actor, action, subject_type, subject_id, details::text, hash
               FROM audit_entries WHERE $1::bigint IS NULL OR seq > $1 ORDER BY seq LIMIT ${PAGE}`;
  let page: Link[] = [];
  do {
    page = await rows<Link>(tx, sql, [page.at(-1)?.seq]);
    yield* page;
  } while (page.length === PAGE);
}
