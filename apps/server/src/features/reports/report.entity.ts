import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ReportState } from '../../contract/states.js';

/** The state of a report to the BZSt. Its personal data is in `report_data`. */
@Entity('reports')
export class ReportEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  /** The MeldUUID. */
  @Column('uuid') uuid!: string;
  @Column('bigint') importId!: string;
  @Column('integer', { nullable: true }) line!: number | null;
  @Column('text') reporterId!: string;
  @Column('text') kind!: 'iban' | 'leermeldung' | 'storno';
  /** For a Storno: the MeldUUID of the report that it cancels. */
  @Column('uuid', { nullable: true }) refUuid!: string | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('text') state!: ReportState;
  @Column('text', { nullable: true }) fault!: string | null;
  @Column('text', { nullable: true }) foreseenCode!: string | null;
  @Column('bigint', { nullable: true }) deliveryId!: string | null;
  @Column('text', { nullable: true }) returnCode!: string | null;
  @Column('timestamptz', { nullable: true }) answeredAt!: Date | null;
  @Column('bigint', { nullable: true }) downloadId!: string | null;
  @Column('bigint', { nullable: true }) successorId!: string | null;
  @Column('timestamptz', { nullable: true }) settledAt!: Date | null;
  @Column('text', { nullable: true }) settledBy!: string | null;
}
