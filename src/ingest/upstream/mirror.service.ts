import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken, updateIfChanged } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { loadInstallable } from '../../registry/installables/find-installable.js';
import { Owner } from '../../registry/owners/owner.entities.js';
import { partyOf } from './ask-queue.js';
import { Ask, MirroredRepository, UpstreamOwner } from './mirror.entities.js';
import { FetchOrdered, MissForgotten, NameReleased } from './mirror.events.js';
import type { RepositoryName } from './mirror.schemas.js';
import { isLocalOwner, Upstream, wakeMirror } from './upstream.js';

/** These are the things that a site admin can do to a mirror. */
@Injectable()
export class MirrorService {
  constructor(
    private readonly db: Database,
    private readonly upstream: Upstream,
  ) {}

  /** Has the job fetch a repository now, whatever is remembered of it, and even if the upstream counts as down. */
  async fetch(caller: Caller, name: RepositoryName): Promise<void> {
    await this.requireMirrored(name);
    await this.db.write(caller, async (tx) => {
      await tx.delete(Ask, { ...name, missedAt: Not(IsNull()) });
      const ask = { ...name, kind: 'refresh', selector: '', party: partyOf({ caller, address: '' }) } as const;
      if (!(await insertUnlessTaken(tx, Ask, ask))) return;
      await wakeMirror(tx);
      FetchOrdered.emit(tx, caller, {}, { repository: formatName(name) });
    });
  }

  /** Forgets a repository's misses, and the failure of one that is not here. The next request asks the upstream. */
  async forget(caller: Caller, name: RepositoryName): Promise<void> {
    await this.db.write(caller, async (tx) => {
      const deletions = [await tx.delete(Ask, { ...name, missedAt: Not(IsNull()) })];
      const installable = await loadInstallable(tx, name);
      if (!installable || !this.upstream.isFollowedBy(installable)) {
        deletions.push(await tx.delete(MirroredRepository, { ...name, problem: Not(IsNull()) }));
      }
      if (deletions.some(({ affected }) => affected))
        MissForgotten.emit(tx, caller, {}, { repository: formatName(name) });
    });
  }

  async release(caller: Caller, name: string): Promise<void> {
    this.requireMirror();
    await this.db.write(caller, async (tx) => {
      if (!(await tx.existsBy(UpstreamOwner, { name }))) {
        throw ShedError.at('name', 'not-found', `"${name}" is not a reserved name.`, 'It needs no release.');
      }
      if (await tx.existsBy(Owner, { name })) {
        const advice = 'If it came from the upstream, hand it over instead.';
        throw ShedError.at('name', 'name-taken', `A user or group named "${name}" exists.`, advice);
      }
      if (await updateIfChanged(tx, UpstreamOwner, { name }, { released: true }))
        NameReleased.emit(tx, caller, {}, { name });
    });
  }

  private async requireMirrored(name: RepositoryName): Promise<void> {
    this.requireMirror();
    this.upstream.requireAllowed(name.owner);
    const installable = await loadInstallable(this.db.manager, name);
    const [{ isLocal }] = await this.db.manager.query<[{ isLocal: boolean }]>(
      `SELECT ${isLocalOwner('$2')} AS "isLocal"`,
      [this.upstream.spellings, name.owner],
    );
    if (installable && !this.upstream.isFollowedBy(installable)) {
      const detail = `${formatName(name)} exists here, and does not follow the upstream.`;
      throw ShedError.at('name', 'not-mirrored', detail, 'The mirror never replaces what is here.');
    }
    if (isLocal) {
      const advice =
        "If it is the same as the upstream's, have the operator import one of its repositories. The command for that is `shed admin import --existing-owner`.";
      throw ShedError.at('owner', 'not-mirrored', `${name.owner} is a user or group of this shed.`, advice);
    }
  }

  private requireMirror(): void {
    if (!this.upstream.isSet) throw new ShedError('not-mirrored', 'This shed is no mirror.');
  }
}
