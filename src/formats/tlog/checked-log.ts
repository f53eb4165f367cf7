/** The command and a mirror check a shed's log with this one class. It takes nothing on the shed's word. */
import { z } from 'zod';
import type { ErrorCode } from '../errors/catalogue.js';
import { ShedError } from '../errors/shed-error.js';
import { formatName, type InstallableName } from '../names.js';
import { headOf, type LogView, readKey, type TreeHead } from './checkpoint.js';
import { differenceOf, type Entry, type Hashes, type PinEntry, readEntry } from './entries.js';
import { pathOfTile, readBundle, type Tile, TILE_WIDTH, tileWith } from './tiles.js';
import { leafHash, type Tree, verifiedTree } from './tree.js';

// These schemas name only the fields that are used, so that the shed may run another release.
const Status = z.object({ key: z.string().max(2000), checkpoint: z.string().max(100_000), announcements: z.int() });
const Numbered = z.object({ index: z.int().nonnegative(), text: z.string() });
const Entries = z.object({ items: z.array(Numbered.nullable()) });

type Numbered = z.infer<typeof Numbered>;

/** A claim is what a shed or a lock says of a revision. It has a version, a changeset, or both. */
export type Claim = InstallableName & Hashes & { version?: string };

/** A sighting is an earlier view of the log. Its source is a phrase, such as `shed.lock`. */
export type Sighting = LogView & { source: string };

export interface LogRemote {
  url: string;
  /** Returns the bytes at a path below the shed's URL, or undefined for a 404. */
  read(path: string): Promise<Buffer | undefined>;
}

/** A Tool Shed is not asked for a log, because it must never see a credential. It is refused where a log is known. */
export function noLogAt(url: string): LogRemote {
  return { url, read: () => Promise.resolve(undefined) };
}

/** A fault carries the two views that are its evidence. */
export class LogFault extends ShedError {
  constructor(
    code: ErrorCode,
    detail: string,
    readonly views: { earlier?: Sighting; shown?: LogView },
    findings: readonly string[] = [],
  ) {
    super(
      code,
      detail,
      findings.map((message) => ({ code, message })),
    );
  }

  /** A restore or a new start changes a log honestly, so a user may accept that. Nothing excuses the other faults. */
  get isAcceptable(): boolean {
    return ['log-hidden', 'log-key-changed', 'log-forked'].includes(this.code);
  }
}

const TILES_AT_ONCE = 8;
const ANNOUNCEMENTS_A_PAGE = 1000;
// Proxies commonly refuse a request line of more than 8 KB.
const LONGEST_QUERY = 6000;

export class CheckedLog {
  private tree?: Promise<Tree>;
  private announced?: Promise<Entry[]>;

  private constructor(
    private readonly remote: LogRemote,
    private status: z.infer<typeof Status>,
    private head: TreeHead,
  ) {}

  /**
   * Returns the log that the shed shows, or undefined if it shows none and never has. The log must extend each earlier
   * view, which may be chosen by the key that it shows. It must have one of the `keys`, if any are given.
   */
  static async open(
    remote: LogRemote,
    sightingsFor: (key: string | undefined) => readonly Sighting[],
    keys: readonly string[] = [],
  ): Promise<CheckedLog | undefined> {
    const { url } = remote;
    const status = parsed(Status, await remote.read('/api/v1/log'));
    const sightings = sightingsFor(status?.key);
    const [earlier] = sightings;
    if (!status) {
      if (earlier)
        throw new LogFault('log-hidden', `${url} shows no log, and ${earlier.source} has one of it.`, { earlier });
      if (keys.length > 0)
        throw new LogFault('log-untrusted', `${url} shows no log to check the given key against.`, {});
      return undefined;
    }
    const head = headOf(status);
    const views = { earlier, shown: status };
    if (!head)
      throw new LogFault('log-invalid', `The checkpoint of ${url} is not signed by the key that it shows.`, views);
    if (keys.length > 0 && !keys.includes(status.key)) {
      throw new LogFault('log-untrusted', `The log of ${url} has the key ${status.key}, and not the given one.`, views);
    }
    const log = new CheckedLog(remote, status, head);
    for (const sighting of sightings) {
      const fault = await log.breakWith(sighting);
      if (fault) throw fault;
    }
    return log;
  }

  get view(): LogView {
    return { key: this.status.key, checkpoint: this.status.checkpoint };
  }

