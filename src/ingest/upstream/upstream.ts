import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { hostOf, sameShed } from '../../formats/shed-url.js';
import { Settings } from '../../platform/config/settings.js';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { UpstreamState } from './mirror.entities.js';

/** The mirror has one job, so one instance at a time speaks to the upstream. */
export const MIRROR_JOB = 'mirror';

/** A mirror gives its public URL in this header to a Galaxy Shed, which then does not ask that mirror in turn. */
export const MIRROR_HEADER = 'Shed-Mirror';

/** Holds for an installable `i` that came from the upstream. `$1` is bound to `Upstream.spellings`. */
export const FROM_UPSTREAM = "(lower(i.imported_from) = ANY($1) AND i.type <> 'external')";

/** Returns SQL that holds if a user or group here has the name, and is not the upstream's. It needs `$1` too. */
export function isLocalOwner(name: string): string {
  return `(EXISTS (SELECT FROM owners WHERE owners.name = ${name})
    AND NOT EXISTS (SELECT FROM installables i WHERE i.owner = ${name} AND ${FROM_UPSTREAM}))`;
}

export function wakeMirror(tx: EntityManager): Promise<void> {
  return scheduleJobs(tx, MIRROR_JOB, [0]);
}

/** The settings say which shed is mirrored, and whose repositories. */
@Injectable()
export class Upstream {
  readonly isSet: boolean;
  /** The URL is empty on a shed that is no mirror. */
  readonly url: string;
  /** An earlier import may have used either scheme. */
  readonly spellings: string[];
  /** Null allows every owner that is not denied. */
  readonly allowed: string[] | null;
  readonly denied: string[];

  constructor({ env }: Settings) {
    this.isSet = env.SHED_UPSTREAM !== undefined;
    this.url = env.SHED_UPSTREAM ?? '';
    this.spellings = ['http', 'https'].map((scheme) => `${scheme}://${hostOf(this.url).toLowerCase()}`);
    this.allowed = env.SHED_UPSTREAM_ALLOW ?? null;
    this.denied = env.SHED_UPSTREAM_DENY ?? [];
  }

  allows(owner: string): boolean {
    return !this.denied.includes(owner) && (this.allowed?.includes(owner) ?? true);
  }

  requireAllowed(owner: string): void {
    if (this.allows(owner)) return;
    throw ShedError.at('owner', 'not-mirrored', `The settings of this mirror leave out the owner ${owner}.`);
  }

  /** An installable follows the upstream until it is handed over. */
  isFollowedBy({ readOnly, importedFrom, type }: Installable): boolean {
    return readOnly && type !== 'external' && sameShed(importedFrom ?? '', this.url);
  }

  /** Returns null only before the first start with this upstream. */
  loadState(db: EntityManager): Promise<UpstreamState | null> {
    return db.findOneBy(UpstreamState, { url: this.url });
  }
}
