import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { Contents } from '../../formats/inspect/contents.js';
import type { InstallableType } from '../../formats/names.js';
import type { DetachedSignature } from '../../formats/openpgp/index.js';
import { type BlobSource, BlobStore } from '../../platform/blobs/blob-store.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, UNDER_REVIEW } from '../access/visibility.js';
import { RevisionCreated } from '../events.js';
import { Installable } from '../installables/installable.entities.js';
import { updateInstallable } from '../installables/installables.service.js';
import { labelOf, nameOf } from '../revisions/find-revision.js';
import { Revision } from '../revisions/revision.entities.js';
import { checkSignature, storeSignature } from '../revisions/signatures/signing.js';
import { ChangesetWriter } from './changeset-writer.js';
import { MOVES, type Past } from './moves.js';
import { Published } from './publish.schemas.js';
import { insertRevision, type NewRevision } from './store-revision.js';
import { resealSuitesOf } from './suite-archive.js';

/** The terms say how a revision is to be published. */
export interface Terms {
  public: boolean;
  /** A message that is not empty replaces the revision's own when that is made public. */
  message: string;
  /** The folder takes what is packed on the way. It must outlast the write, because a slow step may. */
  folder: string;
  /** An upload that repeats a revision brings copies of its bytes, which mend any that are damaged. */
  copies?: BlobSource[];
  /** A signature comes with the archive that it was made over, which may not be the stored one. */
  signed?: { signature: DetachedSignature; archive: BlobSource };
  /** The installable is changed to this type, if it has another. */
  type?: InstallableType;
  /** The installable has been created in this transaction. */
  isFirst?: boolean;
  /** The vetting may refuse the outcome. It runs before any bytes are written. */
  vet?: (outcome: Outcome) => Promise<void>;
  /** A dry run stores no bytes. Whoever asks for one must roll the transaction back. */
  dryRun?: boolean;
  /** An imported revision has long been public elsewhere, so it brings its past, and its pins are not checked. */
  past?: Past;
}

export interface Outcome {
  revision: Revision;
  outcome: Published['outcome'];
  /** A repeat leaves the revision as it was. Holding a private revision is none, although its outcome is `unchanged`. */
  isRepeat: boolean;
  /** A revision that was stored earlier had this message. */
  earlierMessage?: string;
  warnings: Warning[];
}

/**
 * A gate is asked of each revision that is new, or is to be held or made public, in dry runs too. The revision's rows
 * are written by then, and its bytes are not. A gate may refuse it, warn, or record more about it.
 */
export type Gate = (tx: EntityManager, caller: Caller, revision: Revision, passage: Passage) => Promise<Warning[]>;
/** Only a new revision comes with its contents. */
export type Passage = Terms & { contents?: Contents };

/** Every upload, release, approval and import ends in this one sequence of steps. */
@Injectable()
export class PublishSequence {
  private readonly gates: Gate[] = [];
  /** An outer module may name versions that a revision cannot get as it becomes public, although no other has them. */
  reservedVersions?: (tx: EntityManager, revision: Revision) => Promise<string[]>;

  constructor(
    private readonly blobs: BlobStore,
    private readonly changesets: ChangesetWriter,
  ) {}

  addGate(gate: Gate): void {
    this.gates.push(gate);
  }

  /** Publishes a stored revision, or content that is to become one. `tx` must hold the installable's lock. */
  async run(tx: EntityManager, caller: Caller, candidate: Revision | NewRevision, terms: Terms): Promise<Outcome> {
    const isNew = !(candidate instanceof Revision);
    const revision = isNew ? await insertRevision(tx, caller, candidate) : candidate;
    const move = nextMove(revision, terms);
    const outcome = isNew ? 'created' : move === 'makePublic' ? 'released' : 'unchanged';
    const isRepeat = outcome === 'unchanged' && (move === 'stay' || revision.held);
    const earlierMessage = isNew ? undefined : revision.message;
    // A revision that is public from the start gets one event, which `makePublic` emits.
    if (isNew && move !== 'makePublic') RevisionCreated.emit(tx, caller, nameOf(revision));

    const warnings: Warning[] = [];
    const passage = { ...terms, contents: isNew ? candidate.content.draft.contents : undefined };
    for (const gate of isNew || move !== 'stay' ? this.gates : []) {
      warnings.push(...(await gate(tx, caller, revision, passage)));
    }
    const reserved = move === 'makePublic' ? await this.reservedVersions?.(tx, revision) : undefined;
    warnings.push(...(await MOVES[move](tx, caller, revision, { ...terms, reserved })));
    if (outcome !== 'unchanged') await settleType(tx, caller, revision.installable, terms);
    warnings.push(...(await sign(tx, caller, revision, terms)));
    const result: Outcome = { revision, warnings, outcome, isRepeat, earlierMessage };
    await terms.vet?.(result);

    // Bytes are written last, so that a refusal leaves none behind, and before the commit, so that no row lacks them.
    if (!terms.dryRun) {
      const bytes = isNew ? [candidate.stored.archive, ...candidate.stored.files] : terms.copies;
      if (bytes) await this.blobs.put(tx, bytes);
      if (move === 'makePublic') await this.enterHistory(tx, revision, terms, bytes);
    }
    return result;
  }

  /** Gives a newly public revision its changeset, and writes its final version into the suites that pin it. */
  private async enterHistory(
    tx: EntityManager,
    revision: Revision,
    { past, folder }: Terms,
    atHand: readonly BlobSource[] = [],
  ): Promise<void> {
    if (past) return this.changesets.adopt(tx, revision, past.changesetNumber);
    await this.changesets.append(tx, revision, atHand);
    await resealSuitesOf(tx, this.blobs, revision.id, folder);
  }
}

/** Chooses the move. Every revision starts out private, and then stays as it is, is held, or is made public. */
export function nextMove(revision: Revision, terms: Pick<Terms, 'public'>): keyof typeof MOVES {
  if (!terms.public || PUBLIC.has(revision)) return 'stay';
  return UNDER_REVIEW.has(revision.installable) ? 'hold' : 'makePublic';
}

async function settleType(tx: EntityManager, caller: Caller, installable: Installable, { type }: Terms): Promise<void> {
  if (type && type !== installable.type) await updateInstallable(tx, caller, installable, { type });
}

async function sign(tx: EntityManager, caller: Caller, revision: Revision, { signed }: Terms): Promise<Warning[]> {
  if (!signed) return [];
  const { signature, archive } = signed;
  const checked = await checkSignature(tx, caller, revision.installable, signature, archive);
  if (archive.sha256 !== revision.sha256) {
    const message = `The stored archive of ${labelOf(revision)} is not the one that was signed.`;
    return [{ code: 'signature-not-stored', message }];
  }
  await storeSignature(tx, caller, revision, checked);
  return [];
}
