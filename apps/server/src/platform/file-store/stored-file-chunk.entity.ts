import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One compressed part of a stored file's content. */
@Entity('stored_file_chunks')
export class StoredFileChunkEntity {
  @PrimaryColumn('uuid') fileId!: string;
  @PrimaryColumn('integer') number!: number;
  @Column('bytea') data!: Buffer;
}
