import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { anyOwnerNameProblem } from '../../formats/names.js';
import type { Remote } from '../../formats/toolshed/remote.js';
import { listRepositories } from '../../formats/toolshed/repositories.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { type Caller, FIRST_ADMIN } from '../../registry/access/caller.js';
import { isSiteAdmin } from '../../registry/access/policy.js';
import { GroupCreated, UserCreated } from '../../registry/events.js';
import { OPERATOR } from '../imports/workshop.js';
import { UpstreamOwner } from './mirror.entities.js';
import { Upstream } from './upstream.js';

const Users = z.array(z.object({ username: z.string() }));

/**
 * Galaxy and `shed sync --mirror` take what is here for the upstream's, so nobody may take the name of one of its owners.
 * The job keeps a copy of their list. A sign-up thus causes no request, and works while the upstream is down.
 */
@Injectable()
export class ReservedNames {
  constructor(
    private readonly db: Database,
    private readonly upstream: Upstream,
  ) {
    if (!upstream.isSet) return;
    db.events.on([UserCreated], async (tx, creations) => {
      for (const { actor, subject } of creations) {
        if (subject.owner !== FIRST_ADMIN) await this.requireFree(tx, subject.owner, isAdmin(actor));
      }
    });
    db.events.on([GroupCreated], async (tx, creations) => {
      for (const { actor, subject, details } of creations) {
        // An import makes the upstream's own owners. Any other source is a rule of the operator, who counts as an admin.
        if (actor !== OPERATOR)
          await this.requireFree(tx, subject.owner, isAdmin(actor) || details.source !== undefined);
      }
    });
  }

  /** Adds the upstream's owners. None is ever dropped, because workflows go on naming one that has gone. */
  async readFrom(remote: Remote): Promise<void> {
    const names = await remote.json(Users, '/api/users').then(
      (users) => users.map(({ username }) => username),
      async (error: unknown) => {
        if (!(error instanceof FetchError) || error.isOutage) throw error;
        // A shed may keep its users to itself. Its repositories name all owners but those with only deprecated ones.
        return (await listRepositories(remote, {})).map(({ owner }) => owner);
      },
    );
    await this.db.manager.query('INSERT INTO mirror_owners (name) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING', [
      names.filter((name) => !anyOwnerNameProblem(name)).map((name) => name.toLowerCase()),
    ]);
  }

  private async requireFree(tx: EntityManager, name: string, byAdmin: boolean): Promise<void> {
    const owner = await tx.findOneBy(UpstreamOwner, { name });
    if (owner && !(byAdmin && owner.released)) {
      const detail = `"${name}" is an owner at ${this.upstream.url}, which this shed mirrors.`;
      if (!byAdmin) throw ShedError.at('name', 'name-reserved', detail);
      const way = 'To use it here, first release it on the Mirror tab of the administration.';
      throw ShedError.at(
        'name',
        'name-reserved',
        `${detail} ${way}`,
        'Release it, or choose another. The command for that is `shed mirror release`.',
      );
    }
    // An admin is let through, or a new mirror whose upstream is down could get no accounts at all.
    if (byAdmin || (await this.upstream.loadState(tx))?.ownersReadAt) return;
    throw new ShedError(
      'upstream-pending',
      `This shed has not yet been able to read which names are in use at ${this.upstream.url}, which it mirrors.`,
      [],
      'Try again in a few minutes, or ask a site admin to create it.',
    );
  }
}

function isAdmin(actor: Actor | Caller): boolean {
  return 'siteAdmin' in actor && isSiteAdmin(actor);
}