  get size(): number {
    return this.head.size;
  }

  /** Returns the fault if this log does not extend the earlier view. */
  async breakWith(earlier: Sighting): Promise<LogFault | undefined> {
    const { source, key } = earlier;
    const fault = (code: ErrorCode, detail: string): LogFault =>
      new LogFault(code, `The log of ${this.remote.url} ${detail}`, { earlier, shown: this.view });
    if (key !== this.view.key) {
      const change = `has the key ${this.view.key}, and ${source} has ${key}.`;
      return fault('log-key-changed', change + (await this.excuseFor(key)));
    }
    const { size, root } = headOf(earlier) as TreeHead;
    if (size > this.size) return fault('log-forked', `has shrunk to ${this.size} entries, from ${size} in ${source}.`);
    const now = size === this.size ? this.head.root : await (await this.verified()).root(size);
    if (now.equals(root)) return undefined;
    const roots = `Its first ${size} entries give the root ${now.toString('base64')}, and gave ${root.toString('base64')}.`;
    return fault('log-forked', `is not the one in ${source}. ${roots}`);
  }

  /** Returns each claim's entry, proven to be in the log, or undefined where the shed names none. */
  async entriesOf(claims: readonly Claim[]): Promise<(PinEntry | undefined)[]> {
    const found: (Numbered | null)[] = [];
    for (const pins of queriesFor(claims)) {
      const { items = [] } = parsed(Entries, await this.remote.read(`/api/v1/log/find?${pins.join('&')}`)) ?? {};
      found.push(...pins.map((_, place) => items[place] ?? null));
    }
    const entries = await this.proven(found);
    // The shed may answer for a changeset with a revision whose version is spelled like it.
    return claims.map((claim, place) => (isEntryFor(claim, entries[place]) ? entries[place] : undefined));
  }

  /** Throws unless the claim has an entry, and agrees with it. `claimant` says who makes the claim. */
  requireEntry(claim: Claim, entry: PinEntry | undefined, claimant = 'the shed serves'): void {
    const difference = entry && differenceOf(entry, claim);
    if (entry && !difference) return;
    const [log, label] = [`The log of ${this.remote.url}`, labelOfClaim(claim)];
    const detail = difference
      ? `${log} has ${label} with the ${difference.what} ${difference.logged}, and ${claimant} ${difference.other}.`
      : `${log} has no entry for ${label}, which ${claimant}.`;
    throw new LogFault('log-mismatch', detail, { shown: this.view });
  }

  /** Returns the losses that the shed points out. Only a reading of the whole log is sure to find all. */
  async losses(): Promise<PinEntry[]> {
    return (await this.announcements()).filter((entry) => entry.kind !== 'restart');
  }

  /** Yields every entry's text in order, each checked against its hash. */
  async *texts(): AsyncGenerator<string> {
    const tree = await this.verified();
    for (let first = 0; first < tree.size; first += TILE_WIDTH) {
      const tile = tileWith('entries', first, tree.size);
      const [bundle, hashes] = await Promise.all([this.readTile(tile), tree.hashesAt(0, first, tile.width)]);
      const texts = readBundle(bundle);
      if (!Buffer.concat(texts.map(leafHash)).equals(hashes)) throw this.badTile(tile);
      yield* texts;
    }
  }

  private async proven(found: readonly (Numbered | null)[]): Promise<(Entry | undefined)[]> {
    const indexes = found.flatMap((each) => each?.index ?? []);
    if (indexes.length === 0) return [];
    if (indexes.some((index) => index >= this.size)) await this.advance();
    const tree = await this.verified();
    const firsts = [
      ...new Set(indexes.filter((index) => index < tree.size).map((index) => index - (index % TILE_WIDTH))),
    ];
    while (firsts.length > 0)
      await Promise.all(firsts.splice(0, TILES_AT_ONCE).map((first) => tree.hashesAt(0, first)));
    const entries = [];
    for (const each of found) {
      if (each && !(each.index < tree.size && leafHash(each.text).equals(await tree.hashesAt(0, each.index)))) {
        const detail = `${this.remote.url} gives ${JSON.stringify(each.text.slice(0, 600))} as entry ${each.index}, which its log does not have.`;
        throw new LogFault('log-mismatch', detail, { shown: this.view });
      }
      entries.push(each ? readEntry(each.text) : undefined);
    }
    return entries;
  }

