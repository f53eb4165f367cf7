/**
 * This module finds what two buffers have in common. It compares bytes rather than lines, so that it serves any kind of
 * file, and it tries a fixed number of places for each byte, so that no content makes it quadratic.
 */
import { setImmediate } from 'node:timers/promises';

/** A match is a run of equal bytes, with its start in the base and in the text. */
export interface Match {
  base: number;
  text: number;
  length: number;
}

/** A match of this length is taken to be no accident. */
export const LONG_MATCH = 1024;

/** The base is indexed in blocks, so a match is found if it holds a whole one. */
const BLOCK = 32;
const PLACES_TRIED = 4;
/** Other work gets a turn after this many bytes, which take a millisecond or two. */
const BYTES_PER_TURN = 64 * 1024;
/** Where a whole turn has found nothing, as in a compressed file, only this much of the next is searched. */
const PROBE_BYTES = 2048;
const MATCHES_PER_TURN = 4096;
const COMPARED_AT_ONCE = 1024;

const { imul, max, min } = Math;

const FACTOR = 0x01000193;
const LEAVING_FACTOR = Array.from({ length: BLOCK }).reduce<number>((power) => imul(power, FACTOR), 1);

/** Returns matches that ascend in both buffers without overlap, because Mercurial's deltas cannot move bytes. */
export async function orderedMatches(base: Buffer, text: Buffer): Promise<Match[]> {
  const start = equalAhead(base, 0, text, 0);
  const end = equalBehind(base, base.length, text, text.length, min(base.length, text.length) - start);
  const [oldMiddle, newMiddle] = [base.subarray(start, base.length - end), text.subarray(start, text.length - end)];
  const inner = await heaviestChain(await findMatches(oldMiddle, newMiddle), oldMiddle.length);
  return [
    { base: 0, text: 0, length: start },
    ...inner.map(({ base, text, length }) => ({ base: start + base, text: start + text, length })),
    { base: base.length - end, text: text.length - end, length: end },
  ].filter(({ length }) => length > 0);
}

/** The index lists the base's blocks by their hash. Those of one bucket lie together, in ascending order. */
class BlockIndex {
  private readonly shift: number;
  private readonly bucketStarts: Int32Array;
  private readonly places: Int32Array;

  private constructor(
    private readonly base: Buffer,
    hashes: Int32Array,
  ) {
    this.shift = Math.clz32(hashes.length) - 2;
    this.places = new Int32Array(hashes.length);
    const starts = (this.bucketStarts = new Int32Array(2 ** (32 - this.shift) + 1));
    for (const hash of hashes) (starts[this.bucketOf(hash)] as number)++;
    for (let bucket = 1; bucket < starts.length; bucket++) (starts[bucket] as number) += starts[bucket - 1] as number;
    for (let block = hashes.length - 1; block >= 0; block--) {
      this.places[--(starts[this.bucketOf(hashes[block] as number)] as number)] = block * BLOCK;
    }
  }

  static async of(base: Buffer): Promise<BlockIndex> {
    const hashes = new Int32Array(Math.floor(base.length / BLOCK));
    for (let block = 0; block < hashes.length; block++) {
      hashes[block] = hashAt(base, block * BLOCK);
      if ((block + 1) % (BYTES_PER_TURN / 4) === 0) await setImmediate();
    }
    return new BlockIndex(base, hashes);
  }

  /** Returns the first match that starts in the text from `from` to before `to`. The base is expected `drift` ahead. */
  firstMatch(text: Buffer, from: number, to: number, drift: number): Match | undefined {
    for (let at = from, hash = hashAt(text, at); at < to; at++) {
      const match = this.longestAt(text, at, this.bucketOf(hash), at + drift);
      if (match) return match;
      hash = (imul(hash, FACTOR) + (text[at + BLOCK] ?? 0) - imul(text[at] as number, LEAVING_FACTOR)) | 0;
    }
    return undefined;
  }

  /** Of a block that occurs often, only the places nearest to the expected one are tried. */
  private longestAt(text: Buffer, at: number, bucket: number, expected: number): Match | undefined {
    const first = this.bucketStarts[bucket] as number;
    const end = this.bucketStarts[bucket + 1] as number;
    let low = first;
    for (let high = end; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if ((this.places[middle] as number) <= expected) low = middle;
      else high = middle;
    }
    let best: Match | undefined;
    const from = max(first, min(low - 1, end - PLACES_TRIED));
    for (let index = from; index < min(end, from + PLACES_TRIED); index++) {
      const base = this.places[index] as number;
      const length = equalAhead(this.base, base, text, at);
      if (length >= (best?.length ?? BLOCK)) best = { base, text: at, length };
    }
    return best;
  }

