/**
 * The reads that most requests make load their entities here, because TypeORM takes longer to write a query and to make
 * entities of its rows than PostgreSQL takes to answer it.
 */
import type { EntityManager } from 'typeorm';

const columnLists = new Map<object, string>();

/**
 * Runs the query that `sql` writes, and returns an entity of each row. `sql` gets the list of the entity's columns, for
 * a table with the alias `e`.
 */
export async function selectEntities<Entity extends object>(
  db: EntityManager,
  entity: new () => Entity,
  sql: (columns: string) => string,
  values: unknown[],
): Promise<Entity[]> {
  const columns = columnLists.get(entity) ?? listColumns(db, entity);
  columnLists.set(entity, columns);
  const rows = await db.query<object[]>(sql(columns), values);
  return rows.map((row) => Object.assign(new entity(), row));
}

function listColumns(db: EntityManager, entity: new () => object): string {
  const { columns } = db.dataSource.getMetadata(entity);
  return columns
    .map(
      ({ databaseName, propertyName, type }) =>
        `e.${databaseName}${type === 'bigint' ? '::float8' : ''} AS "${propertyName}"`,
    )
    .join(', ');
}
