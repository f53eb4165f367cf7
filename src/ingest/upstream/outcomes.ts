/** These functions keep what came of a fetch, in the rows that the waiting requests watch. */
import { Logger } from '@nestjs/common';
import { type EntityManager, IsNull } from 'typeorm';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { storageFailureOf } from '../../platform/storage-failure.js';
import type { RemoteName } from '../imports/readers/shed-reader.js';
import { Ask, MirroredRepository } from './mirror.entities.js';
import { FROM_UPSTREAM, type Upstream } from './upstream.js';
import { installablesFor, isPin, pinsHere } from './wishes.js';

const KEPT = { misses: 10_000, failures: 10_000, daysOfAFailure: 7 };
const LONGEST_PROBLEM = 1000;

const IS_HERE = `EXISTS (SELECT FROM installables i
  WHERE (i.owner, i.name) = (r.owner, r.name) AND read_only AND ${FROM_UPSTREAM})`;

/** Returns what everyone may be told of a failure. Only the log explains one that is a bug. */
export function problemOf(error: unknown): string {
  const known = error instanceof ShedError ? error : storageFailureOf(error);
  if (known) return known.message.slice(0, LONGEST_PROBLEM);
  Logger.error({ msg: messageOf(error), stack: error instanceof Error ? error.stack : undefined });
  return "An unexpected error occurred, which the shed's log describes.";
}

/** Notes that a first fetch begins, before any of the repository is stored. */
export async function noteBeginning(db: EntityManager, { owner, name }: InstallableName): Promise<void> {
  await db.query(
    `WITH forgotten AS (DELETE FROM mirror_asks WHERE owner = $1 AND name = $2 AND missed_at IS NOT NULL)
     UPDATE mirror_repositories SET problem = NULL, retry_at = now() WHERE owner = $1 AND name = $2`,
    [owner, name],
  );
}

/** Ends the asks that came before the fetch began. A later one may name what the upstream has got since. */
export async function noteSuccess(tx: EntityManager, { owner, name }: InstallableName, asks: Ask[]): Promise<void> {
  await tx.query(
    `INSERT INTO mirror_repositories (owner, name, checked_at) VALUES ($1, $2, now())
     ON CONFLICT (owner, name) DO UPDATE SET checked_at = now(), problem = NULL, failures = 0, retry_at = NULL`,
    [owner, name],
  );
  await tx.delete(Ask, { owner, name, kind: 'repository' });
  const here = await pinsHere(tx, asks, await installablesFor(tx, asks));
  for (const ask of asks) {
    const key = { owner, name, kind: ask.kind, selector: ask.selector };
    if (isPin(ask) && !here.has(ask)) await tx.update(Ask, key, { missedAt: () => 'now()' });
    else await tx.delete(Ask, key);
  }
}

export async function noteAbsence(tx: EntityManager, { owner, name, spelled }: RemoteName): Promise<void> {
  await tx.delete(MirroredRepository, { owner, name });
  await tx.delete(Ask, { owner, name, missedAt: IsNull() });
  await tx.query(
    `INSERT INTO mirror_asks (owner, name, kind, selector, party, missed_at) VALUES ($1, $2, 'repository', $3, '', now())
     ON CONFLICT (owner, name, kind, selector) DO UPDATE SET missed_at = now()`,
    [owner, name, spelled ? formatName(spelled) : ''],
  );
}

/** The next try comes after 30 seconds, 2 minutes, 8 minutes and so on, up to 6 hours. */
export async function noteFailure(tx: EntityManager, { owner, name }: InstallableName, problem: string): Promise<void> {
  await tx.query(
    `INSERT INTO mirror_repositories AS r (owner, name, checked_at, problem, failures, retry_at)
     VALUES ($1, $2, now(), $3, 1, now() + interval '30 s')
     ON CONFLICT (owner, name) DO UPDATE SET checked_at = now(), problem = $3, failures = r.failures + 1,
       retry_at = now() + make_interval(secs => least(21600, 30 * power(4, least(r.failures, 10))))`,
    [owner, name, problem],
  );
  await tx.delete(Ask, { owner, name, missedAt: IsNull() });
}

/** Removes the rows that have had their time, and the oldest of those that anybody can cause. */
export async function forgetOld(db: EntityManager, { spellings }: Upstream, missMinutes: number): Promise<void> {
  await db.query('DELETE FROM mirror_allowances WHERE ends_at <= now()');
  await db.query(
    `DELETE FROM mirror_asks WHERE missed_at <= greatest(now() - make_interval(mins => $1),
       (SELECT missed_at FROM mirror_asks WHERE missed_at IS NOT NULL ORDER BY missed_at DESC OFFSET $2 LIMIT 1))`,
    [missMinutes, KEPT.misses],
  );
  await db.query(
    `DELETE FROM mirror_repositories r WHERE NOT ${IS_HERE} AND checked_at <= greatest(
       now() - make_interval(days => $2), (SELECT checked_at FROM mirror_repositories r
         WHERE NOT ${IS_HERE} ORDER BY checked_at DESC OFFSET $3 LIMIT 1))`,
    [spellings, KEPT.daysOfAFailure, KEPT.failures],
  );
}
