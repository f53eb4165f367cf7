/** A pull asks for the changesets that are not here yet, as `hg pull` does. */
import { pipeline } from 'node:stream';
import { createInflate } from 'node:zlib';
import { messageOf, ShedError, systemCodeOf } from '../errors/shed-error.js';
import { NULL_NODE, shortId } from '../mercurial/nodes.js';
import { corrupt, readChangegroup, type TextOf } from '../mercurial/read-changegroup.js';
import { type HeldHistory, type History, type KeepContent, receiveHistory } from '../mercurial/receive-history.js';
import type { Remote } from './remote.js';

/** The receiver is the side that pulls, with what it has already. */
export interface Receiver {
  changesets: readonly Pick<History['changesets'][number], 'node' | 'parent' | 'secondParent' | 'manifestNode'>[];
  files: () => Promise<HeldHistory['files']>;
  textOf: TextOf;
  keep: KeepContent;
  maxBytes: number;
  /** A receiver that expects news skips asking for the heads, which takes a Tool Shed as long as the bundle does. */
  expectsNews?: boolean;
}

/** Returns what is new, with every node verified, or undefined if nothing is. */
export async function pull(remote: Remote, clonePath: string, receiver: Receiver): Promise<History | undefined> {
  const { changesets, textOf, keep, maxBytes } = receiver;
  const here = new Set([NULL_NODE, ...changesets.map(({ node }) => node)]);
  const heads = receiver.expectsNews ? undefined : await headsOf(remote, clonePath);
  if (heads?.every((head) => here.has(head))) return undefined;

  const parents = new Set(changesets.flatMap(({ parent, secondParent }) => [parent, secondParent]));
  const common = changesets.map(({ node }) => node).filter((node) => !parents.has(node));
  await requireKnown(remote, clonePath, common);

  const held: HeldHistory = { changesets, files: await receiver.files() };
  const query = { cmd: 'getbundle', heads: heads?.join(' '), common: common.join(' ') || NULL_NODE };
  const received = await remote.download(clonePath, query, (body) =>
    receiveHistory(readChangegroup(inflated(body), textOf, maxBytes), held, keep),
  );
  const absent = heads?.find((head) => !here.has(head) && !received.changesets.some(({ node }) => node === head));
  if (absent) throw corrupt(`lacks its head ${shortId(absent)}`);
  return received;
}

async function headsOf(remote: Remote, clonePath: string): Promise<string[]> {
  const heads = (await remote.text(clonePath, { cmd: 'heads' })).trim().split(' ');
  if (!heads.every((head) => /^[0-9a-f]{40}$/.test(head))) throw remote.unexpected(clonePath);
  return heads;
}

/** Throws unless the remote still has `nodes`, because numbers stay equal only while its history continues ours. */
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
