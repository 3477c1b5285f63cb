import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Users are disabled, never deleted or renamed: the audit trail and the four-eyes rule know them by name. */
const USERS = `
  CREATE TABLE users (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    username text NOT NULL UNIQUE,
    display_name text NOT NULL,
    roles text[] NOT NULL,
    password_hash text,
    oidc_issuer text,
    oidc_subject text,
    disabled boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL,
    last_login_at timestamptz,
    UNIQUE (oidc_issuer, oidc_subject),
    CHECK ((password_hash IS NULL) <> (oidc_subject IS NULL))
  )`;

const CREDENTIALS = `
  CREATE TABLE sessions (
    digest bytea PRIMARY KEY,
    user_id bigint NOT NULL REFERENCES users,
    created_at timestamptz NOT NULL,
    last_used_at timestamptz NOT NULL
  );
  CREATE TABLE api_tokens (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest bytea NOT NULL UNIQUE,
    user_id bigint NOT NULL REFERENCES users,
    name text NOT NULL,
    roles text[] NOT NULL,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    revoked_at timestamptz,
    last_used_at timestamptz
  );
  CREATE TABLE login_attempts (
    digest bytea PRIMARY KEY,
    count integer NOT NULL,
    expires_at timestamptz NOT NULL
  )`;

const IDEMPOTENCY_KEYS = `
  CREATE TABLE idempotency_keys (
    key_digest bytea PRIMARY KEY,
    request_digest bytea NOT NULL,
    response json NOT NULL,
    created_at timestamptz NOT NULL
  );
  CREATE INDEX ON idempotency_keys (created_at)`;

export class Access1797000003000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const step of [USERS, CREDENTIALS, IDEMPOTENCY_KEYS]) await runner.query(step);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE idempotency_keys, login_attempts, api_tokens, sessions, users');
  }
}
