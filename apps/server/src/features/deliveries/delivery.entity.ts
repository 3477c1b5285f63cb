import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { DeliveryState } from '../../contract/states.js';

/** One ELMA file of reports, from its building to its last answer. */
@Entity('deliveries')
export class DeliveryEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  /** EingangsID and DateiID. */
  @Column('uuid') uuid!: string;
  @Column('uuid') listUuid!: string;
  @Column('text') reporterId!: string;
  @Column('text') accountId!: string;
  @Column('text') state!: DeliveryState;
  @Column('integer') reportCount!: number;
  @Column('text') fileName!: string;
  @Column('uuid', { nullable: true }) xmlFileId!: string | null;
  @Column('uuid', { nullable: true }) signatureFileId!: string | null;
  @Column('boolean') needsRelease!: boolean;
  @Column('timestamptz') builtAt!: Date;
  /** One of several authors, who has checked the others' part. Another author may then release the delivery. */
  @Column('text', { nullable: true }) countersignedBy!: string | null;
  @Column('timestamptz', { nullable: true }) countersignedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) releasedAt!: Date | null;
  @Column('text', { nullable: true }) releasedBy!: string | null;
  @Column('timestamptz', { nullable: true }) stagedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) sentAt!: Date | null;
  @Column('timestamptz', { nullable: true }) acknowledgedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) closedAt!: Date | null;
  @Column('text', { nullable: true }) closedBy!: string | null;
  @Column('text', { nullable: true }) cause!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('timestamptz', { nullable: true }) resentAt!: Date | null;
  @Column('text', { nullable: true }) resentBy!: string | null;
}
