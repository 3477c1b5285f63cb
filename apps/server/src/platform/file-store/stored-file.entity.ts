import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A file that the service keeps. Erasing it removes its name and its chunks, and leaves this row. */
@Entity('stored_files')
export class StoredFileEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @Column('bigint') size!: string;
  @Column('text') sha256!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) erasedAt!: Date | null;
  /** It holds an erased person, and is kept only as other people's evidence. */
  @Column('timestamptz', { nullable: true }) lockedAt!: Date | null;
}
