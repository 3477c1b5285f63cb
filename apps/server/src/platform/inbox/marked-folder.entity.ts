import { Entity, PrimaryColumn } from 'typeorm';

/** An inbox or outbox below `inbox.folder` that has had a marker file. */
@Entity('marked_folders')
export class MarkedFolderEntity {
  @PrimaryColumn('text') path!: string;
}
