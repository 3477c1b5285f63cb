import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Something that needs a person's attention. */
@Entity('findings')
export class FindingEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') kind!: string;
  @Column('text') subjectType!: string;
  @Column('text') subjectId!: string;
  @Column('text') severity!: 'error' | 'warning';
  @Column('jsonb') parameters!: Record<string, unknown>;
  @Column('text') state!: 'open' | 'resolved' | 'dismissed';
  @Column('timestamptz') raisedAt!: Date;
  @Column('timestamptz', { nullable: true }) settledAt!: Date | null;
  @Column('text', { nullable: true }) settledBy!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  /** When the cause went away. Until then the same finding is not raised again, even if it was dismissed. */
  @Column('timestamptz', { nullable: true }) clearedAt!: Date | null;
}
