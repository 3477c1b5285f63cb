import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The response to a request with an `Idempotency-Key`, which a repeat of the request gets again. */
@Entity('idempotency_keys')
export class IdempotencyKeyEntity {
  @PrimaryColumn('bytea') keyDigest!: Buffer;
  @Column('bytea') requestDigest!: Buffer;
  @Column('json') response!: object;
  @Column('timestamptz') createdAt!: Date;
}
