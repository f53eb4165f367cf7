/** The hashes of a log form the Merkle tree of RFC 6962. Every root and proof is computed from its tiles. */
import { createHash, hash } from 'node:crypto';
import { HASH_BYTES, type HashTile, TILE_WIDTH, tileWith } from './tiles.js';

export type ReadTile = (tile: HashTile) => Promise<Buffer>;

const NODE_PREFIX = Buffer.of(1);

export function leafHash(entry: string): Buffer {
  return hash('sha256', `\0${entry}`, 'buffer');
}

/** Returns the root of a run of hashes, whose number is a power of two. */
export function rootOfRun(hashes: Buffer): Buffer {
  if (hashes.length <= HASH_BYTES) return hashes;
  const half = hashes.length / 2;
  return nodeHash(rootOfRun(hashes.subarray(0, half)), rootOfRun(hashes.subarray(half)));
}

/** A tree reads each of its tiles once, and only if it needs it. */
export class Tree {
  private readonly tiles = new Map<string, Promise<Buffer>>();

  constructor(
    readonly size: number,
    private readonly readTile: ReadTile,
  ) {}

  /** Returns the root that the tree had at an earlier size, or has now. */
  async root(size = this.size): Promise<Buffer> {
    return size === 0 ? createHash('sha256').digest() : this.hashOfRange(0, size);
  }

  /** Returns the hashes that lead from an entry to the root, from the lowest on. */
  async proofOf(number: number, start = 0, end = this.size): Promise<Buffer[]> {
    if (end - start === 1) return [];
    const middle = middleOf(start, end);
    return number < middle
      ? [...(await this.proofOf(number, start, middle)), await this.hashOfRange(middle, end)]
      : [...(await this.proofOf(number, middle, end)), await this.hashOfRange(start, middle)];
  }

  /** Returns hashes of one level that lie in one tile. */
  async hashesAt(level: number, first: number, count = 1): Promise<Buffer> {
    const tile = tileWith(level, first, this.size);
    const key = `${level}/${tile.index}`;
    const bytes = this.tiles.get(key) ?? this.readTile(tile);
    this.tiles.set(key, bytes);
    const start = (first % TILE_WIDTH) * HASH_BYTES;
    return (await bytes).subarray(start, start + count * HASH_BYTES);
  }

  private async hashOfRange(start: number, end: number): Promise<Buffer> {
    const [middle, length] = [middleOf(start, end), end - start];
    if (length > 1 && middle - start !== end - middle) {
      return nodeHash(await this.hashOfRange(start, middle), await this.hashOfRange(middle, end));
    }
    let level = 0;
    while (TILE_WIDTH ** (level + 1) <= length) level++;
    const span = TILE_WIDTH ** level;
    return rootOfRun(await this.hashesAt(level, start / span, length / span));
  }
}

/**
 * Returns a tree that takes no tile on trust. The partial tiles together must give the root, and a full one must give
 * its hash in the level above. `refusal` makes the error, with the tile if a single one is to blame.
 */
export async function verifiedTree(
  { size, root }: { size: number; root: Buffer },
  readTile: ReadTile,
  refusal: (tile?: HashTile) => Error,
): Promise<Tree> {
  const tree: Tree = new Tree(size, async (tile) => {
    const bytes = await readTile(tile);
    if (bytes.length !== tile.width * HASH_BYTES) throw refusal(tile);
    if (tile.width < TILE_WIDTH) return bytes;
    if (!rootOfRun(bytes).equals(await tree.hashesAt(tile.level + 1, tile.index))) throw refusal(tile);
    return bytes;
  });
  if (!(await tree.root()).equals(root)) throw refusal();
  return tree;
}

function nodeHash(left: Buffer, right: Buffer): Buffer {
  return hash('sha256', Buffer.concat([NODE_PREFIX, left, right]), 'buffer');
}

/** A range is split after the largest power of two that is less than its length. */
function middleOf(start: number, end: number): number {
  let left = 1;
  while (2 * left < end - start) left *= 2;
  return start + left;
}
