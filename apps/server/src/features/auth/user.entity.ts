import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Role } from '../../contract/index.js';

/** A local or single-sign-on user. Users are disabled, never deleted or renamed. */
@Entity('users')
export class UserEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') username!: string;
  @Column('text') displayName!: string;
  @Column('text', { array: true }) roles!: Role[];
  /** The Melder to whom the user is limited. Null is no limit. */
  @Column('text', { array: true, nullable: true }) reporterIds!: string[] | null;
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('text', { nullable: true }) oidcIssuer!: string | null;
  @Column('text', { nullable: true }) oidcSubject!: string | null;
  @Column('boolean') disabled!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) lastLoginAt!: Date | null;
}
