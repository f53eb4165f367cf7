/** An entry of the log is a line that names its kind, and then a line for each field. Its bytes never change. */
import { sha256Of } from '../files.js';
import { formatName, type RevisionName } from '../names.js';

/** These are what a revision's entry fixes, beside its name. */
export interface Hashes {
  /** The changeset's id is whole in an entry. Elsewhere it may be its first 12 digits. */
  changeset?: string;
  sha256?: string;
  content?: string;
  pins?: string;
}

/** A `lost` entry names a revision that an earlier log had and the shed no longer has, with whatever is known of it. */
export type PinEntry = { kind: 'revision' | 'lost' } & RevisionName & Hashes;

/** From a `restart` on, another key signs the log. */
export interface RestartEntry {
  kind: 'restart';
  previous: string;
  time: string;
  reason: string;
}

export type Entry = PinEntry | RestartEntry;

const NAME_FIELDS = ['owner', 'name', 'version'] as const;
const HASH_FIELDS = ['changeset', 'sha256', 'content', 'pins'] as const;
const RESTART_FIELDS = ['previous', 'time', 'reason'] as const;

const FIELDS = new Map<string, { required: readonly string[]; optional: readonly string[] }>([
  ['revision', { required: [...NAME_FIELDS, ...HASH_FIELDS], optional: [] }],
  ['lost', { required: NAME_FIELDS, optional: HASH_FIELDS }],
  ['restart', { required: RESTART_FIELDS, optional: [] }],
]);
const HEADING = 'galaxy-shed ';
// A file of entries is read in every install, and one pattern reads it several times as fast as `readEntry` would.
const WRITTEN_ENTRY =
  /^galaxy-shed (revision|lost)\nowner (.+)\nname (.+)\nversion (.+)\n(?:changeset ([0-9a-f]{40})\n)?(?:sha256 ([0-9a-f]{64})\n)?(?:content ([0-9a-f]{64})\n)?(?:pins ([0-9a-f]{64})\n)?\n/gm;

const HASH_WORDS = {
  changeset: 'changeset',
  sha256: "archive's sha256",
  content: 'content hash',
  pins: 'hash of pins',
};

export function writeEntry(entry: Entry): string {
  const values: Record<string, string | undefined> = { ...entry };
  const names = entry.kind === 'restart' ? RESTART_FIELDS : [...NAME_FIELDS, ...HASH_FIELDS];
  const lines = names.flatMap((name) => (values[name] ? `${name} ${values[name].replace(/\p{Cc}/gu, ' ')}\n` : []));
  return `${HEADING}${entry.kind}\n${lines.join('')}`;
}

/**
 * Returns undefined for a text that is no entry. It passes over fields that a later release may add, and refuses a field
 * that stands twice, which two readers could take differently.
 */
export function readEntry(text: string): Entry | undefined {
  const [heading = '', ...lines] = text.split('\n');
  const kind = heading.slice(HEADING.length);
  const fields = FIELDS.get(kind);
  if (!fields || !heading.startsWith(HEADING) || lines.pop() !== '') return undefined;
  const entry: Record<string, string> = { kind };
  for (const line of lines) {
    const space = line.indexOf(' ');
    const name = line.slice(0, space);
    if (space < 1 || Object.hasOwn(entry, name)) return undefined;
    if (fields.required.includes(name) || fields.optional.includes(name)) entry[name] = line.slice(space + 1);
  }
  return fields.required.every((name) => entry[name]) ? (entry as unknown as Entry) : undefined;
}

/** A file of entries has an empty line after each. */
export function writeEntries(entries: readonly Entry[]): string {
  return entries.map((entry) => `${writeEntry(entry)}\n`).join('');
}

/** Returns the revisions and losses in a file of entries, and passes over the rest, such as a write that was cut short. */
export function readPinEntries(text: string): PinEntry[] {
  const entries: PinEntry[] = [];
  for (const match of `${text}\n\n`.matchAll(WRITTEN_ENTRY)) {
    const [, kind, owner = '', name = '', version = '', changeset, sha256, content, pins] = match;
    if (kind !== 'lost' && pins === undefined) continue;
    entries.push({ kind: kind as PinEntry['kind'], owner, name, version, changeset, sha256, content, pins });
  }
  return entries;
}

/** Identifies the members and dependencies that are installed with a revision. */
export function digestOfPins(pins: readonly RevisionName[]): string {
  const lines = [...new Set(pins.map(formatName))].map((label) => Buffer.from(`${label}\n`));
  return sha256Of(Buffer.concat(lines.sort((left, right) => left.compare(right))));
}

/** Returns the first hash that both have and that differs, in words. */
export function differenceOf(
  logged: Hashes,
  other: Hashes,
): { what: string; logged: string; other: string } | undefined {
  for (const field of HASH_FIELDS) {
    const [mine, theirs] = [logged[field], other[field]];
    if (mine === undefined || theirs === undefined) continue;
    const isShortId = field === 'changeset' && theirs.length >= 12 && mine.startsWith(theirs);
    if (mine !== theirs && !isShortId) return { what: HASH_WORDS[field], logged: mine, other: theirs };
  }
  return undefined;
}

/**
 * Reports whether the revision takes a lost version with other files or pins than that had. Its changeset cannot be the
 * same. A loss that has only a name counts as other content, until one with hashes tells more.
 */
export function isReuse(revision: PinEntry, losses: readonly PinEntry[]): boolean {
  const own = losses.filter((lost) => formatName(lost) === formatName(revision));
  const known = own.filter(({ content }) => content !== undefined);
  if (known.length === 0) return own.length > 0;
  return known.some(({ content, pins }) => content !== revision.content || pins !== revision.pins);
}
