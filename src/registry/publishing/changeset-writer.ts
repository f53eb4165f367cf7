import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, Not } from 'typeorm';
import { type IndexedFile, isYamlName } from '../../formats/files.js';
import { fillPins } from '../../formats/galaxy/dependency-xml.js';
import {
  changesetText,
  flagOf,
  hashFile,
  hashNode,
  type ManifestEntry,
  manifestText,
  NULL_NODE,
} from '../../formats/mercurial/nodes.js';
import { blobOf, type BlobSource, BlobStore } from '../../platform/blobs/blob-store.js';
import { verified } from '../../platform/blobs/verified.js';
import { Settings } from '../../platform/config/settings.js';
import { settleFact } from '../../platform/database/fact.entity.js';
import { insertAll } from '../../platform/database/rows.js';
import { slowStep, slowSteps } from '../../platform/database/slow-steps.js';
import { Changeset, ChangesetFile } from '../revisions/changesets/changeset.entities.js';
import { manifestOf } from '../revisions/changesets/checkout.js';
import { loadTools } from '../revisions/revision-views.js';
import type { Revision } from '../revisions/revision.entities.js';
import { uploadedFiles } from './suite-archive.js';

type NewFile = Omit<ChangesetFile, 'installableId' | 'number' | 'secondParent'>;

@Injectable()
export class ChangesetWriter {
  constructor(
    private readonly blobs: BlobStore,
    private readonly settings: Settings,
  ) {}

  /**
   * Appends a revision's changeset to the history. Call it under the installable's lock, once the blobs are stored. The
   * blobs that are `atHand` are not read from the store again.
   */
  async append(tx: EntityManager, revision: Revision, atHand: readonly BlobSource[]): Promise<void> {
    await settleFact(tx, 'public-url', this.settings.url);
    const { installableId } = revision;
    const previous = await tx.findOne(Changeset, { where: { installableId }, order: { number: 'DESC' } });
    const before = await manifestOf(tx, installableId, previous?.number ?? -1);

    const { entries, newFiles } = await this.assignNodes(tx, installableId, await this.checkout(tx, revision), atHand);
    const touchedPaths = changedPaths(before, entries);
    const manifestParent = previous?.manifestNode ?? NULL_NODE;
    const manifest = touchedPaths.length > 0 ? manifestText(entries) : null;
    const manifestNode = manifest ? hashNode(manifestParent, manifest) : manifestParent;

    const number = previous ? previous.number + 1 : 0;
    const parent = previous?.node ?? NULL_NODE;
    const message = revision.message || revision.version;
    const date = revision.publishedAt ?? revision.createdAt;
    const text = changesetText({ manifestNode, user: revision.uploader, date, touchedPaths, message });
    await tx.insert(Changeset, {
      installableId,
      number,
      node: hashNode(parent, text),
      parent,
      text,
      revisionId: revision.id,
      series: previous ? await seriesOf(tx, revision, number) : number,
      manifestNode,
      manifestParent: manifest && manifestParent,
      manifest,
    });
    await insertAll(
      tx,
      ChangesetFile,
      newFiles.map((file) => ({ ...file, installableId, number })),
    );
  }

  /** Links a revision to the imported changeset with that number. */
  async adopt(tx: EntityManager, revision: Revision, number: number): Promise<void> {
    const key = { installableId: revision.installableId, number };
    await tx.update(Changeset, key, { revisionId: revision.id, series: await seriesOf(tx, revision, number) });
  }

