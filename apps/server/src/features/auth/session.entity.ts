import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A login to the review UI. Only the digest of its cookie is stored. */
@Entity('sessions')
export class SessionEntity {
  @PrimaryColumn('bytea') digest!: Buffer;
  @Column('bigint') userId!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') lastUsedAt!: Date;
}
