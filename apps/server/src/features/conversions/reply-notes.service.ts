import { Injectable } from '@nestjs/common';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { Findings } from '../../platform/findings/findings.js';
import type { ConversionEntity } from './conversion.entity.js';
import { attach, idsOf, lockConversion, subjectOf, updateConversion } from './conversions.repository.js';

const ASKERS = `
  SELECT id FROM conversions
  WHERE state = 'waiting' AND asked::jsonb @> jsonb_build_array(jsonb_build_object('blz', $1::text)) ORDER BY sha256`;

/** The files that one look at a bank's folder has found have the same time. */
const CAME_WITH_IT = `
  SELECT FROM forwarding_replies note JOIN forwarding_replies other USING (sender, received_at)
  WHERE note.id = $1 AND other.id <> note.id LIMIT 1`;

/** Keeps the cover notes of other banks. They answer no record, but may say in any words that nothing changed. */
@Injectable()
export class ReplyNotes {
  constructor(
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
  ) {}

  /** Adds a note from the inbox to each conversion that waits for its sender. */
  async keep(tx: Tx, replyId: string, note: { readonly id: string; readonly sender: string }): Promise<void> {
    const alone = (await rows(tx, CAME_WITH_IT, [replyId])).length === 0;
    const askers: ConversionEntity[] = [];
    for (const id of await idsOf(tx, ASKERS, [note.sender])) {
      const conversion = await lockConversion(tx, id);
      const owes = conversion?.asked.some(({ blz, open }) => blz === note.sender && open > 0);
      if (conversion?.state === 'waiting' && owes) askers.push(conversion);
    }
    for (const { id, asked } of askers) {
      await this.add(tx, SYSTEM, id, note.id);
      if (!alone) continue;
      await updateConversion(tx, id, {
        asked: asked.map((bank) => (bank.blz === note.sender ? { ...bank, noted: true } : bank)),
      });
      await this.findings.raise(tx, {
        kind: 'reply-note-alone',
        subject: subjectOf(id),
        severity: 'warning',
        parameters: { sender: note.sender },
      });
    }
  }

  async add(tx: Tx, actor: string, id: string, fileId: string): Promise<void> {
    await attach(tx, id, [{ id: fileId, kind: 'reply-note' }]);
    await this.audit.record(tx, {
      actor,
      action: 'reply.received',
      subject: subjectOf(id),
      details: { file: fileId },
    });
  }
}
