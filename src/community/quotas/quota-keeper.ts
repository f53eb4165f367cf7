import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import {
  GroupCreated,
  InstallableCreated,
  InstallableDeleted,
  MemberRemoved,
  RevisionCreated,
  RevisionDiscarded,
  RevisionPublished,
} from '../../registry/events.js';
import { PublishSequence } from '../../registry/publishing/publish-sequence.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { type Account, accountOf, lockQuotas, namesIn, NOBODY } from './accounts.js';
import { Allowances } from './allowances.js';
import {
  addToTotals,
  bytesAddedBy,
  chargeRevision,
  discardedFrom,
  holdContents,
  refund,
  refundInstallable,
} from './ledger.js';
import { QuotaSponsor } from './quota.entities.js';

/**
 * The keeper holds every way of publishing to the quotas. It checks a new revision twice: without a lock before its bytes
 * are written, and exactly just before the commit. An owner's uploads thus wait for each other only for a moment.
 */
@Injectable()
export class QuotaKeeper {
  /** No event tells a new revision from a released one, so each transaction's new revisions are noted here. */
  private readonly admitted = new WeakMap<EntityManager, { account: Account; revision: Revision }[]>();

  constructor(
    { events }: Database,
    sequence: PublishSequence,
    private readonly allowances: Allowances,
  ) {
    sequence.addGate(async (tx, caller, revision, { contents: isNew, isFirst }) => {
      // No listener hears of a dry run, and a real one should be refused before its bytes are written.
      if (isFirst)
        await allowances.requireRoomForInstallable(tx, await accountOf(tx, revision.installable.owner, caller));
      if (isNew) await this.admit(tx, caller, revision);
      return [];
    });
    events.on([RevisionCreated, RevisionPublished], (tx) => this.countRevisions(tx));

    // The revisions that went with their installable are found by its id, which only its own event has.
    events.on([RevisionDiscarded, InstallableDeleted], async (tx, discards) => {
      for (const { subject } of discards) {
        const charges = await discardedFrom(tx, subject);
        await lockQuotas(
          tx,
          charges.map(({ owner }) => owner),
        );
        for (const charge of charges) await refund(tx, charge);
      }
    });

    events.on([InstallableCreated], async (tx, creations) => {
      for (const { actor, subject, details } of creations) {
        // An entry of a toolinfo.json has a source too, but no operator has asked for it.
        const isImport = !!details.source && actor.via === 'setting';
        const { owner } = subject;
        await this.countInstallable(tx, isImport ? { owner, payer: NOBODY } : await accountOf(tx, owner, actor));
      }
    });

    events.on([InstallableDeleted], async (tx, deletions) => {
      for (const { subject } of deletions) {
        await lockQuotas(tx, [subject.owner]);
        await refundInstallable(tx, subject);
      }
    });

    events.on([GroupCreated], async (tx, creations) => {
      for (const { actor, subject, details } of creations) {
        if (!details.source) await tx.insert(QuotaSponsor, { groupName: subject.owner, userName: actor.name });
      }
    });
    // A sponsor who has left never becomes one again, because the group could add them back without asking.
    events.on([MemberRemoved], async (tx, removals) => {
      for (const { subject, details } of removals) {
        await tx.delete(QuotaSponsor, { groupName: subject.owner, userName: details.user });
      }
    });
  }

  private async admit(tx: EntityManager, caller: Caller, revision: Revision): Promise<void> {
    // The controller decides who may publish, so it is the controller's quota. Only an import writes what is read-only.
    const { controller, readOnly } = revision.installable;
    const account = readOnly ? { owner: controller, payer: NOBODY } : await accountOf(tx, controller, caller);
    if (!readOnly) await this.allowances.requireRoomForRevision(tx, account, await bytesAddedBy(tx, account, revision));
    this.admitted.set(tx, [...(this.admitted.get(tx) ?? []), { account, revision }]);
  }

  private async countRevisions(tx: EntityManager): Promise<void> {
    const admitted = this.admitted.get(tx) ?? [];
    await lockQuotas(
      tx,
      admitted.flatMap(({ account }) => namesIn(account)),
    );
    for (const { account, revision } of admitted) {
      const bytes = await holdContents(tx, account, revision);
      await this.allowances.requireRoomForRevision(tx, account, bytes);
      await chargeRevision(tx, account, revision, bytes);
    }
  }

  private async countInstallable(tx: EntityManager, account: Account): Promise<void> {
    await lockQuotas(tx, namesIn(account));
    await this.allowances.requireRoomForInstallable(tx, account);
    await addToTotals(tx, account, { installables: 1 });
  }
}
