/** A tool that changes needs a new version, because a Galaxy can hold only one copy of each. */
import type { EntityManager } from 'typeorm';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import {
  type ComparedFile,
  type ComparedTool,
  notBumped,
  Snapshot,
  someOf,
} from '../../formats/galaxy/changed-tools.js';
import { type Pace, UNPACED, WEIGHTS } from '../../platform/http/pace.js';
import { PUBLIC } from '../access/visibility.js';
import type { Installable } from '../installables/installable.entities.js';
import { Owner } from '../owners/owner.entities.js';
import { loadFileIndex } from '../revisions/file-index.js';
import type { Revision } from '../revisions/revision.entities.js';
import type { Existing } from './versioning.js';

/** The parts of a revision are loaded only if there is something to compare them with. */
export interface Parts {
  tools: readonly ComparedTool[];
  files: () => Promise<readonly ComparedFile[]>;
  /** A dry run of several revisions gives those that it would have made public before this one, in order. */
  unstored?: readonly Snapshot[];
}

/** A pairing names an earlier revision, by its id if it is stored, and the tools that are compared with its own. */
interface Pairing {
  revision: number | Snapshot;
  pairs: [place: number, oldPath: string][];
}

type Judged = Pick<Revision, 'installable' | 'version' | 'baseVersion' | 'rebuild' | 'filesDigest' | 'held'>;

export async function partsOf(db: EntityManager, id: number, pace = UNPACED): Promise<Parts> {
  const tools = await db.query<ComparedTool[]>(
    'SELECT tool_id AS id, version, path, digest, usage FROM revision_tools WHERE revision_id = $1 ORDER BY path',
    [id],
  );
  const lines = tools.reduce((sum, { usage }) => sum + 1 + (usage?.files.length ?? 0), 0);
  await pace.hold(lines * WEIGHTS.line, 'Split the package.');
  return { tools, files: () => loadFileIndex(db, pace, id) };
}

/** Warns of a rebuild and of each missing bump, or refuses those where bumps are required. It only reads. */
export async function checkBumps(
  db: EntityManager,
  revision: Judged,
  parts: Parts,
  existing: readonly Existing[],
  pace = UNPACED,
): Promise<Warning[]> {
  const { version, baseVersion, rebuild, filesDigest, installable } = revision;
  const published = existing.filter((other) => PUBLIC.has(other));
  // Files that were public before need no explanation, as when only a pin has moved or a change is taken back.
  const isOtherFiles = rebuild !== null && !published.some((other) => other.filesDigest === filesDigest);
  const missing =
    parts.tools.length > 0
      ? await unbumpedTools(db, installable, parts, isOtherFiles, pace)
      : await unbumpedFiles(db, isOtherFiles ? lastWith(baseVersion, published) : undefined, parts, pace);

  // Nobody could install a held revision, so a mend during review must not make the approval fail.
  if (missing.length > 0 && !revision.held && (await requiresBumps(db, installable))) {
    throw ShedError.of(missing.map((warning) => ({ ...warning, code: 'version-not-bumped' })));
  }
  const taken: Warning = { code: 'rebuild', message: `Version ${baseVersion} is taken, so this is ${version}.` };
  return rebuild === null ? missing : [taken, ...missing];
}

/** The controller's setting counts, because a hand-over ends the owner's say. */
async function requiresBumps(db: EntityManager, { requireVersionBump, controller }: Installable): Promise<boolean> {
  return requireVersionBump || db.existsBy(Owner, { name: controller, requireVersionBump: true });
}

