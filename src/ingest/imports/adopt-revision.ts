/** An imported changeset gets its revision through the sequence that every publish ends in. */
import { join } from 'node:path';
import { type EntityManager, IsNull, MoreThanOrEqual, Not } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { guessType } from '../../formats/inspect/inspect.js';
import { type ChangesetFields, readChangeset } from '../../formats/mercurial/nodes.js';
import { plainTree } from '../../formats/mercurial/plain-tree.js';
import type { InstallableType } from '../../formats/names.js';
import { SUITE_MANIFEST_PATH } from '../../formats/suite-manifest.js';
import { digestOfPins } from '../../formats/tlog/entries.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import { NOT_QUARANTINED, QUARANTINED } from '../../registry/access/visibility.js';
import { RevisionQuarantined, RevisionYanked } from '../../registry/events.js';
import { findInstallable } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { type Content, contentOf, packageOf } from '../../registry/publishing/store-revision.js';
import { packInto } from '../../registry/publishing/suite-archive.js';
import { type Draft, type Package, readUpload, type Upload } from '../../registry/publishing/upload.js';
import { Changeset } from '../../registry/revisions/changesets/changeset.entities.js';
import { checkedOutFiles } from '../../registry/revisions/changesets/checkout.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import { lockTwins } from '../../registry/revisions/twins.js';
import { type FindPinned, importPins } from './import-pins.js';
import type { RemoteRevision } from './readers/shed-reader.js';
import { lockImported } from './store-history.js';
import { OPERATOR, type Workshop } from './workshop.js';

/** A pending changeset is stored here and is installable at the remote, but has no revision yet. */
export interface Pending extends RemoteRevision {
  number: number;
}

/**
 * Makes the revision, and returns the warnings that the operator should see. The revision's page tells the rest. It
 * returns undefined if an import that runs beside this one has got there first.
 */
export async function adoptRevision(
  workshop: Workshop,
  target: Installable,
  pending: Pending,
  findPinned: FindPinned,
): Promise<Warning[] | undefined> {
  const { db, scratch, reader, sequence } = workshop;
  const { number, original, yankReason } = pending;
  const key = { installableId: target.id, number };
  const isOvertaken = (manager: EntityManager): Promise<boolean> =>
    manager.existsBy(Changeset, { ...key, number: MoreThanOrEqual(number), revisionId: Not(IsNull()) });
  // After a hand-over, the later revision may be the heir's, which must fail the import.
  if ((await isOvertaken(db.manager)) && (await findInstallable(db.manager, target)).readOnly) return undefined;
  return scratch.use(async (folder) => {
    const { text, node } = await db.manager.findOneByOrFail(Changeset, key);
    const { date, message } = readChangeset(text) as ChangesetFields;
    const { archive, warnings: leftOut } = await archiveOf(workshop, target, pending, folder);
    const version = original?.versioning.version;
    const upload: Upload = { archive, version, message: original?.message ?? message, public: true, lenient: true };
    upload.statement = await original?.statement();
    const draft = await readUpload(upload, target.type, folder, reader);
    const { pins, warnings: unpinned } = await importPins(target, pending, draft.contents.references, findPinned);
    const installed = pins.filter(({ reference }) => !reference.onlyForCompiling).map(({ pinned }) => nameOf(pinned));
    pending.requireLogged?.({ changeset: node, pins: digestOfPins(installed) });
    const losses = [...leftOut, ...unpinned];
    draft.warnings = draft.warnings.filter(({ code }) => code !== 'no-tools');
    // A committer's clock may say anything, so the date is kept between 1970 and now.
    const publishedAt = original?.publishedAt ?? new Date(Math.min(Math.max(0, Number(date)), Date.now()));

    return db.write(OPERATOR, async (tx) => {
      await lockTwins(tx, draft);
      const installable = await lockImported(tx, target);
      if (await isOvertaken(tx)) return undefined;
      const content = await contentOf(tx, installable, draft, { pins, warnings: losses });
      const quarantineReason = pending.quarantineReason ?? content.quarantineReason;
      const past = {
        publishedAt,
        versioning: original?.versioning,
        changesetNumber: number,
        yankReason,
        quarantineReason,
      };
      const type = original ? installable.type : typeOf(installable, draft);
      const candidate = { upload, content, stored: await storedForm(tx, content, pending, folder) };
      const { revision, warnings } = await sequence.run(tx, OPERATOR, candidate, {
        public: true,
        message: '',
        type,
        past,
        folder,
      });
      if (yankReason) RevisionYanked.emit(tx, OPERATOR, nameOf(revision), { reason: yankReason });
      if (QUARANTINED.has(revision))
        RevisionQuarantined.emit(tx, OPERATOR, nameOf(revision), { reason: quarantineReason });
      await tx.update(Installable, installable.id, { updatedAt: publishedAt });
      return original ? losses : [...losses, ...warnings];
    });
  });
}

/** Returns the remote's own archive if it has one and gives it out, or else packs the files of the changeset. */
async function archiveOf(
  { db, blobs }: Workshop,
  { id }: Installable,
  pending: Pending,
  folder: string,
): Promise<{ archive: BlobSource; warnings: Warning[] }> {
  const { number, original } = pending;
  if (original && NOT_QUARANTINED.has(pending)) {
    return { archive: await original.download(join(folder, 'original')), warnings: [] };
  }
  const checkedOut = await checkedOutFiles(db.manager, id, number);
  const { files, warnings } = await plainTree(checkedOut, (sha256) => blobs.read(sha256));
  const packable = files.map((file) => ({ ...file, open: () => blobs.stream(file.sha256) }));
  return { archive: await packInto(folder, packable), warnings };
}

/** A suite keeps its original archive if that holds the manifest that this shed would write. */
async function storedForm(
  tx: EntityManager,
  content: Content,
  { original }: Pending,
  folder: string,
): Promise<Package> {
  const { draft } = content;
  const own = await packageOf(tx, content, folder);
  const manifest = own.files.find(({ path }) => path === SUITE_MANIFEST_PATH);
  const agrees = original && manifest && manifest.sha256 === draft.manifestDigest;
  return agrees ? { ...own, archive: draft.archive, extension: draft.extension } : own;
}

/** The Tool Shed has one type for all but suites and packages, so the files decide. */
function typeOf({ type }: Installable, { contents }: Draft): InstallableType {
  const guess = guessType(contents);
  return [type, guess].some((each) => each === 'suite' || each === 'package') ? type : guess;
}
