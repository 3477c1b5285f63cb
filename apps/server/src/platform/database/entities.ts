import { readdir } from 'node:fs/promises';
import { DefaultNamingStrategy, getMetadataArgsStorage } from 'typeorm';

export type EntityClass<Row = object> = new () => Row;

const SOURCES = new URL('../../', import.meta.url);

const columnName = (property: string): string =>
  property.replace(/[A-Z]/g, (first) => `_${first.toLowerCase()}`);

/** Maps the property `reporterId` to the column `reporter_id`. */
export class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string): string {
    return columnName(property);
  }
}

/** The classes of all `*.entity.ts` files of the server, so that a new entity needs no registration. */
export async function findEntities(): Promise<EntityClass[]> {
  const files = (await readdir(SOURCES, { recursive: true })).filter((file) => /\.entity\.[jt]s$/.test(file));
  const load = async (file: string): Promise<EntityClass[]> =>
    Object.values((await import(new URL(file, SOURCES).href)) as Record<string, EntityClass>);
  return (await Promise.all(files.map(load))).flat();
}

function propertiesOf<Row>(entity: EntityClass<Row>): (keyof Row & string)[] {
  return getMetadataArgsStorage()
    .filterColumns(entity)
    .map(({ propertyName }) => propertyName as keyof Row & string);
}

/** The columns of these properties, or of all, for COPY and INSERT: `['id', 'reporter_id']`. */
export function columnNames<Row>(
  entity: EntityClass<Row>,
  properties: readonly (keyof Row & string)[] = propertiesOf(entity),
): string[] {
  return properties.map(columnName);
}

/** A SELECT list whose rows have these properties of the entity, or all: `r.reporter_id AS "reporterId"`. */
export function selectList<Row>(
  entity: EntityClass<Row>,
  tableAlias: string,
  properties: readonly (keyof Row & string)[] = propertiesOf(entity),
): string {
  return properties.map((property) => `${tableAlias}.${columnName(property)} AS "${property}"`).join(', ');
}
