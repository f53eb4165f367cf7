import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import { InstallableCreated, RevisionOverridden } from '../../registry/events.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { type Passage, PublishSequence } from '../../registry/publishing/publish-sequence.js';
import { labelOf } from '../../registry/revisions/find-revision.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { isJob } from './job-caller.js';
import { TrustedOnlyOwner } from './trusted-publishers.entities.js';

/** The gatekeeper records which job a revision came from, and keeps all others out where an owner has asked for that. */
@Injectable()
export class Gatekeeper {
  constructor({ events }: Database, sequence: PublishSequence) {
    sequence.addGate(async (tx, caller, revision, passage) => {
      await recordProvenance(tx, caller, revision, passage);
      return requireTrusted(tx, revision, passage);
    });

    // Some clients create an installable before they publish, and a refused one would leave that behind.
    events.on([InstallableCreated], async (tx, creations) => {
      for (const { actor, subject, details } of creations) {
        if (isJob(actor) || details.source || details.type === 'external') continue;
        await refuseIfTrustedOnly(tx, subject.owner);
      }
    });

    // A source's overrides change what a public revision gives its users, and pass no gate.
    events.on([RevisionOverridden], async (tx, overrides) => {
      for (const {
        subject: { owner, name },
      } of overrides) {
        const { controller } = await tx.findOneByOrFail(Installable, { owner, name });
        await refuseIfTrustedOnly(tx, controller);
      }
    });
  }
}

/** A check has no revision for the gate to judge. Without a caller, it stands for the trusted job. */
export async function warnIfTrustedOnly(
  db: EntityManager,
  caller: Caller | null,
  controller: string,
): Promise<Warning[]> {
  if (!caller || (isJob(caller) && caller.name === controller)) return [];
  const isOnly = await db.existsBy(TrustedOnlyOwner, { owner: controller });
  return isOnly ? [{ code: 'trusted-only', message: onlyTrusted(controller) }] : [];
}

async function refuseIfTrustedOnly(tx: EntityManager, owner: string): Promise<void> {
  if (await tx.existsBy(TrustedOnlyOwner, { owner })) throw new ShedError('trusted-only', onlyTrusted(owner));
}

/** A job vouches for a private revision that someone else uploaded only if it has brought the very same archive. */
async function recordProvenance(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  { contents: isNew, copies }: Passage,
): Promise<void> {
  if (!isJob(caller) || revision.provenance) return;
  // A suite's archive is generated from its content, so every upload that repeats a suite gives the same one.
  const isSameArchive = copies?.some(({ sha256 }) => sha256 === revision.sha256);
  if (!(isNew || isSameArchive || (copies && revision.installable.type === 'suite'))) return;
  revision.provenance = caller.provenance;
  await tx.update(Revision, revision.id, { provenance: caller.provenance });
}

/** Only the controller's own trusts count. A maintainer could otherwise get in by trusting a workflow of their own. */
async function requireTrusted(
  tx: EntityManager,
  revision: Revision,
  { contents: isNew, dryRun }: Passage,
): Promise<Warning[]> {
  const { controller, readOnly } = revision.installable;
  // Only an import writes what is read-only.
  if (readOnly || revision.provenance?.trustedBy === controller) return [];
  if (!(await tx.existsBy(TrustedOnlyOwner, { owner: controller }))) return [];

  const rule = onlyTrusted(controller);
  // A dry run is how an author checks a change before it gets to the job that publishes it.
  if (dryRun) return [{ code: 'trusted-only', message: rule }];
  if (isNew) throw new ShedError('trusted-only', rule);
  throw new ShedError('trusted-only', `${rule} ${labelOf(revision)} came another way, so discard it first.`);
}

function onlyTrusted(owner: string): string {
  return `${owner} lets only the CI workflows that it trusts publish.`;
}
