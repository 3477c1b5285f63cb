import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One entry of the audit trail. Only the trigger on `audit_drafts` writes this table. */
@Entity('audit_entries')
export class AuditEntryEntity {
  @PrimaryColumn('bigint') seq!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  @Column('text', { nullable: true }) subjectType!: string | null;
  @Column('text', { nullable: true }) subjectId!: string | null;
  @Column('json') details!: Record<string, unknown>;
  @Column('text') hash!: string;
}
