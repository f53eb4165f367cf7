import { Injectable } from '@nestjs/common';
import { Any, type EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Database } from '../../platform/database/database.js';
import { updateIfChanged } from '../../platform/database/rows.js';
import { Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { APPROVED, NOT_QUARANTINED, seesInstallable, UNDER_REVIEW } from '../access/visibility.js';
import { InstallableApproved, InstallableRejected, InstallableResubmitted } from '../events.js';
import { lockInstallable } from '../installables/find-installable.js';
import { viewInstallable, viewInstallables } from '../installables/installable-views.js';
import { Installable } from '../installables/installable.entities.js';
import type { InstallableView } from '../installables/installables.schemas.js';
import { answer, factsOf, previewOf, requirePreviewed } from '../publishing/answer.js';
import { PublishSequence } from '../publishing/publish-sequence.js';
import { lockRevision, refuseQuarantined } from '../revisions/find-revision.js';
import { Revision } from '../revisions/revision.entities.js';
import type { Approval, Approved, Review, ReviewQuery } from './reviews.schemas.js';

type Done = Pick<Approved, 'outcome' | 'released' | 'keptPrivate' | 'preview'>;

/** Approves or rejects the installables that SHED_REQUIRE_REVIEW has put under review. */
@Injectable()
export class ReviewsService {
  constructor(
    private readonly db: Database,
    private readonly scratch: Scratch,
    private readonly sequence: PublishSequence,
  ) {}

  async list(caller: Caller, { state, owner, ...page }: ReviewQuery): Promise<Slice<Review>> {
    const where = { ...(state ? { review: state } : UNDER_REVIEW.where), ...(owner && { owner }) };
    const all = await this.db.manager.find(Installable, { where, relations: { grants: true }, order: { id: 'ASC' } });
    const { items, total } = Slice.of(
      all.filter((installable) => seesInstallable(caller, installable)),
      page,
    );
    const ids = items.map(({ id }) => id);
    const held = await heldIn(this.db.manager, ids);
    const reviews = (await viewInstallables(this.db.manager, ids)).map((view) => ({
      ...view,
      held: held.filter(({ installableId }) => installableId === view.id).map(({ version }) => version),
    }));
    return new Slice(reviews, total, page);
  }

  /** The installable and the chosen revisions become public together, or not at all. */
  approve(caller: Caller, target: Installable, approval: Approval): Promise<Approved> {
    const { dryRun } = approval;
    return this.scratch.use((folder) => {
      const work = async (tx: EntityManager): Promise<Approved> => {
        const installable = await lockInstallable(tx, target);
        const done: Done = APPROVED.has(installable)
          ? { outcome: 'unchanged', released: [], keptPrivate: [] }
          : await this.admit(tx, caller, installable, approval, folder);
        return { ...(await viewInstallable(tx, installable)), ...done, dryRun };
      };
      return this.db.writeOrRehearse(caller, dryRun, work);
    });
  }

  private async admit(
    tx: EntityManager,
    caller: Caller,
    installable: Installable,
    { revisions, dryRun, preview }: Approval,
    folder: string,
  ): Promise<Done> {
    await tx.update(Installable, installable.id, { review: null, reviewNote: null, updatedAt: new Date() });
    InstallableApproved.emit(tx, caller, installable);
    const held = await heldIn(tx, [installable.id]);
    await lockWithSuites(tx, held);
    const chosen = choose(installable, held, revisions);
    const rejected = await tx.find(Revision, {
      select: { version: true },
      where: { installableId: installable.id, held: false, rejected: true },
      order: { id: 'ASC' },
    });
    const keptPrivate = [...rejected, ...held.filter((each) => !chosen.includes(each))].map(({ version }) => version);

    const released: Done['released'] = [];
    const facts: unknown[] = [installable.id, installable.type, installable.review, keptPrivate];
    for (const each of chosen) {
      const revision = await lockRevision(tx, Object.assign(each, { installable }));
      const result = await this.sequence.run(tx, caller, revision, { public: true, message: '', folder, dryRun });
      const published = await answer(tx, result);
      released.push({ heldAs: each.version, version: published.version, warnings: published.warnings });
      facts.push(factsOf(result, published));
    }
    requirePreviewed(facts, preview);
    await tx.update(Revision, { installableId: installable.id }, { held: false, rejected: false });
    return { outcome: 'approved', released, keptPrivate, preview: dryRun ? previewOf(facts) : undefined };
  }

  reject(caller: Caller, installable: Installable, reason: string): Promise<InstallableView> {
    return this.db.write(caller, (tx) => mark(tx, caller, installable, 'rejected', reason));
  }

  resubmit(caller: Caller, installable: Installable): Promise<InstallableView> {
    return this.db.write(caller, (tx) => mark(tx, caller, installable, 'pending'));
  }
}

function heldIn(db: EntityManager, installableIds: readonly number[]): Promise<Revision[]> {
  return db.find(Revision, {
    select: { id: true, installableId: true, version: true, sha256: true, quarantineReason: true },
    where: { installableId: Any(installableIds), held: true },
    order: { id: 'ASC' },
  });
}

/** Returns the named revisions in the order of their upload. If none are named, it leaves out only the quarantined. */
function choose(installable: Installable, held: Revision[], named: Approval['revisions']): Revision[] {
  if (!named) return held.filter((each) => NOT_QUARANTINED.has(each));
  const chosen = named.map(({ version, sha256 }) => {
    const revision = held.find((each) => each.version === version);
    const label = formatName({ owner: installable.owner, name: installable.name, version });
    if (!revision) throw new ShedError('not-held', `${label} is not held for review.`);
    if (sha256 === undefined || sha256 === revision.sha256)
      return refuseQuarantined(Object.assign(revision, { installable }));
    throw new ShedError('not-held', `${label} now has another archive than the one that was named.`);
  });
  return held.filter((each) => chosen.includes(each));
}

/** Locks revisions and the suites that will be sealed anew for them, all at once so that the ids stay in order. */
async function lockWithSuites(tx: EntityManager, revisions: readonly Revision[]): Promise<void> {
  await tx.query(
    `WITH RECURSIVE above (id) AS (
       SELECT unnest($1::int[]) UNION SELECT revision_id FROM above JOIN pins ON pinned_id = id WHERE kind = 'member'
     )
     SELECT FROM revisions WHERE id IN (TABLE above) ORDER BY id FOR NO KEY UPDATE`,
    [revisions.map(({ id }) => id)],
  );
}

async function mark(
  tx: EntityManager,
  caller: Caller,
  target: Installable,
  review: 'pending' | 'rejected',
  reason?: string,
): Promise<InstallableView> {
  const installable = await lockInstallable(tx, target);
  if (APPROVED.has(installable)) throw new ShedError('not-under-review', `${formatName(installable)} is public.`);
  const isMarked = await updateIfChanged(tx, Installable, { id: installable.id }, { review, reviewNote: reason });
  const installableId = installable.id;
  const { affected } = await (review === 'rejected'
    ? tx.update(Revision, { installableId, held: true }, { held: false, rejected: true })
    : tx.update(Revision, { installableId, held: false, rejected: true }, { held: true }));
  if (isMarked || affected) {
    if (reason === undefined) InstallableResubmitted.emit(tx, caller, installable);
    else InstallableRejected.emit(tx, caller, installable, { reason });
  }
  return viewInstallable(tx, installable);
}
