/** A log is served in the tiles of C2SP `tlog-tiles`. Each has up to 256 hashes of one level, or up to 256 entries. */

export const TILE_WIDTH = 256;
export const HASH_BYTES = 32;

export interface Tile {
  /** Level 0 has the hashes of the entries. A hash of any higher level stands for a full tile of the level below. */
  level: number | 'entries';
  index: number;
  width: number;
}

export type HashTile = Tile & { level: number };

const TILE_PATH = /^(entries|\d{1,2})\/((?:x\d{3}\/){0,3}\d{3})(?:\.p\/(\d{1,3}))?$/;

/** Returns how many hashes a level has in a log of this size. */
export function countAt(level: Tile['level'], size: number): number {
  return level === 'entries' ? size : Math.floor(size / TILE_WIDTH ** level);
}

/** Returns the tile that has the level's hash or entry with this number, as wide as it is in a log of this size. */
export function tileWith<Level extends Tile['level']>(
  level: Level,
  number: number,
  size: number,
): Tile & { level: Level } {
  const index = Math.floor(number / TILE_WIDTH);
  return { level, index, width: Math.min(TILE_WIDTH, countAt(level, size) - index * TILE_WIDTH) };
}

/** Returns the path below `tile/`, such as `0/x001/234.p/8`. */
export function pathOfTile({ level, index, width }: Tile): string {
  const digits = String(index);
  const groups = digits.padStart(Math.ceil(digits.length / 3) * 3, '0').replace(/\d{3}(?=\d)/g, 'x$&/');
  return `${level}/${groups}${width < TILE_WIDTH ? `.p/${width}` : ''}`;
}

/** Returns undefined unless the path is a tile's one spelling. */
export function tileAt(path: string): Tile | undefined {
  const [, level, groups = '', width = TILE_WIDTH] = TILE_PATH.exec(path) ?? [];
  if (level === undefined) return undefined;
  const tile: Tile = {
    level: level === 'entries' ? level : Number(level),
    index: Number(groups.replace(/\D/g, '')),
    width: Number(width),
  };
  return tile.width > 0 && pathOfTile(tile) === path ? tile : undefined;
}

export function writeBundle(entries: readonly string[]): Buffer {
  return Buffer.concat(
    entries.flatMap((entry) => {
      const [length, bytes] = [Buffer.alloc(2), Buffer.from(entry)];
      length.writeUInt16BE(bytes.length);
      return [length, bytes];
    }),
  );
}

/** Reads as far as it can. A damaged bundle gives entries that lack their hashes. */
export function readBundle(bundle: Buffer): string[] {
  const entries: string[] = [];
  for (let start = 0; start + 2 <= bundle.length && entries.length <= TILE_WIDTH;) {
    const end = start + 2 + bundle.readUInt16BE(start);
    entries.push(bundle.toString('utf8', start + 2, end));
    start = end;
  }
  return entries;
}