  /** Moves on to the newest checkpoint, for what was published while the caller worked. */
  private async advance(): Promise<void> {
    const newer = (await CheckedLog.open(this.remote, () => [
      { ...this.view, source: 'its last answer' },
    ])) as CheckedLog;
    [this.status, this.head, this.tree] = [newer.status, newer.head, newer.tree];
  }

  private announcements(): Promise<Entry[]> {
    return (this.announced ??= this.readAnnouncements());
  }

  private async readAnnouncements(): Promise<Entry[]> {
    const all: (Numbered | null)[] = [];
    while (all.length < Math.min(this.status.announcements, this.size)) {
      const path = `/api/v1/log/announcements?limit=${ANNOUNCEMENTS_A_PAGE}&offset=${all.length}`;
      const { items = [] } = parsed(Entries, await this.remote.read(path)) ?? {};
      if (items.length === 0) break;
      all.push(...items);
    }
    return (await this.proven(all)).flatMap((entry) => entry ?? []);
  }

  private async excuseFor(key: string): Promise<string> {
    const restarts = (await this.announcements()).filter((entry) => entry.kind === 'restart');
    // A backup from before the key that was seen leaves a restart that names an older key.
    const restart = restarts.find(({ previous }) => previous === key) ?? restarts.at(-1);
    if (!restart) return '';
    const lost = (await this.losses()).map(formatName);
    const more = lost.length > 5 ? ` and ${lost.length - 5} more` : '';
    const losses = lost.length > 0 ? ` It declares as lost ${lost.slice(0, 5).join(', ')}${more}.` : '';
    return ` The new log says that it was restarted at ${restart.time}, for the reason "${restart.reason}".${losses}`;
  }

  private verified(): Promise<Tree> {
    return (this.tree ??= verifiedTree(
      this.head,
      (tile) => this.readTile(tile),
      (tile) => this.badTile(tile),
    ));
  }

  private async readTile(tile: Tile): Promise<Buffer> {
    // A restarted log has other tiles under the same paths, which a cache on the way must not mix up.
    const keyId = readKey(this.view.key)?.id.toString('hex') ?? '';
    const bytes = await this.remote.read(`/tlog/tile/${pathOfTile(tile)}?key=${keyId}`);
    if (!bytes) throw this.badTile(tile, 'is missing');
    return bytes;
  }

  private badTile(tile: Tile | undefined, fault = 'does not fit its checkpoint'): LogFault {
    const subject = tile ? `The tile ${pathOfTile(tile)}` : 'One of the last tiles';
    return new LogFault('log-invalid', `${subject} of the log of ${this.remote.url} ${fault}.`, { shown: this.view });
  }
}

/** The entries are asked for with GETs, so that they pass every proxy and redirect that an install plan does. */
function queriesFor(claims: readonly Claim[]): string[][] {
  const queries: string[][] = [];
  let length = Infinity;
  for (const claim of claims) {
    const part = new URLSearchParams({ pin: labelOfClaim(claim) }).toString();
    length += part.length + 1;
    if (length <= LONGEST_QUERY) queries.at(-1)?.push(part);
    else {
      queries.push([part]);
      length = part.length;
    }
  }
  return queries;
}

/** Returns `owner/name@version`, with the changeset where the version is not known. A log spells names in lower case. */
export function labelOfClaim({ owner, name, version, changeset }: Claim): string {
  return formatName({ owner: owner.toLowerCase(), name: name.toLowerCase(), version: version ?? changeset });
}

/** Reports whether a claim means this revision of its installable. The version decides, if the claim has one. */
export function namesRevision({ version, changeset = '-' }: Claim, entry: PinEntry): boolean {
  return version === undefined ? entry.changeset?.startsWith(changeset) === true : entry.version === version;
}

function isEntryFor(claim: Claim, entry: Entry | undefined): entry is PinEntry {
  if (entry?.kind !== 'revision') return false;
  return (
    entry.owner === claim.owner.toLowerCase() && entry.name === claim.name.toLowerCase() && namesRevision(claim, entry)
  );
}

/** Returns undefined for a reply of another shape, as from a server that answers every path with a page. */
export function parsed<Schema extends z.ZodType>(
  schema: Schema,
  bytes: Buffer | undefined,
): z.output<Schema> | undefined {
  try {
    return bytes && schema.parse(JSON.parse(String(bytes)));
  } catch {
    return undefined;
  }
}
