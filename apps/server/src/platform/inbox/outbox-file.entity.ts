import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A stored file that still has to be written to an outbox folder. */
@Entity('outbox_files')
export class OutboxFileEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') area!: string;
  @Column('text') owner!: string;
  @Column('text') name!: string;
  @Column('uuid') fileId!: string;
  /** The name of the hidden file that holds the whole content, until that file is renamed. */
  @Column('text', { nullable: true }) draft!: string | null;
  @Column('bigint', { generated: 'identity' }) position!: string;
}
