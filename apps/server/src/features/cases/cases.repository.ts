import type { CaseType } from '../../contract/index.js';
import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { CASE_ITEMS } from './case-items.js';

/** What is undefined stays as it is. */
export interface CaseChange {
  readonly assignee?: string | null;
  readonly followUpOn?: string | null;
}

/** Makes or changes the case of each item, and gives the ids of the cases. */
export async function saveCases(
  tx: Tx,
  type: CaseType,
  ids: readonly string[],
  { assignee, followUpOn }: CaseChange,
): Promise<string[]> {
  const { column } = CASE_ITEMS[type];
  const saved = await rows<{ id: string }>(
    tx,
    `INSERT INTO cases AS c (${column}, assignee, follow_up_on) SELECT unnest($1::bigint[]), $2, $3
     ON CONFLICT (${column}) DO UPDATE SET
       assignee = ${assignee === undefined ? 'c' : 'excluded'}.assignee,
       follow_up_on = ${followUpOn === undefined ? 'c' : 'excluded'}.follow_up_on
     RETURNING id`,
    [ids, assignee, followUpOn],
  );
  return saved.map(({ id }) => id);
}

export async function addNote(
  tx: Tx,
  caseIds: readonly string[],
  { author, writtenAt, text }: { author: string; writtenAt: Date; text: string },
): Promise<void> {
  await execute(
    tx,
    'INSERT INTO case_notes (case_id, author, written_at, text) SELECT unnest($1::bigint[]), $2, $3, $4',
    [caseIds, author, writtenAt, text],
  );
}

const PASS_ON = `
  UPDATE cases SET finding_id = newest.ids[1]
  FROM (SELECT ARRAY(
    SELECT id FROM findings WHERE kind = $1 AND subject_type = $2 AND subject_id = $3 ORDER BY id DESC LIMIT 2) AS ids) newest
  WHERE finding_id = newest.ids[2]`;

/** After a finding was replaced by a new one of its kind and subject, gives its case to the new one. */
export async function passOnCase(tx: Tx, kind: string, subject: { type: string; id: string }): Promise<void> {
  await execute(tx, PASS_ON, [kind, subject.type, subject.id]);
}
