import type { EntityManager } from 'typeorm';
import type { RepositoryReference } from '../../../formats/contents.js';
import { formatName, LATEST, type RevisionName } from '../../../formats/names.js';
import { sameShed } from '../../../formats/shed-url.js';
import { type Fault, ShedError, type Warning } from '../../../platform/errors/shed-error.js';
import type { Caller } from '../../auth/caller.js';
import { lookUpInstallable } from '../../installables/find-installable.js';
import type { Installable } from '../../installables/installable.entities.js';
import { describeAbsence, labelOf, lookUpRevision } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';

export interface ResolvedPin {
  reference: RepositoryReference;
  kind: 'member' | 'dependency';
  pinned: Revision;
}

export interface PinContext {
  tx: EntityManager;
  caller: Caller;
  /** What is being published to. */
  target: Installable;
  /** The URLs that mean this shed. */
  ownUrls: readonly string[];
  overrides: readonly RevisionName[];
}

/** Finds the exact revision for each `<repository>`. Those of a legacy tool_dependencies.xml may stay unresolved. */
export async function resolvePins(
  context: PinContext,
  references: readonly RepositoryReference[],
): Promise<{ pins: ResolvedPin[]; warnings: Warning[] }> {
  const pins: ResolvedPin[] = [];
  const warnings: Warning[] = [];
  const faults = unusedOverrides(context.overrides, references);
  for (const reference of references) {
    const { path, line, legacy } = reference;
    const isSelf = formatName(reference).toLowerCase() === formatName(context.target);
    const kind = context.target.type === 'suite' && !legacy ? 'member' : 'dependency';
    const found = isSelf
      ? fault('missing-dependency', 'An installable cannot pin itself.')
      : await resolve(context, reference);
    if ('id' in found) pins.push({ reference, kind, pinned: found });
    else if (legacy || isSelf) warnings.push({ code: 'unresolved-dependency', message: found.message, path, line });
    else faults.push({ ...found, path, line });
  }
  if (faults.length > 0) throw ShedError.of(faults);
  if (context.target.type === 'suite' && !pins.some((pin) => pin.kind === 'member')) {
    throw new ShedError('invalid-content', 'A suite needs a member other than itself.');
  }
  return { pins, warnings };
}

async function resolve(context: PinContext, reference: RepositoryReference): Promise<Revision | Fault> {
  const name = formatName(reference).toLowerCase();
  if (reference.toolshed !== null && !context.ownUrls.some((url) => sameShed(url, reference.toolshed ?? ''))) {
    return fault('foreign-dependency', `${name} is on another shed, ${reference.toolshed}.`);
  }
  const installable = await lookUpInstallable(context.tx, reference);
  if (!installable) return fault('missing-dependency', `There is no installable ${name}.`);

  const overrides = context.overrides.filter((pin) => formatName({ ...pin, version: null }) === name);
  const [selector = reference.revision ?? LATEST, ...others] = overrides.map((pin) => pin.version);
  const revision = await hold(context, installable, selector);
  if (!revision) return fault('missing-dependency', describeAbsence(installable, selector));
  for (const other of others) {
    if ((await hold(context, installable, other))?.id === revision.id) continue;
    return fault('conflicting-members', `${name} is given both as ${selector} and as ${other}.`);
  }
  return revision.quarantineReason === null ? revision : fault('quarantined', `${labelOf(revision)} is quarantined.`);
}

/** A private revision is kept from being discarded or renamed until the transaction ends. */
async function hold({ tx, caller }: PinContext, installable: Installable, selector: string): Promise<Revision | null> {
  const revision = await lookUpRevision(tx, caller, installable, selector);
  if (!revision || revision.publishedAt) return revision;
  await tx.query('SELECT 1 FROM revisions WHERE id = $1 FOR SHARE', [revision.id]);
  return lookUpRevision(tx, caller, installable, selector);
}

function unusedOverrides(overrides: readonly RevisionName[], references: readonly RepositoryReference[]): Fault[] {
  const named = new Set(references.map((reference) => formatName(reference).toLowerCase()));
  return overrides
    .map(({ owner, name }) => formatName({ owner, name }))
    .filter((name) => !named.has(name))
    .map((name) => ({ ...fault('invalid-request', `The files name no member or dependency ${name}.`), path: 'pins' }));
}

function fault(code: Fault['code'], message: string): Fault {
  return { code, message };
}
