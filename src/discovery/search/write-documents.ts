import type { EntityManager } from 'typeorm';
import { sha256Of } from '../../formats/files.js';
import { documentsOf } from '../../formats/search/documents.js';
import type { Indexable } from './read-texts.js';
import { stemOf } from './search.entities.js';

/** Only rows that differ are written. One statement does all, because each round trip would slow a publish. */
const WRITE = `
  WITH documents AS (
    INSERT INTO search_documents
    SELECT * FROM json_to_recordset($2) AS given (id int, digest text, words text, passages jsonb)
    ON CONFLICT (installable_id) DO UPDATE SET digest = excluded.digest, words = excluded.words, passages = excluded.passages
  ), tools AS (
    SELECT id, place, path, words, setweight(to_tsvector('english', heading), 'A') || to_tsvector('english', help)
      || setweight(to_tsvector('english', record), 'C') AS stems
    FROM json_to_recordset($3) AS given (id int, place int, path text, words text, heading text, record text, help text)
  ), gone_tools AS (
    DELETE FROM search_tools WHERE installable_id = ANY($1) AND (installable_id, place) NOT IN (SELECT id, place FROM tools)
  ), new_tools AS (
    INSERT INTO search_tools AS stored SELECT * FROM tools
    ON CONFLICT (installable_id, place) DO UPDATE SET path = excluded.path, words = excluded.words, stems = excluded.stems
    WHERE stored <> excluded
  ), terms AS (
    SELECT * FROM unnest($4::text[], $5::int[], $6::int[], $7::int[], $8::int[], $9::int[])
      AS given (term, id, place, weight, part_weight, passage)
  ), changes AS (
    SELECT terms.*, stored.ctid AS address, stored.weight IS NULL AS is_new
    FROM terms FULL JOIN (SELECT ctid, * FROM search_terms WHERE installable_id = ANY($1)) stored
      ON (stored.installable_id, stored.place, stored.term) = (id, terms.place, terms.term)
    WHERE (stored.weight, stored.part_weight, stored.passage) IS DISTINCT FROM (terms.weight, terms.part_weight, terms.passage)
  ), gone_terms AS (
    DELETE FROM search_terms WHERE ctid = ANY(ARRAY(SELECT address FROM changes WHERE NOT is_new)) RETURNING 1
  ), new_terms AS (
    -- The count makes the old rows go before the new ones come.
    INSERT INTO search_terms SELECT place > 0, term, id, place, weight, part_weight, passage FROM changes
    WHERE term IS NOT NULL AND (SELECT count(*) FROM gone_terms) >= 0
  )
  INSERT INTO search_words (word, stem)
  SELECT term, ${stemOf('term')} FROM (SELECT DISTINCT term FROM changes WHERE is_new AND strpos(term, ' ') = 0) added
  WHERE NOT EXISTS (SELECT FROM search_words WHERE word = term OFFSET 0)`;

/** Indexes those of the installables whose texts have changed. The transaction must hold their locks. */
export async function writeDocuments(tx: EntityManager, indexables: readonly Indexable[]): Promise<void> {
  const ids: number[] = [];
  const documents: object[] = [];
  const toolRows: object[] = [];
  const termRows: (string | number)[][] = [];
  for (const { id, texts, digest: indexed } of indexables) {
    const digest = sha256Of(JSON.stringify(texts));
    if (digest === indexed) continue;
    const { installable, passages, tools } = documentsOf(texts);
    ids.push(id);
    const shown = passages.map(({ field, text, tool }) => ({ field, text, tool }));
    documents.push({ id, digest, words: installable.words, passages: shown });
    tools.forEach(({ path, words, heading, record, help }, index) =>
      toolRows.push({ id, place: index + 1, path, words, heading, record, help }),
    );
    [installable, ...tools].forEach(({ terms }, place) => {
      for (const [term, { weight, partWeight, passage }] of terms)
        termRows.push([term, id, place, weight, partWeight, passage]);
    });
  }
  if (ids.length === 0) return;
  const columns = [0, 1, 2, 3, 4, 5].map((column) => termRows.map((row) => row[column]));
  await tx.query(WRITE.trim(), [ids, JSON.stringify(documents), JSON.stringify(toolRows), ...columns]);
}
