import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A counter of login attempts, for the throttle. */
@Entity('login_attempts')
export class LoginAttemptEntity {
  @PrimaryColumn('bytea') digest!: Buffer;
  @Column('integer') count!: number;
  @Column('timestamptz') expiresAt!: Date;
}
