/** A delta turns one text into another. Texts of any size are compared through a window on each. */
import { ByteReader } from '../archive/byte-reader.js';
import { LONG_MATCH, type Match, orderedMatches } from './matches.js';

export interface Text {
  length: number;
  open(): AsyncIterable<Buffer>;
}

/** A hunk replaces the base from `start` to before `end` with `length` bytes of the new text. */
export interface Hunk {
  start: number;
  end: number;
  length: number;
}

export interface DeltaOptions {
  /** Mercurial reads the new bytes of a manifest's delta as lines of a manifest, so its hunks must be whole lines. */
  wholeLines?: boolean;
  windowBytes?: number;
  mostHunks?: number;
}

export const HUNK_HEAD_BYTES = 12;
/** Fewer equal bytes than this, once compressed, cost less than the head of another hunk. */
const LEAST_GAP = 32;
const NEWLINE = 0x0a;
const NOTHING = Buffer.alloc(0);

class Window {
  /** The offset is the position of `bytes` in the text. */
  offset = 0;
  bytes: Buffer;
  private readonly room: Buffer;
  private readonly reader: ByteReader;

  constructor(
    private readonly text: Text,
    size: number,
  ) {
    this.room = Buffer.allocUnsafe(Math.min(size, text.length));
    this.bytes = this.room.subarray(0, 0);
    this.reader = new ByteReader(text.open());
  }

  get bytesLeft(): number {
    return this.text.length - this.offset;
  }

  get reachesEnd(): boolean {
    return this.bytes.length === this.bytesLeft;
  }

  async advance(count: number): Promise<void> {
    const passed = Math.min(count, this.bytes.length);
    let filled = this.bytes.copy(this.room, 0, passed);
    this.offset += passed;
    const size = Math.min(this.room.length, this.bytesLeft);
    for await (const piece of this.reader.stream(size - filled)) filled += piece.copy(this.room, filled);
    if (filled < size) throw wrongLength();
    this.bytes = this.room.subarray(0, size);
  }

  /** Reads to the end, where a stream of damaged bytes fails. */
  async finish(): Promise<void> {
    while (!this.reachesEnd) await this.advance(Infinity);
    let extra = 0;
    for await (const piece of this.reader.stream(Infinity)) extra += piece.length;
    if (extra > 0) throw wrongLength();
  }

  close(): Promise<void> {
    return this.reader.close();
  }
}

/** Returns the delta that replaces everything. */
export function replacing(baseLength: number, length: number): Hunk[] {
  return [{ start: 0, end: baseLength, length }];
}

/** Reads each text once. The memory that it takes is a few times `windowBytes`, and the time is linear. */
export async function findHunks(base: Text, text: Text, options: DeltaOptions = {}): Promise<Hunk[]> {
  if (base.length === 0 || text.length === 0) return replacing(base.length, text.length);
  const { wholeLines = false, windowBytes = 4 * 1024 * 1024, mostHunks = 65_536 } = options;
  const [old, current] = [new Window(base, windowBytes), new Window(text, windowBytes)];
  let hunks: Hunk[] = [];
  let [baseDone, textDone, leastGap] = [0, 0, LEAST_GAP];
  const keep = (match: Match): void => {
    addHunk(hunks, { start: baseDone, end: match.base, length: match.text - textDone }, leastGap);
    [baseDone, textDone] = [match.base + match.length, match.text + match.length];
  };
  try {
    await old.advance(0);
    await current.advance(0);
    while (old.bytesLeft > 0 && current.bytesLeft > 0) {
      const isLast = old.reachesEnd && current.reachesEnd;
      const found = await orderedMatches(old.bytes, current.bytes);
      const matches = isLast ? found : trusted(found, windowBytes);
      for (const each of matches) {
        const match = wholeLines ? linesIn(each, old, current) : each;
        if (match.length > 0) keep({ ...match, base: old.offset + match.base, text: current.offset + match.text });
      }
      while (hunks.length > mostHunks) hunks = joined(hunks, (leastGap *= 2));
      if (isLast) break;
      const [baseStep, textStep] = steps(matches.at(-1), current.bytesLeft - old.bytesLeft, windowBytes);
      await old.advance(baseStep);
      await current.advance(textStep);
    }
    await old.finish();
    await current.finish();
  } finally {
    await Promise.all([old.close(), current.close()]);
  }
  keep({ base: base.length, text: text.length, length: 0 });
  return hunks;
}

