/** A job acts for an owner as a plain member of a group would, under the owner's name, and can only publish. */
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { parseId } from '../../platform/database/columns.js';
import { anyInstallableName, anyOwnerName } from '../../platform/http/fields.js';
import type { Caller } from '../../registry/access/caller.js';
import { allows, type Guarded } from '../../registry/access/policy.js';
import { loadInstallable } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import type { Provenance } from '../../registry/revisions/revisions.schemas.js';
import type { Job } from './jobs.js';
import type { Trust } from './trusted-publishers.entities.js';

export interface JobCaller extends Caller {
  provenance: Provenance;
  trustIds: number[];
}

const Named = z.object({ owner: anyOwnerName, name: anyInstallableName });

export function isJob(caller: object): caller is JobCaller {
  return 'provenance' in caller;
}

/** Returns a caller for each owner among the trusts, in the order of their first trusts. */
export function callersOf({ provenance }: Job, trusts: readonly Trust[]): JobCaller[] {
  const byOwner = new Map<string, [Trust, ...Trust[]]>();
  for (const trust of trusts) if (!byOwner.get(trust.owner)?.push(trust)) byOwner.set(trust.owner, [trust]);
  return [...byOwner].map(([owner, own]) => {
    const lists = own.map(({ installables }) => installables);
    return {
      kind: 'service',
      name: owner,
      tokenId: null,
      agency: { run: provenance.runUrl, allowedBy: own[0].addedBy },
      via: 'job',
      siteAdmin: false,
      moderator: false,
      sessionEpoch: 0,
      groups: new Map([[owner, 'member']]),
      group: owner,
      scopes: ['publish'],
      installables: lists.includes(null) ? null : [...new Set(lists.flatMap((list) => list ?? []))],
      provenance: { ...provenance, trustedBy: owner },
      trustIds: own.map(({ id }) => id),
    };
  });
}

/**
 * Chooses the owner that one request acts for, by the installable that it names. The rights of several owners are never
 * joined, since anyone can trust any workflow, and could otherwise widen what another owner has allowed it.
 */
export async function chooseCaller(
  db: EntityManager,
  callers: readonly [JobCaller, ...JobCaller[]],
  fields: Record<string, unknown>,
): Promise<JobCaller> {
  const installable = callers.length > 1 ? await installableIn(db, fields) : null;
  if (!installable) return callers[0];
  const controller = callers.find(({ name }) => name === installable.controller) ?? callers[0];
  return [controller, ...callers].find((each) => allows(each, 'installable.publish', { installable })) ?? controller;
}

async function installableIn(db: EntityManager, fields: Record<string, unknown>): Promise<Guarded | null> {
  if (typeof fields.installableId === 'string') {
    return db.findOne(Installable, { where: { id: parseId(fields.installableId) }, relations: { grants: true } });
  }
  const { data: name } = Named.safeParse(fields);
  return name ? ((await loadInstallable(db, name)) ?? { ...name, controller: name.owner, grants: [] }) : null;
}
