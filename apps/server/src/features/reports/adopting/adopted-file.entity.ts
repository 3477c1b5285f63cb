import { Entity, PrimaryColumn } from 'typeorm';

/** A file whose import was lost in a restore. If it is handed in again, it counts as repeated. */
@Entity('adopted_files')
export class AdoptedFileEntity {
  @PrimaryColumn('text') reporterId!: string;
  /** Of its name and content. The name itself may be personal data. */
  @PrimaryColumn('text') checksum!: string;
}
