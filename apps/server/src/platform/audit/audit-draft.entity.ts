import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An audit entry whose transaction has not committed yet. At the commit, a trigger moves it to `audit_entries`. */
@Entity('audit_drafts')
export class AuditDraftEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  @Column('text', { nullable: true }) subjectType!: string | null;
  @Column('text', { nullable: true }) subjectId!: string | null;
  @Column('json') details!: Record<string, unknown>;
}
