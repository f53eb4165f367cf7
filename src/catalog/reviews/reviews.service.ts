import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, Not } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { Slice } from '../../platform/http/pages.js';
import { audit } from '../../registry/audit/audit-log.js';
import { seesPrivate } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { lockInstallable } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { viewInstallable, viewInstallables } from '../../registry/installables/installable-views.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { PublishService } from '../../registry/revisions/publish/publish.service.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { indexForSearch } from '../../registry/search/search-index.js';
import type { ReviewQuery } from './reviews.schemas.js';

/** Ends what SHED_REQUIRE_REVIEW starts. */
@Injectable()
export class ReviewsService {
  constructor(
    private readonly db: Database,
    private readonly publisher: PublishService,
  ) {}

  async list(caller: Caller, { state, owner, ...page }: ReviewQuery): Promise<Slice<InstallableView>> {
    const where = { review: state ?? Not(IsNull()), ...(owner && { owner }) };
    const all = await this.db.manager.find(Installable, { where, relations: { grants: true }, order: { id: 'ASC' } });
    const { items, total } = Slice.of(
      all.filter((installable) => seesPrivate(caller, installable)),
      page,
    );
    return new Slice(
      await viewInstallables(
        this.db.manager,
        items.map(({ id }) => id),
      ),
      total,
      page,
    );
  }

  /** It and all that was held for it become public together, or not at all. */
  approve(caller: Caller, target: Installable): Promise<InstallableView> {
    return this.db.transaction(async (tx) => {
      const installable = await lockInstallable(tx, target);
      if (!installable.review) return viewInstallable(tx, installable);
      await tx.update(Installable, installable.id, { review: null, reviewNote: null, updatedAt: new Date() });
      await indexForSearch(tx, installable.id);
      await audit(tx, caller, 'installable.approve', installable);
      // To the change feed it is new.
      await audit(tx, caller, 'installable.create', installable, { type: installable.type });
      const where = { installableId: installable.id, held: true, quarantineReason: IsNull() };
      for (const revision of await tx.find(Revision, { where, order: { id: 'ASC' } })) {
        await this.publisher.releaseIn(tx, caller, Object.assign(revision, { installable }));
      }
      return viewInstallable(tx, installable);
    });
  }

  reject(caller: Caller, installable: Installable, reason: string): Promise<InstallableView> {
    return this.db.transaction((tx) => mark(tx, caller, installable, 'rejected', reason));
  }

  resubmit(caller: Caller, installable: Installable): Promise<InstallableView> {
    return this.db.transaction((tx) => mark(tx, caller, installable, 'pending'));
  }
}

async function mark(
  tx: EntityManager,
  caller: Caller,
  target: Installable,
  review: 'pending' | 'rejected',
  reason?: string,
): Promise<InstallableView> {
  const installable = await lockInstallable(tx, target);
  if (!installable.review) throw new ShedError('not-under-review', `${formatName(installable)} is public.`);
  await tx.update(Installable, installable.id, { review, reviewNote: reason });
  await audit(tx, caller, review === 'rejected' ? 'installable.reject' : 'installable.resubmit', installable, {
    reason,
  });
  return viewInstallable(tx, installable);
}
