import { Injectable } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import pg from 'pg';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { execute, row } from '../../platform/database/sql.js';

interface Facts {
  readonly database: string;
  readonly schema: string;
  readonly version: number;
  readonly weOwn: boolean;
  readonly roleOwns: boolean;
  readonly roleCreates: boolean;
}

const FACTS = `
  SELECT quote_ident(current_database()) AS database, quote_ident(current_schema()) AS schema,
    current_setting('server_version_num')::int AS version,
    pg_has_role(relowner, 'USAGE') AS "weOwn", pg_has_role(r.oid, relowner, 'MEMBER') AS "roleOwns",
    has_schema_privilege(r.oid, relnamespace, 'CREATE')
      OR has_database_privilege(r.oid, current_database(), 'CREATE') AS "roleCreates"
  FROM pg_roles r, pg_class c WHERE rolname = $1 AND c.oid = 'audit_entries'::regclass`;

/** Lets a role that owns nothing run the service. It can add to the audit trail, and change no entry. */
@Injectable()
export class RuntimeRole {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
  ) {}

  /** Needs a connection as the tables' owner. It may be repeated. */
  grant(role: string, actor: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const facts = await row<Facts>(tx, FACTS, [role]);
      requireFit(role, facts);
      await execute(tx, grants(pg.escapeIdentifier(role), facts));
      await this.audit.record(tx, { actor, action: 'database.granted', subject: { type: 'role', id: role } });
    });
  }
}

function requireFit(role: string, facts: Facts | undefined): asserts facts is Facts {
  if (!facts) throw new UsageError(`PostgreSQL has no role "${role}". Make it with CREATE ROLE first.`);
  if (!facts.weOwn)
    throw new UsageError('Only the role that owns the tables can grant. Name it in DATABASE_URL.');
  if (facts.roleOwns) {
    throw new UsageError(`The role "${role}" has the owner's rights, so it could rewrite the audit trail.`);
  }
  if (facts.roleCreates) {
    throw new UsageError(
      `The role "${role}" may create objects, and could put its own in place of ours. Revoke CREATE on ` +
        `schema ${facts.schema} and on database ${facts.database} from it and from PUBLIC.`,
    );
  }
}

function grants(role: string, { database, schema, version }: Facts): string {
  const schemas = `SCHEMA ${schema}, pgboss`;
  // MAINTAIN allows the ANALYZE after a large import. Before PostgreSQL 17, that is left to autovacuum.
  const use = `SELECT, INSERT, UPDATE, DELETE${version >= 170_000 ? ', MAINTAIN' : ''}`;
  return `
    GRANT CONNECT, TEMPORARY ON DATABASE ${database} TO ${role};
    GRANT USAGE ON ${schemas} TO ${role};
    GRANT ${use} ON ALL TABLES IN ${schemas} TO ${role};
    GRANT USAGE, SELECT ON ALL SEQUENCES IN ${schemas} TO ${role};
    ALTER DEFAULT PRIVILEGES IN ${schemas} GRANT ${use} ON TABLES TO ${role};
    ALTER DEFAULT PRIVILEGES IN ${schemas} GRANT USAGE, SELECT ON SEQUENCES TO ${role};

    REVOKE ALL ON audit_entries, audit_drafts, audit_reporters, migrations FROM ${role};
    GRANT SELECT ON audit_entries, audit_drafts, audit_reporters, migrations TO ${role};
    GRANT INSERT ON audit_drafts TO ${role};
    -- The trigger appends with the owner's rights. With pg_temp last, no temporary table can stand in for the trail.
    ALTER FUNCTION chain_audit_draft() SECURITY DEFINER SET search_path = ${schema}, pg_temp;
    REVOKE EXECUTE ON FUNCTION chain_audit_draft() FROM PUBLIC`;
}
