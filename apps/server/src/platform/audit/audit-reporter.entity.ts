import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Says that an audit entry concerns a Melder. A trigger fills the table, and the hash chain does not cover it. */
@Entity('audit_reporters')
export class AuditReporterEntity {
  @PrimaryColumn('text') reporterId!: string;
  @PrimaryColumn('bigint') seq!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') action!: string;
}
