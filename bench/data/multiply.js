/** Turns a few published templates into many installables, in SQL for the first release's schema. */
import { hashNode, NULL_NODE } from '../../dist/src/formats/mercurial/nodes.js';
import { importFromRelease } from '../servers/release.js';
import { installable, OWNERS } from './catalogue.js';
import { skewed } from './words.js';

// The copies have these ids to themselves. The templates come before them, and whatever is published later after.
const FIRST_ID = 1000;
const LAST_ID = 1_000_000;
const REVISION_IDS_EACH = 30;

const COPIES = `copy (id int, template_id int, template text, owner text, name text, synopsis text, description text,
  major text, downloads int, revisions int, tip_id int, tags int[])`;
const REVISIONS = 'revision (id int, template_id int, copy_id int, number int, node text, parent text, text text)';
const OF_REVISION = 'revision JOIN copy ON copy.id = copy_id';

const withMajor = (column) => `regexp_replace(t.${column}, '^1[.]', major || '.')`;
const rehashed = (column) => `encode(sha256((t.${column} || copy.name)::bytea), 'hex')`;
const someDaysAgo = `now() - (copy.id % 365 + 60 * (copy.revisions - number - 1)) * interval '1 day'`;

/** Adds the installables numbered from `first` up to `end`. `templates` maps each shape to its installable. */
export async function multiply(db, templates, first, end) {
  await db.query('BEGIN');
  // Checking each foreign key as its row goes in would take most of the time.
  await db.query('SET LOCAL session_replication_role = replica');
  const copies = await plan(db, templates, first, end);
  await db.query(`INSERT INTO owners SELECT unnest($1::text[]), 'user' ON CONFLICT DO NOTHING`, [OWNERS]);
  await db.query('INSERT INTO users (name) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING', [OWNERS]);
  await copyInstallables(db);
  await copyRevisions(db);
  await copyHistory(db);
  for (const table of ['installables', 'revisions']) {
    await db.query(
      `SELECT setval(pg_get_serial_sequence('${table}', 'id'), greatest(max(id), ${LAST_ID})) FROM ${table}`,
    );
  }
  await db.query('ANALYZE installables, taggings, revision_tools');
  const { indexForSearch } = await importFromRelease('registry/search/search-index.js');
  for (const { id } of copies) await indexForSearch(db, id);
  await db.query('COMMIT');
}

/** Fills the temporary tables `copy` and `revision`. Changesets get ids of their own, with true hashes. */
async function plan(db, templates, first, end) {
  const { rows: tags } = await db.query('SELECT id FROM tags ORDER BY id');
  const { rows: changesets } = await db.query('SELECT * FROM changesets ORDER BY number');
  const [copies, revisions] = [[], []];
  for (let number = first; number < end; number++) {
    const { shape, tagDraws, ...fields } = installable(number);
    const template = templates.get(shape);
    const history = changesets.filter((changeset) => changeset.installable_id === template.id);
    const id = FIRST_ID + number;
    let parent = NULL_NODE;
    for (const changeset of history.slice(0, fields.revisions)) {
      const text = `${changeset.text} of ${fields.name}`;
      const node = hashNode(parent, Buffer.from(text));
      const ids = { id: id * REVISION_IDS_EACH + changeset.number, template_id: changeset.revision_id, copy_id: id };
      revisions.push({ ...ids, number: changeset.number, node, parent, text });
      parent = node;
    }
    const ids = { id, template_id: template.id, tip_id: revisions.at(-1).id };
    const tagIds = new Set(tagDraws.map((draw) => tags[skewed(draw, tags.length)].id));
    copies.push({ ...fields, ...ids, template: template.name, tags: [...tagIds] });
  }
  for (const [definition, rows] of [
    [COPIES, copies],
    [REVISIONS, revisions],
  ]) {
    const [table] = definition.split(' ');
    await db.query(`CREATE TEMP TABLE ${definition} ON COMMIT DROP`);
    const json = JSON.stringify(rows);
    await db.query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [json]);
    await db.query(`ANALYZE ${table}`);
  }
  return copies;
}

async function copyInstallables(db) {
  await copyRows(db, 'installables', 'copy ON t.id = template_id', {
    ...Object.fromEntries(['id', 'owner', 'name', 'synopsis', 'description'].map((name) => [name, `copy.${name}`])),
    controller: 'copy.owner',
    tip_id: 'copy.tip_id',
    latest_id: 'copy.tip_id',
    downloads: 'copy.downloads * copy.revisions',
    created_at: `now() - (copy.id % 365 + 60 * copy.revisions) * interval '1 day'`,
    updated_at: `now() - copy.id % 365 * interval '1 day'`,
  });
  await db.query('INSERT INTO taggings (installable_id, tag_id) SELECT id, unnest(tags) FROM copy');
}

async function copyRevisions(db) {
  await copyRows(db, 'revisions', `(${OF_REVISION}) ON t.id = revision.template_id`, {
    id: 'revision.id',
    installable_id: 'copy.id',
    version: withMajor('version'),
    base_version: withMajor('base_version'),
    uploader: 'copy.owner',
    created_at: someDaysAgo,
    published_at: someDaysAgo,
    files_digest: rehashed('files_digest'),
    content_digest: rehashed('content_digest'),
  });
  const source = `(${OF_REVISION}) ON t.revision_id = revision.template_id`;
  for (const table of ['revision_files', 'pins']) await copyRows(db, table, source, { revision_id: 'revision.id' });
  const toolId = 'replace(t.tool_id, template, copy.name)';
  await copyRows(db, 'revision_tools', source, {
    revision_id: 'revision.id',
    tool_id: toolId,
    version: withMajor('version'),
    summary: `t.summary || jsonb_build_object('id', ${toolId}, 'name', replace(${toolId}, '_', ' '),
      'version', ${withMajor('version')}, 'description', copy.synopsis)`,
  });
  await db.query(`INSERT INTO download_counts (revision_id, day, count)
    SELECT revision.id, current_date - number, downloads FROM ${OF_REVISION}`);
}

async function copyHistory(db) {
  await copyRows(db, 'changesets', 'revision ON t.revision_id = template_id', {
    installable_id: 'copy_id',
    revision_id: 'revision.id',
    node: 'revision.node',
    parent: 'revision.parent',
    text: `convert_to(revision.text, 'UTF8')`,
  });
  const source = 'copy ON t.installable_id = template_id AND t.number < revisions';
  await copyRows(db, 'changeset_files', source, { installable_id: 'copy.id' });
}

/** Copies the rows `t` that join with `source`. A column without a new value keeps the template's. */
async function copyRows(db, table, source, newValues) {
  const columns = (await db.query(`SELECT * FROM ${table} LIMIT 0`)).fields.map(({ name }) => name);
  const values = columns.map((column) => newValues[column] ?? `t."${column}"`);
  // In the order in which publishing would have written them: each one's rows together.
  const order = newValues.id ?? newValues.revision_id ?? newValues.installable_id;
  await db.query(`INSERT INTO ${table} SELECT ${values.join(', ')} FROM ${table} t JOIN ${source} ORDER BY ${order}`);
}
