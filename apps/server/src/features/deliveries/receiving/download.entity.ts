import type { Problem } from 'ibanwerk/files';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The fields of a feedback, the errors that refuse a whole file, or why a file is unreadable. They may quote people. */
export interface DownloadDetails {
  readonly fields?: { name: string; text: string }[];
  readonly errors?: { message: string; meldUuid: string | null }[];
  readonly problems?: Problem[];
}

/** A file that was fetched from ELMA. */
@Entity('downloads')
export class DownloadEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('uuid') fileId!: string;
  @Column('text') fileName!: string;
  @Column('text') fileSha256!: string;
  @Column('timestamptz') fetchedAt!: Date;
  @Column('timestamptz', { nullable: true }) processedAt!: Date | null;
  @Column('text', { nullable: true }) kind!: 'feedback' | 'answer' | 'unreadable' | null;
  @Column('text', { nullable: true }) verdict!: 'accepted' | 'rejected' | 'unclear' | null;
  @Column('bigint', { nullable: true }) deliveryId!: string | null;
  @Column('integer', { nullable: true }) answerCount!: number | null;
  @Column('jsonb', { nullable: true }) details!: DownloadDetails | null;
  /** The tables of return codes that it put into the outbox, one for each Melder. */
  @Column('uuid', { array: true }) resultFileIds!: string[];
}
