import type { EntityManager } from 'typeorm';
import { type Fault, ShedError, type Warning } from '../../formats/errors/shed-error.js';
import type { RepositoryReference } from '../../formats/galaxy/contents.js';
import { formatName, type InstallableName, isForGalaxy, LATEST, type RevisionName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { Fact } from '../../platform/database/fact.entity.js';
import type { Caller } from '../access/caller.js';
import { NOT_QUARANTINED, PRIVATE, UNDER_REVIEW } from '../access/visibility.js';
import { lookUpInstallables } from '../installables/find-installable.js';
import type { Installable } from '../installables/installable.entities.js';
import { describeAbsence, labelOf, lookUpRevisions, type WantedRevision } from '../revisions/find-revision.js';
import { compareRevisions } from '../revisions/latest.js';
import { Revision } from '../revisions/revision.entities.js';

export interface ResolvedPin {
  reference: RepositoryReference;
  kind: 'member' | 'dependency';
  pinned: Revision;
}

export interface PinContext {
  tx: EntityManager;
  caller: Caller | null;
  /** The target is the installable that is being published to. */
  target: Installable;
  /** A reference that names one of these URLs means this shed. */
  ownUrls: readonly string[];
  /** The upload asks for these pins, whatever its files say. */
  requested: readonly RevisionName[];
}

/** Pins each `<repository>` to an exact revision. One in a legacy tool_dependencies.xml may stay unresolved. */
export async function resolvePins(
  context: PinContext,
  references: readonly RepositoryReference[],
): Promise<{ pins: ResolvedPin[]; warnings: Warning[] }> {
  return pinAmong(await lookUpPinnable(context, references, { lock: true }), context, references);
}

/** Does what `resolvePins` does, with what has been looked up. */
export function pinAmong(
  known: Known,
  context: PinContext,
  references: readonly RepositoryReference[],
): { pins: ResolvedPin[]; warnings: Warning[] } {
  const pins: ResolvedPin[] = [];
  const warnings: Warning[] = [];
  const faults = unusedRequests(context.requested, references);
  for (const reference of references) {
    const { path, line, legacy } = reference;
    const isSelf = keyOf(reference) === keyOf(context.target);
    const found = isSelf
      ? fault('missing-dependency', 'An installable cannot pin itself.')
      : resolve(context, known, reference);
    if ('id' in found) pins.push({ reference, kind: kindOfPin(context.target, reference), pinned: found });
    else if (legacy || isSelf) warnings.push({ code: 'unresolved-dependency', message: found.message, path, line });
    else faults.push({ ...found, path, line });
  }
  if (faults.length > 0) throw ShedError.of(faults);
  if (context.target.type === 'suite' && !pins.some((pin) => pin.kind === 'member')) {
    throw new ShedError('invalid-content', 'A suite needs a member other than itself.');
  }
  return { pins, warnings };
}

/** Files may name this shed by its first URL, and imported files name the shed that they came from. */
export async function ownUrlsFor(db: EntityManager, publicUrl: string, target?: Installable): Promise<string[]> {
  const firstUrl = await db.findOneBy(Fact, { name: 'public-url' });
  return [publicUrl, firstUrl?.value ?? [], target?.importedFrom ?? []].flat();
}

export function kindOfPin(target: Installable, { legacy }: RepositoryReference): ResolvedPin['kind'] {
  return target.type === 'suite' && !legacy ? 'member' : 'dependency';
}

function resolve(context: PinContext, known: Known, reference: RepositoryReference): Revision | Fault {
  const name = keyOf(reference);
  if (reference.toolshed !== null && !context.ownUrls.some((url) => sameShed(url, reference.toolshed ?? ''))) {
    return fault('foreign-dependency', `${name} is on another shed, ${reference.toolshed}.`);
  }
  const installable = known.installables.get(name);
  if (!installable) return fault('missing-dependency', `There is no installable ${name}.`);
  if (!isForGalaxy(installable.type)) return fault('missing-dependency', `${name} is not for Galaxy.`);

  const [selector = LATEST, ...others] = known.selectorsOf(reference);
  const revision = known.revisions.get(`${name}@${selector}`);
  if (!revision) return fault('missing-dependency', describeAbsence(installable, selector));
  const other = others.find((each) => known.revisions.get(`${name}@${each}`)?.id !== revision.id);
  if (other) return fault('conflicting-members', `${name} is given both as ${selector} and as ${other}.`);
  return NOT_QUARANTINED.has(revision) ? revision : fault('quarantined', `${labelOf(revision)} is quarantined.`);
}

/** `Known` holds every installable and revision that the references could mean. */
export interface Known {
  /** The installables are keyed by `owner/name`. */
  installables: Map<string, Installable>;
  /** The revisions are keyed by `owner/name@selector`. */
  revisions: Map<string, Revision | null | undefined>;
  selectorsOf(reference: RepositoryReference): string[];
}

/** Looks up all the references together, so that a large suite does not take a query for each member. */
export async function lookUpPinnable(
  { tx, caller, requested }: PinContext,
  references: readonly RepositoryReference[],
  { lock }: { lock: boolean },
): Promise<Known> {
  const distinct = new Map<string, Set<string>>();
  for (const pin of requested)
    distinct.set(keyOf(pin), (distinct.get(keyOf(pin)) ?? new Set<string>()).add(pin.version));
  const versions = new Map([...distinct].map(([key, given]) => [key, [...given]]));
  const selectorsOf: Known['selectorsOf'] = (each) => versions.get(keyOf(each)) ?? [each.revision ?? LATEST];

  const installables = new Map((await lookUpInstallables(tx, references, caller)).map((each) => [keyOf(each), each]));
  const wanted = new Map<string, WantedRevision>();
  for (const reference of references) {
    const installable = installables.get(keyOf(reference));
    const selectors = selectorsOf(reference);
    if (!installable || wanted.has(`${keyOf(reference)}@${selectors[0] ?? ''}`)) continue;
    for (const selector of selectors) {
      const meant = UNDER_REVIEW.has(installable) && selector === LATEST ? await latestHeld(tx, installable) : selector;
      wanted.set(`${keyOf(reference)}@${selector}`, { installable, selector: meant });
    }
  }

  let found = await lookUpRevisions(tx, caller, [...wanted.values()]);
  const privateIds = found.flatMap((revision) => (revision && PRIVATE.has(revision) ? revision.id : []));
  if (lock && privateIds.length > 0) {
    // The lock keeps private revisions from being discarded or given a new version until the transaction ends. The
    // second look-up sees whether that has just happened.
    await tx.query('SELECT 1 FROM revisions WHERE id = ANY($1) ORDER BY id FOR SHARE', [privateIds]);
    found = await lookUpRevisions(tx, caller, [...wanted.values()]);
  }
  return { installables, selectorsOf, revisions: new Map([...wanted.keys()].map((key, place) => [key, found[place]])) };
}

/** Returns the version that will be the latest after approval, so that a suite can be held with its members. */
async function latestHeld(tx: EntityManager, { id }: Installable): Promise<string> {
  const held = await tx.findBy(Revision, { installableId: id, held: true });
  return held.sort(compareRevisions).at(-1)?.version ?? LATEST;
}

function keyOf({ owner, name }: InstallableName): string {
  return formatName({ owner, name }).toLowerCase();
}

function unusedRequests(requested: readonly RevisionName[], references: readonly RepositoryReference[]): Fault[] {
  const named = new Set(references.map(keyOf));
  return requested
    .map(keyOf)
    .filter((name) => !named.has(name))
    .map((name) => ({ ...fault('invalid-request', `The files name no member or dependency ${name}.`), path: 'pins' }));
}

function fault(code: Fault['code'], message: string): Fault {
  return { code, message };
}
