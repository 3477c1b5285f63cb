import { one, type Tx } from '../../../platform/database/sql.js';
import type { FileOutcome } from '../../../platform/jobs/job.js';
import type { DownloadEntity } from './download.entity.js';

type Facts = Pick<DownloadEntity, 'fileName' | 'kind' | 'verdict' | 'deliveryId' | 'answerCount'> & {
  readonly reporterId: string | null;
  readonly state: string | null;
  readonly rejected: number | null;
};

const FACTS = `
  SELECT d.file_name AS "fileName", kind, verdict, delivery_id AS "deliveryId", answer_count AS "answerCount",
    reporter_id AS "reporterId", state,
    (SELECT sum(count)::int FROM report_tallies WHERE delivery_id = d.delivery_id AND state = 'rejected') AS rejected
  FROM downloads d LEFT JOIN deliveries ON deliveries.id = delivery_id WHERE d.id = $1`;

function inWords({ kind, verdict, deliveryId, answerCount, state, rejected }: Facts): string {
  if (kind === 'unreadable') return 'not understood';
  if (deliveryId === null) return `${kind} that fits no delivery`;
  if (kind === 'feedback') return `feedback on delivery ${deliveryId}: ${verdict}`;
  return `answer to delivery ${deliveryId}: return codes ${answerCount}; the delivery is ${state}, rejected ${rejected ?? 0}`;
}

/** What a download turned out to be, once it has been read. */
export async function downloadOutcome(tx: Tx, id: string): Promise<FileOutcome> {
  const facts = await one<Facts>(tx, FACTS, [id]);
  return { owner: facts.reporterId ?? 'ELMA', name: facts.fileName, outcome: inWords(facts) };
}
