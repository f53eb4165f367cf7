/** These functions ask PostgreSQL what the schema is, so that a table that is added later needs no line here. */
import type { EntityManager } from 'typeorm';

const ROWS_PER_FETCH = 200;
let cursors = 0;

export interface Column {
  name: string;
  type: string;
}

export interface Table {
  name: string;
  /** The columns leave out those that PostgreSQL computes. */
  columns: Column[];
}

export interface ForeignKey {
  table: string;
  name: string;
  definition: string;
  columns: string[];
  target: string;
  targetColumns: string[];
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function listTables(db: EntityManager): Promise<Table[]> {
  return db.query(
    `SELECT relname AS name,
       json_agg(json_build_object('name', attname, 'type', format_type(atttypid, NULL)) ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema()))
       AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = pg_class.oid AND deptype = 'e')
     GROUP BY relname ORDER BY relname`,
  );
}

export function listForeignKeys(db: EntityManager): Promise<ForeignKey[]> {
  const names = (table: string, numbers: string): string =>
    `ARRAY(SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS key (number, position)
       JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY position)`;
  return db.query(
    `SELECT conrelid::regclass::text AS table, conname AS name, pg_get_constraintdef(oid) AS definition,
       confrelid::regclass::text AS target, ${names('conrelid', 'conkey')} AS columns,
       ${names('confrelid', 'confkey')} AS "targetColumns"
     FROM pg_constraint
     WHERE contype = 'f' AND conparentid = 0 AND connamespace = to_regnamespace(quote_ident(current_schema()))`,
  );
}

/** Yields the rows of a query of any size. `tx` can run other queries in between. */
export async function* rowsOf<Row>(tx: EntityManager, query: string): AsyncGenerator<Row> {
  const cursor = `rows_${++cursors}`;
  await tx.query(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${query}`);
  for (let rows: Row[]; (rows = await tx.query<Row[]>(`FETCH ${ROWS_PER_FETCH} FROM ${cursor}`)).length > 0;) {
    yield* rows;
  }
  await tx.query(`CLOSE ${cursor}`);
}
