import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A file from the inbox with another bank's reply to forwarded records. */
@Entity('forwarding_replies')
export class ForwardingReplyEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') sender!: string;
  @Column('uuid') fileId!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('timestamptz', { nullable: true }) handledAt!: Date | null;
  @Column('uuid', { nullable: true }) noteFileId!: string | null;
}
