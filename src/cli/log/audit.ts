/** `shed verify` reads a whole log, and compares it with itself and with what the shed serves. */
import { createHash } from 'node:crypto';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { type CheckedLog, LogFault } from '../../formats/tlog/checked-log.js';
import { differenceOf, isReuse, type PinEntry, readEntry, type RestartEntry } from '../../formats/tlog/entries.js';
import type { RevisionSummary } from '../../registry/revisions/revisions.schemas.js';
import { type Client, installableRoute, revisionRoute } from '../client.js';
import { unless } from '../failures.js';
import type { Output } from '../output.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { ShedLog } from './shed-log.js';

type Indexed<Entry> = Entry & { index: number };

export interface Audit {
  key: string;
  checkpoint: string;
  size: number;
  revisions: number;
  restarts: Indexed<RestartEntry>[];
  lost: Indexed<PinEntry>[];
  /** Each owner has what was published in their name since the last audit on this machine. */
  published: Record<string, Indexed<PinEntry>[]>;
  /** These owners have had no audit of this log here, so all of their entries are listed. */
  listedInFull: string[];
}

interface Contents extends Pick<Audit, 'restarts' | 'lost'> {
  revisions: Map<string, Indexed<PinEntry>>;
  faults: string[];
}

export async function audit(
  { client, output }: { client: Client; output: Output },
  shedLog: ShedLog,
  { owners, archives }: { owners: readonly string[]; archives: boolean },
): Promise<Audit> {
  const { log, memory } = shedLog;
  if (!log)
    throw new ShedError(
      'not-found',
      `${client.url} shows no log.`,
      [],
      'It is a Tool Shed, or runs an earlier release.',
    );
  const { view, size } = log;
  const { revisions, restarts, lost, faults: ownFaults } = await shedLog.explaining(() => readWhole(log, output));
  const faults = ownFaults.concat(
    await shedLog.explaining(() => compareWithShed(client, output, log, revisions, archives)),
  );
  if (faults.length > 0) {
    await shedLog.explaining(() => {
      throw new LogFault('log-mismatch', `The log of ${client.url} fails its audit.`, { shown: view }, faults.sort());
    });
  }
  const entries = [...revisions.values()];
  shedLog.keep(entries);
  const listed = new Map(Object.entries(memory.state().listed));
  const since = (owner: string): Indexed<PinEntry>[] =>
    entries.filter((entry) => entry.owner === owner && entry.index >= (listed.get(owner) ?? 0));
  const published = Object.fromEntries(owners.map((owner) => [owner, since(owner)]));
  const marks = Object.fromEntries(owners.map((owner) => [owner, size]));
  shedLog.saving(() => memory.change((state) => ({ listed: { ...state.listed, ...marks } })));
  const listedInFull = owners.filter((owner) => !listed.has(owner));
  return { ...view, size, revisions: entries.length, restarts, lost, published, listedInFull };
}

async function readWhole(log: CheckedLog, output: Output): Promise<Contents> {
  const contents: Contents = { revisions: new Map(), restarts: [], lost: [], faults: [] };
  const losses = new Map<string, PinEntry[]>();
  let next = 0;
  for await (const text of log.texts()) {
    const [index, entry] = [next++, readEntry(text)];
    if (index % 1000 === 0) output.progress(`Reading the log [${index}/${log.size}]`);
    if (!entry) contents.faults.push(`Entry ${index} is damaged, or needs a newer shed command.`);
    else if (entry.kind === 'restart') contents.restarts.push({ ...entry, index });
    else {
      const label = formatName(entry);
      const [twin, earlier = []] = [contents.revisions.get(label), losses.get(label)];
      if (entry.kind === 'lost') {
        contents.lost.push({ ...entry, index });
        losses.set(label, [...earlier, entry]);
      } else if (twin) contents.faults.push(`${label} stands twice, as the entries ${twin.index} and ${index}.`);
      else contents.revisions.set(label, { ...entry, index });
      if (entry.kind === 'revision' && isReuse(entry, earlier)) {
        contents.faults.push(`${label} was declared lost, and entry ${index} gives it other content.`);
      }
    }
  }
  return contents;
}

/** Compares in both directions, so that neither a revision nor an entry can be kept from view. */
async function compareWithShed(
  client: Client,
  output: Output,
  log: CheckedLog,
  entries: ReadonlyMap<string, PinEntry>,
  withArchives: boolean,
): Promise<string[]> {
  const listed = await client.all<InstallableName>('/installables', { sort: 'name' });
  const names = new Map(
    [...entries.values(), ...listed].map(({ owner, name }) => [formatName({ owner, name }), { owner, name }]),
  );
  const [faults, unserved, unread] = [[] as string[], new Set(entries.keys()), [] as Public[]];
  const compare = async (served: Public, entry: PinEntry | undefined): Promise<void> => {
    const label = formatName(served);
    const difference =
      entry && (differenceOf(entry, served) ?? (withArchives ? await archiveDifference(client, served) : undefined));
    if (!entry) faults.push(`${label} is served, and has no entry.`);
    else if (difference)
      faults.push(
        `${label} has the ${difference.what} ${difference.logged} in the log, and is served with ${difference.other}.`,
      );
  };
  let done = 0;
  await inParallel([...names.values()], PARALLEL_REQUESTS, async (name) => {
    output.progress(`Comparing [${++done}/${names.size}] ${formatName(name)}`);
    for (const served of await publicRevisions(client, name)) {
      if (unserved.delete(formatName(served))) await compare(served, entries.get(formatName(served)));
      else if (!entries.has(formatName(served))) unread.push(served);
    }
  });
  // What has been published since the log was read has its entries in a later checkpoint.
  const later = await log.entriesOf(unread);
  for (const [place, served] of unread.entries()) await compare(served, later[place]);
  // A list that is read by the page can skip a revision while others are added or discarded.
  await inParallel([...unserved], PARALLEL_REQUESTS, async (label) => {
    const entry = entries.get(label) as PinEntry;
    const [served] = publicAmong([await unless('not-found', client.get<RevisionSummary>(revisionRoute(entry)))]);
    if (served && formatName(served) === label) await compare(served, entry);
    else faults.push(`${label} has an entry, and is not served.`);
  });
  return faults;
}

type Public = Pick<RevisionSummary, 'owner' | 'name' | 'version' | 'sha256' | 'quarantined'> & { changeset: string };

async function publicRevisions(client: Client, name: InstallableName): Promise<Public[]> {
  return publicAmong(
    (await unless('not-found', client.all<RevisionSummary>(`${installableRoute(name)}/revisions`))) ?? [],
  );
}

function publicAmong(revisions: readonly (RevisionSummary | undefined)[]): Public[] {
  return revisions.flatMap((revision) => {
    if (!revision?.public) return [];
    const { owner, name, version, sha256, changeset, quarantined } = revision;
    return { owner, name, version, sha256, changeset: changeset ?? 'none', quarantined };
  });
}

/** A quarantined archive is given to nobody, so it cannot be compared. */
async function archiveDifference(client: Client, served: Public): Promise<ReturnType<typeof differenceOf>> {
  if (served.quarantined) return undefined;
  const hash = createHash('sha256');
  await client.download(`${revisionRoute(served)}/archive`, (chunk) => hash.update(chunk));
  return differenceOf(served, { sha256: hash.digest('hex') });
}
