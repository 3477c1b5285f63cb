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

/** An entry is dated when it is made and numbered when it commits, so a long transaction puts it a little out of order. */
const MAX_DISORDER_HOURS = 6;

/** The triggers that are missing or off. `append_only` must also fire for a session that poses as a replica. */
const GUARDS_OFF = `
  SELECT name FROM (VALUES ('append_only', 'audit_entries', '{A}'), ('chain', 'audit_drafts', '{O,A}')) AS guard (name, host, modes)
  WHERE NOT EXISTS (
    SELECT FROM pg_trigger WHERE tgrelid = host::regclass AND tgname = name AND tgenabled::text = ANY(modes::text[]))`;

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
  let latest = -Infinity;
  let backDated: string | undefined;
  const result = (fault: string | null): Verification => ({ intact: !fault, entries, head, fault });

  for await (const link of links(tx)) {
    if (Number(link.seq) !== entries + 1)
      return result(`entry ${link.seq} stands where ${entries + 1} should`);
    if (link.hash !== hashOf(link, head)) return result(`entry ${link.seq} does not match its hash`);
    entries++;
    head = link.hash;
    latest = Math.max(latest, Number(link.at));
    if (latest - Number(link.at) > MAX_DISORDER_HOURS * 3_600_000) backDated ??= link.seq;
    if (head !== kept) continue;
    keptFound = true;
    // The check that gave this head has told of the dates up to here.
    backDated = undefined;
  }
  if (!keptFound) return result('no entry has the hash that was kept: entries were removed or rewritten');
  const off = await rows<{ name: string }>(tx, GUARDS_OFF);
  const faults = off.map(({ name }) => `the trigger ${name} is switched off or missing`);
  if (backDated)
    faults.push(`entry ${backDated} is dated more than ${MAX_DISORDER_HOURS} hours before an earlier one`);
  return result(faults.join('; ') || null);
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
