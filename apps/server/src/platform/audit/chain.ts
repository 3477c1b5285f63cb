import { createHash } from 'node:crypto';
import type { ChainFault } from '../../contract/index.js';
import { rows, type Tx } from '../database/sql.js';

export interface Verification {
  readonly intact: boolean;
  /** How many entries, from the first on, are sound. */
  readonly entries: number;
  /** The hash of the last of these. */
  readonly head: string | null;
  /** All faults, in English. */
  readonly fault: string | null;
  readonly faults: readonly ChainFault[];
  /** The number of the entry that a fault is about. */
  readonly faultyEntry: number | null;
}

interface Fault {
  readonly code: ChainFault;
  readonly text: string;
  readonly seq?: string;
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
  const result = (...found: Fault[]): Verification => ({
    intact: found.length === 0,
    entries,
    head,
    fault: found.map(({ text }) => text).join('; ') || null,
    faults: [...new Set(found.map(({ code }) => code))],
    faultyEntry: Number(found.find(({ seq }) => seq)?.seq) || null,
  });

  for await (const link of links(tx)) {
    const { seq } = link;
    if (Number(seq) !== entries + 1)
      return result({ code: 'gap', seq, text: `entry ${seq} is in the place of entry ${entries + 1}` });
    if (link.hash !== hashOf(link, head))
      return result({ code: 'altered', seq, text: `entry ${seq} does not match its hash` });
    entries++;
    head = link.hash;
    latest = Math.max(latest, Number(link.at));
    if (latest - Number(link.at) > MAX_DISORDER_HOURS * 3_600_000) backDated ??= link.seq;
    if (head !== kept) continue;
    keptFound = true;
    // The check that gave this head has told of the dates up to here.
    backDated = undefined;
  }
  if (!keptFound) {
    const text = 'no entry has the hash that was kept: entries were removed or rewritten';
    return result({ code: 'kept-missing', text });
  }
  const off = await rows<{ name: string }>(tx, GUARDS_OFF);
  const faults = off.map(({ name }): Fault => ({
    code: 'guard-off',
    text: `the trigger ${name} is switched off or missing`,
  }));
  if (backDated) {
    const text = `entry ${backDated} is dated more than ${MAX_DISORDER_HOURS} hours before an earlier one`;
    faults.push({ code: 'back-dated', seq: backDated, text });
  }
  return result(...faults);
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
