import { expect, test } from 'vitest';
import { ReportEntity } from '../../../apps/server/src/features/reports/report.entity.js';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { columnNames, selectList } from '../../../apps/server/src/platform/database/entities.js';
import { rows } from '../../../apps/server/src/platform/database/sql.js';
import { createSite } from '../../harness/service.js';

/** Our tables are those of the default schema, but for TypeORM's own. pg-boss has a schema to itself. */
const COLUMNS_OF_TABLES_WITH_A_KEY = `
  SELECT t.relname AS table, a.attname AS column, format_type(a.atttypid, NULL) AS type,
    NOT a.attnotnull AS nullable, a.attnum = ANY(k.conkey) AS key, a.attidentity <> '' AS generated
  FROM pg_class t
    JOIN pg_constraint k ON k.conrelid = t.oid AND k.contype = 'p'
    JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped
  WHERE t.relnamespace = current_schema()::regnamespace AND t.relname <> 'migrations'`;

const describe = ({ table, column, type, nullable, key, generated }) =>
  [`${table}.${column}`, type, nullable && 'nullable', key && 'key', generated && 'generated']
    .filter(Boolean)
    .join(' ');

test('each table with a key has an entity with the same columns', async () => {
  const site = await createSite();
  const { dataSource } = (await site.open()).get(Database).manager;

  const declared = dataSource.entityMetadatas.flatMap(({ tableName, columns }) =>
    columns.map((column) => ({
      table: tableName,
      column: column.databaseName,
      type: dataSource.driver.normalizeType(column) + (column.isArray ? '[]' : ''),
      nullable: column.isNullable,
      key: column.isPrimary,
      generated: column.isGenerated,
    })),
  );
  const migrated = (await site.query(COLUMNS_OF_TABLES_WITH_A_KEY)).map(describe);
  expect(migrated).toContain('reports.id bigint key generated');
  expect(declared.map(describe).sort()).toEqual(migrated.sort());
});

test('a row is the same through its entity and through a derived SELECT list', async () => {
  const { manager } = (await (await createSite()).open()).get(Database);
  const reports = manager.getRepository(ReportEntity);
  const given = {
    importId: '9007199254740993',
    reporterId: 'bank',
    kind: 'iban',
    state: 'ready',
    createdAt: new Date('2026-03-09T08:00:00Z'),
  } as const;

  const { identifiers } = await reports.insert({ ...given });
  const stored = await reports.findOneByOrFail({ id: '1' });

  expect(identifiers).toEqual([{ id: '1' }]);
  expect(stored).toMatchObject({ ...given, deliveryId: null });
  expect(await rows(manager, `SELECT ${selectList(ReportEntity, 'r')} FROM reports r`)).toEqual([
    { ...stored },
  ]);
  expect(columnNames(ReportEntity, ['id', 'refUuid'])).toEqual(['id', 'ref_uuid']);
});
