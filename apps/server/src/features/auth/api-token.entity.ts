import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Role } from '../../contract/index.js';

/** A user's token for the API. Only its digest is stored. */
@Entity('api_tokens')
export class ApiTokenEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bytea') digest!: Buffer;
  @Column('bigint') userId!: string;
  @Column('text') name!: string;
  @Column('text', { array: true }) roles!: Role[];
  /** The Melder to whom the token is limited. Its owner's limit holds as well. */
  @Column('text', { array: true, nullable: true }) reporterIds!: string[] | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
  @Column('timestamptz', { nullable: true }) revokedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastUsedAt!: Date | null;
}