  /** Returns the uploaded files, with the pins written into the dependency XML because Galaxy reads them there. */
  private async checkout(tx: EntityManager, revision: Revision): Promise<IndexedFile[]> {
    const files = await uploadedFiles(tx, revision);
    const pins = await tx.query<{ path: string; index: number; changeset: string }[]>(
      `SELECT path, position AS index, left(node, 12) AS changeset
       FROM pins JOIN changesets ON changesets.revision_id = pinned_id WHERE pins.revision_id = $1`,
      [revision.id],
    );
    const pinning = new Set(pins.map(({ path }) => path));
    for (const file of files.filter(({ path }) => pinning.has(path))) {
      const own = pins.filter((pin) => pin.path === file.path).map((pin) => ({ ...pin, toolshed: this.settings.url }));
      const text = await slowStep(tx, `reading ${file.sha256}`, () => this.blobs.read(file.sha256));
      const filled = blobOf(fillPins(text, own));
      await this.blobs.put(tx, [filled]);
      Object.assign(file, { sha256: filled.sha256, size: filled.size });
    }
    return files;
  }

  /** Gives each file its node. A file that comes back carries on from its last node, so its ancestry is one line. */
  private async assignNodes(
    tx: EntityManager,
    installableId: number,
    files: readonly IndexedFile[],
    atHand: readonly BlobSource[],
  ): Promise<{ entries: ManifestEntry[]; newFiles: NewFile[] }> {
    const rows = await tx.query<Pick<ChangesetFile, 'path' | 'node' | 'sha256'>[]>(
      'SELECT DISTINCT ON (path) path, node, sha256 FROM changeset_files WHERE installable_id = $1 ORDER BY path, number DESC',
      [installableId],
    );
    const lastOf = new Map(rows.map((row) => [row.path, row]));
    const changed = files
      .filter(({ path, sha256 }) => lastOf.get(path)?.sha256 !== sha256)
      .map(({ path, sha256, size }) => ({ path, sha256, size, parent: lastOf.get(path)?.node ?? NULL_NODE }));
    const sources = new Map(atHand.map((blob) => [blob.sha256, blob]));
    // A node is for good, so it is computed only from bytes that match their sha256.
    const open = (sha256: string): AsyncIterable<Buffer> => {
      const source = sources.get(sha256);
      return source ? verified(source.open(), sha256) : this.blobs.stream(sha256);
    };
    const hashes = await slowSteps(
      tx,
      changed.map(({ parent, sha256 }) => ({
        key: `hashing ${sha256} after ${parent}`,
        run: () => hashFile(parent, open(sha256)),
      })),
    );
    const newFiles = changed.map((file, index) => ({ ...file, ...hashes[index] }) as NewFile);
    const nodes = new Map([...rows, ...newFiles].map(({ path, node }) => [path, node]));
    const entries = files.map(({ path, executable }) => ({ path, node: nodes.get(path) as string, executable }));
    return { entries, newFiles };
  }
}

function changedPaths(before: readonly ManifestEntry[], after: readonly ManifestEntry[]): string[] {
  const states = (entries: readonly ManifestEntry[]): Map<string, string> =>
    new Map(entries.map((entry) => [entry.path, entry.node + flagOf(entry)]));
  const [old, current] = [states(before), states(after)];
  return [...new Set([...old.keys(), ...current.keys()])].filter((path) => old.get(path) !== current.get(path));
}

/**
 * Returns the series of a revision's changeset. Galaxy cannot load two copies of one tool version, so a revision with
 * the same tool versions as the one before it joins that series and takes its place.
 */
async function seriesOf(tx: EntityManager, revision: Revision, number: number): Promise<number> {
  const previous = await tx.findOne(Changeset, {
    select: { installableId: true, number: true, revisionId: true, series: true },
    where: { installableId: revision.installableId, revisionId: Not(IsNull()) },
    order: { number: 'DESC' },
  });
  if (!previous?.revisionId) return number;
  if (revision.installable.type === 'suite') return previous.series;
  const tools = await loadTools(tx, [previous.revisionId, revision.id]);
  const versionsIn = (id: number | null): string => {
    const own = tools
      // Galaxy's installer passes over YAML tools.
      .filter((tool) => tool.revisionId === id && !isYamlName(tool.path))
      .map((tool) => JSON.stringify([tool.toolId, tool.version]));
    return [...new Set(own)].sort().join();
  };
  return versionsIn(previous.revisionId) === versionsIn(revision.id) ? previous.series : number;
}
