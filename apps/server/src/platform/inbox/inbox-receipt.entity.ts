import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Records that a file was taken from the inbox, so that it is not taken again after a crash. */
@Entity('inbox_receipts')
export class InboxReceiptEntity {
  @PrimaryColumn('uuid') id!: string;
  /** False for a file that was too large to store. */
  @Column('boolean') stored!: boolean;
  @Column('timestamptz') receivedAt!: Date;
  @Column('uuid', { nullable: true }) noteFileId!: string | null;
}