  private bucketOf(hash: number): number {
    return imul(hash, 0x9e3779b1) >>> this.shift;
  }
}

/** Returns matches that ascend in the text, and lie anywhere in the base. */
async function findMatches(base: Buffer, text: Buffer): Promise<Match[]> {
  if (min(base.length, text.length) < BLOCK) return [];
  const index = await BlockIndex.of(base);
  const matches: Match[] = [];
  const end = text.length - BLOCK + 1;
  let [settled, drift, matched, turnEnd] = [0, 0, 0, BYTES_PER_TURN];
  for (let at = 0; at < end;) {
    if (at >= turnEnd) turnEnd = await setImmediate(at + BYTES_PER_TURN);
    const to = min(end, at - matched > BYTES_PER_TURN ? at + PROBE_BYTES : turnEnd);
    const found = index.firstMatch(text, at, to, drift);
    at = found ? (matched = found.text + found.length) : turnEnd;
    if (!found) continue;
    // A match grows backward over short ones, which in repetitive data are often accidents.
    const behind = equalBehind(base, found.base, text, found.text, min(found.base, found.text - settled));
    const match = { base: found.base - behind, text: found.text - behind, length: found.length + behind };
    while ((matches.at(-1)?.text ?? -1) >= match.text) matches.pop();
    const before = matches.at(-1);
    if (before) before.length = min(before.length, match.text - before.text);
    matches.push(match);
    if (match.length >= LONG_MATCH) [settled, drift] = [at, match.base - match.text];
  }
  return matches;
}

interface Chain {
  last: Match;
  before: Chain | undefined;
  bytes: number;
}

/** Picks the matches whose middles ascend in the base and that cover most, and trims them where they overlap. */
async function heaviestChain(matches: readonly Match[], baseLength: number): Promise<Match[]> {
  if (matches.length === 0) return [];
  // A Fenwick tree gives the heaviest chain that ends before a block of the base.
  const tree = new Array<Chain | undefined>(Math.floor(baseLength / BLOCK) + 2);
  const heaviestBefore = (slot: number): Chain | undefined => {
    let best: Chain | undefined;
    for (let at = slot - 1; at > 0; at -= at & -at) if ((tree[at]?.bytes ?? 0) > (best?.bytes ?? 0)) best = tree[at];
    return best;
  };
  for (const [index, last] of matches.entries()) {
    if ((index + 1) % MATCHES_PER_TURN === 0) await setImmediate();
    const slot = Math.floor((last.base + last.length / 2) / BLOCK) + 1;
    const before = heaviestBefore(slot);
    const chain = { last, before, bytes: (before?.bytes ?? 0) + last.length };
    for (let at = slot; at < tree.length; at += at & -at) if (chain.bytes > (tree[at]?.bytes ?? 0)) tree[at] = chain;
  }
  const picked: Match[] = [];
  for (let chain = heaviestBefore(tree.length); chain; chain = chain.before) {
    const { last } = chain;
    last.length = min(last.length, (picked.at(-1)?.base ?? baseLength) - last.base);
    if (last.length > 0) picked.push(last);
  }
  return picked.reverse();
}

function hashAt(bytes: Buffer, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at++) hash = (imul(hash, FACTOR) + (bytes[at] as number)) | 0;
  return hash;
}

function equalAhead(left: Buffer, leftAt: number, right: Buffer, rightAt: number): number {
  const most = min(left.length - leftAt, right.length - rightAt);
  let count = 0;
  while (count < most && left[leftAt + count] === right[rightAt + count]) {
    if (++count !== COMPARED_AT_ONCE) continue;
    for (let next; (next = count + COMPARED_AT_ONCE) <= most; count = next) {
      if (left.compare(right, rightAt + count, rightAt + next, leftAt + count, leftAt + next) !== 0) break;
    }
  }
  return count;
}

function equalBehind(left: Buffer, leftEnd: number, right: Buffer, rightEnd: number, most: number): number {
  let count = 0;
  while (count < most && left[leftEnd - count - 1] === right[rightEnd - count - 1]) count++;
  return count;
}
