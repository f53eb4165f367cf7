import type { EntityManager } from 'typeorm';
import type { Pace } from '../../platform/http/pace.js';
import { type Caller, SCOPES } from '../../registry/access/caller.js';
import { allows, type Guarded, roleAs } from '../../registry/access/policy.js';
import { seesPrivate } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import type { OwnInstallable } from './dashboard.schemas.js';

export const ADVICE = 'Use a token that acts for one group.';

export type Own = Guarded & Pick<Installable, 'id' | 'type' | 'latestId' | 'review'> & { deprecated: boolean };

/** Returns the user and the groups that the caller acts for. Being a site admin adds none. */
export function ownersOf(caller: Caller): string[] {
  return [caller.name, ...caller.groups.keys()].filter((owner) => roleAs(caller, owner));
}

/** Returns what the caller can publish to, by name. The query only finds the candidates, and the policy decides. */
export async function ownInstallables(db: EntityManager, pace: Pace, caller: Caller): Promise<Own[]> {
  const query = (limit: number): Promise<Own[]> =>
    db.query(
      `SELECT id, owner, name, type, controller, read_only AS "readOnly", latest_id AS "latestId", review,
         deprecation_reason IS NOT NULL AS deprecated,
         to_json(ARRAY(SELECT json_build_object('grantee', grantee, 'role', role) FROM grants
           WHERE installable_id = i.id AND grantee = ANY($1) ORDER BY grantee)) AS grants
       FROM installables i WHERE id IN (
         SELECT id FROM installables WHERE controller = ANY($1)
         UNION ALL SELECT installable_id FROM grants WHERE grantee = ANY($1))
       ORDER BY owner, name LIMIT $2`,
      [ownersOf(caller), limit],
    );
  // A token that may only read is shown what its holder can publish to.
  const holder = { ...caller, scopes: SCOPES };
  return (await pace.rows(query, ADVICE)).filter(
    (installable) => seesPrivate(caller, installable) && allows(holder, 'installable.publish', { installable }),
  );
}

export function routesTo(caller: Caller, { owner, controller, grants }: Guarded): OwnInstallable['routes'] {
  const ways = [
    { kind: controller === owner ? ('owner' as const) : ('hand-over' as const), holder: controller },
    ...grants.map(({ grantee }) => ({ kind: 'grant' as const, holder: grantee })),
  ];
  return ways
    .filter(({ holder }) => roleAs(caller, holder))
    .map(({ kind, holder }) => ({ kind, group: caller.groups.has(holder) ? holder : null }));
}
