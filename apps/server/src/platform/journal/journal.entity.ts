import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The only row says which journal belongs to this database. */
@Entity('journal')
export class JournalEntity {
  @PrimaryColumn('boolean') onlyRow!: boolean;
  /** A file in the journal bears this id. Null after the restore of a backup that is older than its journal. */
  @Column('uuid', { nullable: true }) id!: string | null;
  /** The database comes from a backup, and has not seen its journal since. */
  @Column('boolean') restored!: boolean;
}
