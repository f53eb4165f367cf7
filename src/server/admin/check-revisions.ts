import { digestOfFiles, type IndexedFile, sha256Of } from '../../formats/files.js';
import { type PinnedRevision, SUITE_MANIFEST_PATH, writeSuiteManifest } from '../../formats/suite-manifest.js';
import { PRIVATE, PUBLIC } from '../../registry/access/visibility.js';
import { type Damage, type Inspection, REVISION_LABEL } from './damage.js';
import { rowsOf } from './tables.js';

interface Row {
  subject: string;
  owner: string;
  name: string;
  isSuite: boolean;
  filesDigest: string;
  files: IndexedFile[];
  members: PinnedRevision[];
}

const REVISIONS = `
  SELECT ${REVISION_LABEL} AS subject, i.owner, i.name, i.type = 'suite' AS "isSuite", r.files_digest AS "filesDigest",
    (SELECT coalesce(json_agg(f ORDER BY path), '[]') FROM revision_files f WHERE revision_id = r.id) AS files,
    (SELECT coalesce(json_agg(member), '[]') FROM (
       SELECT mi.owner, mi.name, m.version, m.sha256
       FROM pins JOIN revisions m ON m.id = pinned_id JOIN installables mi ON mi.id = m.installable_id
       WHERE revision_id = r.id AND kind = 'member') AS member) AS members
  FROM revisions r JOIN installables i ON i.id = r.installable_id ORDER BY r.id`;

/** No revision may meet any of these SQL conditions. Each key is the problem to report. */
const NEVER = {
  'It is public, but has no changeset.': `${PUBLIC.sql('r')} AND NOT EXISTS (SELECT FROM changesets WHERE revision_id = r.id)`,
  'It is private, but has a changeset.': `${PRIVATE.sql('r')} AND EXISTS (SELECT FROM changesets WHERE revision_id = r.id)`,
  'It is public, but pins a private revision.': `${PUBLIC.sql('r')} AND EXISTS (
    SELECT FROM pins JOIN revisions p ON p.id = pinned_id WHERE revision_id = r.id AND ${PRIVATE.sql('p')})`,
  'It is private, but is the tip or the latest.': `${PRIVATE.sql('r')} AND r.id IN (i.tip_id, i.latest_id)`,
  'It is public, but its installable has no tip.': `${PUBLIC.sql('r')} AND i.tip_id IS NULL`,
};

/** Checks every revision, and returns how many there are. */
export async function checkRevisions({ tx, damage }: Inspection): Promise<number> {
  let count = 0;
  for await (const revision of rowsOf<Row>(tx, REVISIONS)) {
    count++;
    const { subject, files, isSuite } = revision;
    const manifest = isSuite ? files.find(({ path }) => path === SUITE_MANIFEST_PATH) : undefined;
    if (digestOfFiles(files.filter((file) => file !== manifest)) !== revision.filesDigest) {
      damage.push({ subject, problem: 'Its list of files is not the one that was uploaded.' });
    }
    if (isSuite && manifest?.sha256 !== sha256Of(writeSuiteManifest(revision, revision.members))) {
      damage.push({ subject, problem: 'Its pins are not the members in its manifest.' });
    }
  }
  for (const [problem, condition] of Object.entries(NEVER)) {
    const found = await tx.query<Pick<Damage, 'subject'>[]>(
      `SELECT ${REVISION_LABEL} AS subject FROM revisions r JOIN installables i ON i.id = r.installable_id WHERE ${condition}`,
    );
    for (const { subject } of found) damage.push({ subject, problem });
  }
  return count;
}
