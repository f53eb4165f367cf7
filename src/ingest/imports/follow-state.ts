/** Metadata, deprecation, withdrawals and signatures may change at the remote after a revision is imported. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { InstallableName, RevisionName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { NOT_QUARANTINED, QUARANTINED } from '../../registry/access/visibility.js';
import { findInstallable, lookUpInstallable } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { setDeprecation, updateInstallable } from '../../registry/installables/installables.service.js';
import { lookUpRevisions } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { followSignatures } from './follow-signatures.js';
import { mayBeImported, revisionsAt } from './imported-revisions.js';
import type { RemoteRepository, RemoteRevision } from './readers/shed-reader.js';
import { lockImported, requireImported } from './store-history.js';
import { OPERATOR, type Workshop } from './workshop.js';

/** A follower writes only what differs, so that a mirror's feed and audit log tell of real changes. */
export class Follower {
  changed = false;
  /** A loose end is a successor or a replacement that was left out, because it is not on this shed. */
  hasLooseEnds = false;
  readonly warnings: Warning[] = [];

  constructor(private readonly workshop: Workshop) {}

  async follow(repository: RemoteRepository): Promise<this> {
    const db = this.workshop.db.manager;
    const installable = await findInstallable(db, repository);
    if (!installable.readOnly) return this;
    await this.followInstallable(installable, repository);

    const changesets = repository.revisions.map(({ changeset }) => changeset);
    const found = await revisionsAt(db, installable, changesets);
    for (const [index, remote] of repository.revisions.entries()) {
      const here = found[index];
      if (here?.isOwn) await this.followRevision(here.revision, remote);
    }
    return this;
  }

  private async followInstallable(
    installable: Installable,
    { metadata, deprecation }: RemoteRepository,
  ): Promise<void> {
    const { db, remote } = this.workshop;
    const wanted = deprecation?.successor;
    const successor = wanted && (await this.lookUpImported(wanted)) ? wanted : null;
    // The two are written apart, so that a successor which is refused does not hold the record back.
    const comment = `Imported from ${remote.url}`;
    for (const write of [
      (tx: EntityManager) => updateInstallable(tx, OPERATOR, installable, { ...metadata, comment }),
      (tx: EntityManager) => setDeprecation(tx, OPERATOR, installable, deprecation && { ...deprecation, successor }),
    ]) {
      if (await db.write(OPERATOR, (tx) => lockImported(tx, installable).then(() => write(tx)))) this.changed = true;
    }
  }

  private async followRevision(revision: Revision, remote: RemoteRevision): Promise<void> {
    const { db, withdrawals } = this.workshop;
    const confirmRights = async (): Promise<void> => {
      requireImported(await findInstallable(db.manager, revision.installable));
    };
    const importer = { ...OPERATOR, confirmRights };
    // Only a site admin lifts a quarantine.
    if (QUARANTINED.has(remote) && NOT_QUARANTINED.has(revision)) {
      await this.write(withdrawals.quarantine(importer, revision, remote.quarantineReason));
    }
    if (!remote.original) return;
    if (remote.yankReason !== revision.yankReason)
      await this.write(withdrawals.yank(importer, revision, remote.yankReason));

    const { replacement } = remote.original;
    const next = replacement && (await this.lookUpReplacement(replacement));
    if ((next?.id ?? null) !== revision.replacementId && !(next && QUARANTINED.has(next))) {
      await this.write(withdrawals.replace(importer, revision, next ? replacement : null));
    }
    const { changed, warnings } = await followSignatures(this.workshop, revision, await remote.original.signatures());
    this.changed ||= changed;
    this.warnings.push(...warnings);
  }

  private async lookUpReplacement(name: RevisionName): Promise<Revision | undefined> {
    const installable = await this.lookUpImported(name);
    const wanted = installable ? [{ installable, selector: name.version }] : [];
    const [revision] = await lookUpRevisions(this.workshop.db.manager, null, wanted);
    if (revision && mayBeImported(revision)) return revision;
    this.hasLooseEnds = true;
    return undefined;
  }

  /** Returns the installable only if it came from this remote, because one from elsewhere merely shares the name. */
  private async lookUpImported(name: InstallableName): Promise<Installable | undefined> {
    const found = await lookUpInstallable(this.workshop.db.manager, name);
    if (found && sameShed(found.importedFrom ?? '', this.workshop.remote.url)) return found;
    this.hasLooseEnds = true;
    return undefined;
  }

  private async write(change: Promise<unknown>): Promise<void> {
    await change;
    this.changed = true;
  }
}
