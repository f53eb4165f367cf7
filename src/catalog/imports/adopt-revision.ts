/** Gives an imported changeset its revision, with the steps of a publish but without its rules. */
import { join } from 'node:path';
import { guessType } from '../../formats/inspect.js';
import { type ChangesetFields, readChangeset } from '../../formats/mercurial/nodes.js';
import { plainTree } from '../../formats/mercurial/plain-tree.js';
import type { InstallableType } from '../../formats/names.js';
import { SUITE_MANIFEST_PATH } from '../../formats/suite-manifest.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import type { Warning } from '../../platform/errors/shed-error.js';
import { audit } from '../../registry/audit/audit-log.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import { Changeset } from '../../registry/revisions/history/changeset.entities.js';
import { checkedOutFiles } from '../../registry/revisions/history/checkout.js';
import { seriesOf } from '../../registry/revisions/history/history.service.js';
import { enterAsPublic } from '../../registry/revisions/publish/make-public.js';
import {
  type Content,
  digestOfContent,
  insertRevision,
  packageOf,
} from '../../registry/revisions/publish/store-revision.js';
import { packInto } from '../../registry/revisions/publish/suite-archive.js';
import { type Draft, type Package, readUpload, type Upload } from '../../registry/revisions/publish/upload.js';
import { finalVersion } from '../../registry/revisions/publish/versioning.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { twinsOf } from '../../registry/revisions/twins.js';
import { type FindPinned, importPins } from './import-pins.js';
import type { RemoteRevision } from './sources/source.js';
import { lockImported } from './store-history.js';
import { OPERATOR, type Workshop } from './workshop.js';

/** A changeset that is here, and that the source calls installable. */
export interface Pending extends RemoteRevision {
  number: number;
}

/** Returns what the operator should know. The revision's own page tells the rest. */
export function adoptRevision(
  workshop: Workshop,
  target: Installable,
  pending: Pending,
  findPinned: FindPinned,
): Promise<Warning[]> {
  const { db, blobs, scratch, reader } = workshop;
  const { number, original, yankReason } = pending;
  const key = { installableId: target.id, number };
  return scratch.use(async (folder) => {
    const { date, message } = readChangeset((await db.manager.findOneByOrFail(Changeset, key)).text) as ChangesetFields;
    const { archive, warnings: leftOut } = await archiveOf(workshop, target, pending, folder);
    const version = original?.versioning.version;
    const upload: Upload = { archive, version, message: original?.message ?? message, public: true, lenient: true };
    const draft = await readUpload(upload, target.type, folder, reader);
    const { pins, warnings: unpinned } = await importPins(target, pending, draft.contents.references, findPinned);
    const [contentDigest, losses] = [digestOfContent(draft, pins), [...leftOut, ...unpinned]];
    const warnings = [...draft.warnings, ...losses].filter(({ code }) => code !== 'no-tools');

    return db.transaction(async (tx) => {
      const installable = await lockImported(tx, target);
      const content = { installable, draft, pins, contentDigest, warnings };
      const twins = await twinsOf(tx, { installable, filesDigest: draft.filesDigest, contentDigest });
      const quarantineReason =
        pending.quarantineReason ?? twins.find((twin) => twin.quarantineReason)?.quarantineReason;
      const stored = await storedForm(content, pending, folder);
      const revision = await insertRevision(tx, OPERATOR, upload, content, stored);
      // A committer's clock may say anything.
      const publishedAt = original?.publishedAt ?? new Date(Math.min(Math.max(0, Number(date)), Date.now()));
      await tx.update(Revision, revision.id, { createdAt: publishedAt, yankReason, quarantineReason });
      await tx.update(Changeset, key, { revisionId: revision.id, series: await seriesOf(tx, revision, number) });

      const { version, baseVersion, rebuild, versionSource } =
        original?.versioning ?? (await finalVersion(tx, revision));
      const versioning = { version, baseVersion, rebuild, versionSource };
      const remarks = await enterAsPublic(tx, OPERATOR, revision, { ...versioning, publishedAt });
      for (const [how, reason] of Object.entries({ yank: yankReason, quarantine: quarantineReason })) {
        if (reason) await audit(tx, OPERATOR, `revision.${how}`, nameOf(revision), { reason });
      }
      const type = original ? installable.type : typeOf(installable, draft);
      await tx.update(Installable, installable.id, { type, updatedAt: publishedAt });
      await blobs.put(tx, [stored.archive, ...stored.files]);
      return original ? losses : [...losses, ...remarks];
    });
  });
}

/** The source's own where it has one and gives it out, or else the files of the changeset. */
async function archiveOf(
  { db, blobs }: Workshop,
  { id }: Installable,
  { number, original, quarantineReason }: Pending,
  folder: string,
): Promise<{ archive: BlobSource; warnings: Warning[] }> {
  if (original && quarantineReason === null) {
    return { archive: await original.download(join(folder, 'original')), warnings: [] };
  }
  const checkedOut = await checkedOutFiles(db.manager, id, number);
  const { files, warnings } = await plainTree(checkedOut, (sha256) => blobs.read(sha256));
  const packable = files.map((file) => ({ ...file, open: () => blobs.stream(file.sha256) }));
  return { archive: await packInto(folder, packable), warnings };
}

/** A suite keeps its original archive if that holds the manifest that this shed would write. */
async function storedForm(content: Content, { original }: Pending, folder: string): Promise<Package> {
  const { draft } = content;
  const own = await packageOf(content, folder);
  const manifest = own.files.find(({ path }) => path === SUITE_MANIFEST_PATH);
  const agrees = original && manifest && manifest.sha256 === draft.manifestDigest;
  return agrees ? { ...own, archive: draft.archive, extension: draft.extension } : own;
}

/** The Tool Shed has one type for all but suites and packages, so the files decide. */
function typeOf({ type }: Installable, { contents }: Draft): InstallableType {
  const guess = guessType(contents);
  return [type, guess].some((each) => each === 'suite' || each === 'package') ? type : guess;
}