/** Compares each tool with the last public one that had its id and version. */
async function unbumpedTools(
  db: EntityManager,
  installable: Installable,
  { tools, files, unstored = [] }: Parts,
  isOtherFiles: boolean,
  pace: Pace,
): Promise<Warning[]> {
  const stored = await db.query<Pairing[]>(
    `SELECT revision_id AS "revision", json_agg(json_build_array(place - 1, path)) AS pairs
     FROM unnest($2::text[], $3::text[], $4::text[]) WITH ORDINALITY new (id, version, digest, place), LATERAL (
       SELECT revision_id, path FROM revision_tools old JOIN revisions r ON r.id = old.revision_id
       WHERE r.installable_id = $1 AND ${PUBLIC.sql('r')} AND (old.tool_id, old.version) = (new.id, new.version)
       ORDER BY r.published_at DESC, r.id DESC, old.digest = new.digest DESC LIMIT 1) last
     GROUP BY revision_id`,
    [installable.id, ...(['id', 'version', 'digest'] as const).map((field) => tools.map((tool) => tool[field]))],
  );
  const earlier = newestPairs(tools, stored, unstored);
  if (earlier.length === 0) return [];

  const now = new Snapshot(tools, await files());
  const [certain, suspected] = [new Map<ComparedTool, Warning>(), new Map<ComparedTool, Warning>()];
  for (const { revision, pairs } of earlier) {
    const old = revision instanceof Snapshot ? revision : await pace.part(() => snapshotOf(db, revision, pace));
    const oldTools = new Map(old.tools.map((tool) => [tool.path, tool]));
    const unnamed = now.changedUnnamed(old);
    await pace.map(pairs, ([place, oldPath]) => {
      const [tool, oldTool] = [tools[place], oldTools.get(oldPath)] as [ComparedTool, ComparedTool];
      const used = now.changedUnder(tool, old, oldTool);
      const reach = tool.usage?.unnamed ?? 'unknown';
      if (tool.digest !== oldTool.digest) certain.set(tool, notBumped(tool, 'The tool changed'));
      else if (used.length > 0) certain.set(tool, notBumped(tool, `The tool uses ${someOf(used)}, which changed`));
      else if (unnamed.length > 0 && reach !== 'none') {
        const warning = notBumped(tool, `The tool may use ${someOf(unnamed)}, which changed`);
        (reach === 'any' ? certain : suspected).set(tool, warning);
      }
    });
  }
  // A file that no tool names is put down to the tools that are known to have changed, if there are any.
  const anyBumped = earlier.flatMap(({ pairs }) => pairs).length < tools.length;
  const culprits = isOtherFiles && !anyBumped && certain.size === 0 ? suspected : certain;
  return tools.flatMap((tool) => culprits.get(tool) ?? []);
}

/** Pairs each tool with the last unstored revision that has its id and version, and else with the stored one. */
function newestPairs(tools: readonly ComparedTool[], stored: Pairing[], unstored: readonly Snapshot[]): Pairing[] {
  const newer = unstored.toReversed().map((revision) => {
    const paths = new Map(revision.tools.map(({ id, version, path }) => [`${id}\n${version}`, path]));
    const pairs = tools.flatMap(({ id, version }, place): Pairing['pairs'] => {
      const path = paths.get(`${id}\n${version}`);
      return path === undefined ? [] : [[place, path]];
    });
    return { revision, pairs };
  });
  const unpaired = new Set(tools.keys());
  return [...newer, ...stored]
    .map(({ revision, pairs }) => ({ revision, pairs: pairs.filter(([place]) => unpaired.delete(place)) }))
    .filter(({ pairs }) => pairs.length > 0);
}

/** Without tools, all files but documents and tests belong to the version. */
async function unbumpedFiles(
  db: EntityManager,
  last: Existing | undefined,
  { files }: Parts,
  pace: Pace,
): Promise<Warning[]> {
  if (!last) return [];
  const index = await files();
  const changed = new Snapshot([], index).changedUnnamed(await snapshotOf(db, last.id, pace));
  if (changed.length === 0) return [];
  const path = index.find((file) => file.path === changed[0])?.path;
  const message = `${someOf(changed)} changed, but the version is still ${last.baseVersion}.`;
  return [{ code: 'tool-not-bumped', message, path }];
}

async function snapshotOf(db: EntityManager, id: number, pace: Pace): Promise<Snapshot> {
  const { tools, files } = await partsOf(db, id, pace);
  return new Snapshot(tools, await files());
}

function lastWith(baseVersion: string, published: readonly Existing[]): Existing | undefined {
  const same = published.filter((other) => other.baseVersion === baseVersion);
  return same.sort((left, right) => (left.rebuild ?? 1) - (right.rebuild ?? 1)).at(-1);
}