export function deltaLength(hunks: readonly Hunk[]): number {
  return hunks.reduce((sum, { length }) => sum + HUNK_HEAD_BYTES + length, 0);
}

export function hunkHead({ start, end, length }: Hunk): Buffer {
  const head = Buffer.allocUnsafe(HUNK_HEAD_BYTES);
  for (const [index, value] of [start, end, length].entries()) head.writeUInt32BE(value, 4 * index);
  return head;
}

export function readHunkHead(bytes: Buffer, at: number): Hunk {
  return { start: bytes.readUInt32BE(at), end: bytes.readUInt32BE(at + 4), length: bytes.readUInt32BE(at + 8) };
}

/**
 * Writes a delta as Mercurial reads it. The text is read to its end, where a stream of damaged bytes fails. Each piece
 * that is passed over yields an empty buffer, so that the caller can pause or give up during a long unchanged stretch.
 */
export async function* deltaBytes(hunks: readonly Hunk[], text: Text): AsyncGenerator<Buffer> {
  const reader = new ByteReader(text.open());
  let [baseDone, read] = [0, 0];
  async function* pass(count: number): AsyncGenerator<Buffer> {
    for await (const piece of reader.stream(count)) {
      read += piece.length;
      yield NOTHING;
    }
  }
  try {
    for (const hunk of hunks) {
      yield* pass(hunk.start - baseDone);
      yield hunkHead(hunk);
      yield* reader.stream(hunk.length);
      [baseDone, read] = [hunk.end, read + hunk.length];
    }
    yield* pass(Infinity);
    if (read !== text.length) throw wrongLength();
  } finally {
    await reader.close();
  }
}

/** Leaves out the last matches of two windows if they may be accidents, which would put the windows out of step. */
function trusted(matches: readonly Match[], windowBytes: number): Match[] {
  const early = matches.filter(({ base, text }) => Math.max(base, text) < windowBytes * 0.75);
  if (early.reduce((sum, { length }) => sum + length, 0) > windowBytes / 4) return early;
  return early.slice(0, early.findLastIndex(({ length }) => length >= LONG_MATCH) + 1);
}

/** Returns how far the base's window and the text's move on. One of them always moves by a quarter at least. */
function steps(last: Match | undefined, growth: number, windowBytes: number): [number, number] {
  const [base, text] = last ? [last.base + last.length, last.text + last.length] : [0, 0];
  if (Math.max(base, text) >= windowBytes / 4) return [base, text];
  // Where nothing matches and one text has much more left, the other waits for it to catch up.
  const half = Math.ceil(windowBytes / 2);
  return [growth > half ? base : half, growth < -half ? text : half];
}

/** Shrinks a match to the whole lines in it. */
function linesIn({ base, text, length }: Match, old: Window, current: Window): Match {
  const startsLine = ({ offset, bytes }: Window, at: number): boolean => offset + at === 0 || bytes[at - 1] === NEWLINE;
  const bytes = current.bytes.subarray(text, text + length);
  const skipped = startsLine(old, base) && startsLine(current, text) ? 0 : bytes.indexOf(NEWLINE) + 1;
  return { base: base + skipped, text: text + skipped, length: bytes.lastIndexOf(NEWLINE) + 1 - skipped };
}

function addHunk(hunks: Hunk[], hunk: Hunk, leastGap: number): void {
  if (hunk.start === hunk.end && hunk.length === 0) return;
  const last = hunks.at(-1);
  if (!last || hunk.start - last.end >= leastGap) hunks.push(hunk);
  else [last.length, last.end] = [last.length + hunk.start - last.end + hunk.length, hunk.end];
}

function joined(hunks: readonly Hunk[], leastGap: number): Hunk[] {
  const fewer: Hunk[] = [];
  for (const hunk of hunks) addHunk(fewer, hunk, leastGap);
  return fewer;
}

function wrongLength(): Error {
  return new Error('A text of the history does not have its recorded length.');
}
