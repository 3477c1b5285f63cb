import type { TableChoice } from 'ibanwerk/files';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A table of reports from the inbox, or a held stock. It waits until it has an import or a refusal. */
@Entity('report_arrivals')
export class ReportArrivalEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') reporterId!: string;
  @Column('uuid') fileId!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('timestamptz', { nullable: true }) handledAt!: Date | null;
  @Column('bigint', { nullable: true }) importId!: string | null;
  @Column('text', { nullable: true }) refusal!: string | null;
  @Column('uuid', { nullable: true }) receiptFileId!: string | null;
  /** Set for a whole stock that was held back for a reviewer: its rows, and the people whom it lacks. */
  @Column('integer', { nullable: true }) heldRows!: number | null;
  @Column('integer', { nullable: true }) heldMissing!: number | null;
  /** The sheet and the columns that were chosen for it. */
  @Column('jsonb', { nullable: true }) heldChoice!: TableChoice | null;
}
