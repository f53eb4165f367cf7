/** What `hg pull` does: asks for the changesets that are not here yet. */
import { pipeline } from 'node:stream';
import { createInflate } from 'node:zlib';
import type { EntityManager } from 'typeorm';
import { NULL_NODE, shortId } from '../../formats/mercurial/nodes.js';
import { corrupt, readChangegroup, type TextOf } from '../../formats/mercurial/read-changegroup.js';
import type { BlobStore } from '../../platform/blobs/blob-store.js';
import { messageOf, ShedError, systemCodeOf } from '../../platform/errors/shed-error.js';
import { Changeset, ChangesetFile } from '../../registry/revisions/history/changeset.entities.js';
import { type HeldHistory, type NewHistory, receiveHistory } from './receive-history.js';
import type { Remote } from './sources/remote.js';
import type { Workshop } from './workshop.js';

/** Stores nothing. The files' contents can be read for as long as `folder` exists. */
export async function pullHistory(
  { db, blobs, settings, remote }: Workshop,
  clonePath: string,
  installableId: number,
  folder: string,
): Promise<NewHistory | undefined> {
  const changesets = await db.manager.find(Changeset, {
    select: { installableId: true, number: true, node: true, parent: true, secondParent: true, manifestNode: true },
    where: { installableId },
  });
  const here = new Set([NULL_NODE, ...changesets.map(({ node }) => node)]);
  const heads = (await remote.text(clonePath, { cmd: 'heads' })).trim().split(' ');
  if (!heads.every((head) => /^[0-9a-f]{40}$/.test(head))) throw remote.unexpected(clonePath);
  if (heads.every((head) => here.has(head))) return undefined;

  const parents = new Set(changesets.flatMap(({ parent, secondParent }) => [parent, secondParent]));
  const common = changesets.map(({ node }) => node).filter((node) => !parents.has(node));
  await requireKnown(remote, clonePath, common);

  const held: HeldHistory = { changesets, files: await db.manager.findBy(ChangesetFile, { installableId }) };
  const query = { cmd: 'getbundle', heads: heads.join(' '), common: common.join(' ') || NULL_NODE };
  const received = await remote.download(clonePath, query, (body) => {
    const textOf = heldTexts(db.manager, blobs, installableId);
    return receiveHistory(readChangegroup(inflated(body), textOf, settings.importLimits.unpackedBytes), held, folder);
  });
  const absent = heads.find((head) => !here.has(head) && !received.changesets.some(({ node }) => node === head));
  if (absent) throw corrupt(`lacks its head ${shortId(absent)}`);
  return received;
}

/** Numbers stay equal only while the source's history continues ours. */
async function requireKnown(remote: Remote, clonePath: string, nodes: readonly string[]): Promise<void> {
  if (nodes.length === 0) return;
  const answers = await remote.text(clonePath, { cmd: 'known', nodes: nodes.join(' ') });
  const lost = nodes.find((_, index) => answers[index] !== '1');
  if (lost) throw new ShedError('history-diverged', `The source no longer has the changeset ${shortId(lost)}.`);
}

async function* inflated(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // Every failure of the pipeline also ends the iteration.
    yield* pipeline(body, createInflate(), () => undefined) as AsyncIterable<Buffer>;
  } catch (error) {
    throw systemCodeOf(error)?.startsWith('Z_') ? corrupt(`cannot be unpacked: ${messageOf(error)}`) : error;
  }
}

function heldTexts(db: EntityManager, blobs: BlobStore, installableId: number): TextOf {
  return async (log, node) => {
    if (log.kind === 'file') {
      const file = await db.findOneBy(ChangesetFile, { installableId, path: log.path, node });
      return file ? Buffer.concat([file.metadata, await blobs.read(file.sha256)]) : undefined;
    }
    const where = log.kind === 'changeset' ? { installableId, node } : { installableId, manifestNode: node };
    const first = await db.findOne(Changeset, { where, order: { number: 'ASC' } });
    return (log.kind === 'changeset' ? first?.text : first?.manifest) ?? undefined;
  };
}
