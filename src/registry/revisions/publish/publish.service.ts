import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import { Settings } from '../../../platform/config/settings.js';
import { Database } from '../../../platform/database/database.js';
import { Fact } from '../../../platform/database/fact.entity.js';
import { ShedError, type Warning } from '../../../platform/errors/shed-error.js';
import { audit } from '../../audit/audit-log.js';
import { authorize } from '../../auth/access-policy.js';
import type { Caller } from '../../auth/caller.js';
import { lockInstallable } from '../../installables/find-installable.js';
import type { Installable } from '../../installables/installable.entities.js';
import { labelOf, lockRevision, nameOf, refuseQuarantined } from '../find-revision.js';
import { HistoryService } from '../history/history.service.js';
import type { Revision } from '../revision.entities.js';
import { viewRevision } from '../revision-views.js';
import { warnOfSharedToolIds } from '../shared-tool-ids.js';
import { checkSignature, storeSignature } from '../signatures/signing.js';
import { twinsOf } from '../twins.js';
import { ArchiveReader } from './archive-reader.js';
import { checkPins } from './check-pins.js';
import { hold, makePublic } from './make-public.js';
import type { Published } from './publish.schemas.js';
import { resolvePins } from './resolve-pins.js';
import { type Content, digestOfContent, findRepeated, insertRevision, packageOf } from './store-revision.js';
import { resealSuitesOf } from './suite-archive.js';
import { type Draft, type Package, readUpload, type Upload } from './upload.js';

/** The one way in. Whatever is published, by whichever client, goes through `publish`. */
@Injectable()
export class PublishService {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly scratch: Scratch,
    private readonly settings: Settings,
    private readonly history: HistoryService,
    private readonly reader: ArchiveReader,
  ) {}

  publish(caller: Caller, target: Installable, upload: Upload): Promise<Published> {
    return this.scratch.use(async (folder) => {
      const draft = await readUpload(upload, target.type, folder, this.reader);
      return this.db[upload.dryRun ? 'rehearse' : 'transaction'](async (tx) => {
        const content = await this.resolveContent(tx, caller, target, draft, upload);
        const repeated = await findRepeated(tx, content, upload.version);
        const stored = repeated ? undefined : await packageOf(content, folder);
        const revision = repeated ?? (await insertRevision(tx, caller, upload, content, stored as Package));
        const isHeld = upload.public && content.installable.review !== null;
        const goesPublic = upload.public && !revision.publishedAt && !isHeld;

        const warnings = goesPublic
          ? await makePublic(tx, caller, revision, upload.message)
          : await remarksOn(tx, revision);
        if (isHeld) warnings.push(await hold(tx, caller, revision));
        if (stored && !goesPublic) await audit(tx, caller, 'revision.create', nameOf(revision));
        if (stored || goesPublic) warnings.push(...(await warnOfSharedToolIds(tx, revision)));
        warnings.push(...(await signWith(tx, caller, revision, upload)));

        // Bytes are written last, so that a refusal leaves none behind, and before the commit, so that no row lacks them.
        if (stored && !upload.dryRun) await this.blobs.put(tx, [stored.archive, ...stored.files]);
        if (goesPublic && !upload.dryRun) await this.propagate(tx, revision, folder);
        return answer(
          tx,
          revision,
          stored ? 'created' : goesPublic ? 'released' : 'unchanged',
          warnings,
          upload.dryRun,
        );
      });
    });
  }

  /** Makes a private revision public, for good. */
  release(caller: Caller, target: Revision, message: string): Promise<Published> {
    return this.db.transaction((tx) => this.releaseIn(tx, caller, target, message));
  }

  async releaseIn(tx: EntityManager, caller: Caller, target: Revision, message = ''): Promise<Published> {
    const revision = refuseQuarantined(await lockRevision(tx, target));
    if (revision.publishedAt) return answer(tx, revision, 'unchanged', await remarksOn(tx, revision));
    if (revision.installable.review) return answer(tx, revision, 'unchanged', [await hold(tx, caller, revision)]);
    const warnings = await makePublic(tx, caller, revision, message);
    await this.scratch.use((folder) => this.propagate(tx, revision, folder));
    return answer(tx, revision, 'released', [...warnings, ...(await warnOfSharedToolIds(tx, revision))]);
  }

  private async resolveContent(
    tx: EntityManager,
    caller: Caller,
    target: Installable,
    draft: Draft,
    upload: Upload,
  ): Promise<Content> {
    const installable = await lockInstallable(tx, target);
    // Again, because a hand-over may have taken the lock first.
    authorize(caller, 'installable.publish', { installable });
    const firstUrl = await tx.findOneBy(Fact, { name: 'public-url' });
    // Imported files name the shed that they came from.
    const ownUrls = [this.settings.url, firstUrl?.value ?? [], installable.importedFrom ?? []].flat();
    const context = { tx, caller, target: installable, ownUrls, overrides: upload.pins ?? [] };
    const { pins, warnings } = await resolvePins(context, draft.contents.references);

    const contentDigest = digestOfContent(draft, pins);
    const twins = await twinsOf(tx, { installable, filesDigest: draft.filesDigest, contentDigest });
    if (twins.some((twin) => twin.quarantineReason !== null)) {
      throw new ShedError('quarantined', 'These files are those of a quarantined revision.');
    }
    return { installable, draft, pins, contentDigest, warnings: [...draft.warnings, ...warnings] };
  }

  /** The part of going public that writes bytes. */
  private async propagate(tx: EntityManager, revision: Revision, folder: string): Promise<void> {
    await this.history.append(tx, revision);
    await resealSuitesOf(tx, this.blobs, revision.id, folder);
  }
}

/** For a revision that stays as public or as private as it is. */
async function remarksOn(tx: EntityManager, revision: Revision): Promise<Warning[]> {
  if (!revision.publishedAt) return checkPins(tx, revision, false);
  if (revision.yankReason === null) return [];
  return [{ code: 'yanked', message: `${labelOf(revision)} has this content, and is yanked: ${revision.yankReason}` }];
}

async function signWith(tx: EntityManager, caller: Caller, revision: Revision, upload: Upload): Promise<Warning[]> {
  const { signature, archive } = upload;
  if (!signature) return [];
  const checked = await checkSignature(tx, caller, revision.installable, signature, () => archive.open());
  if (archive.sha256 !== revision.sha256) {
    return [
      {
        code: 'signature-not-stored',
        message: `The stored archive of ${labelOf(revision)} is not the one that was signed.`,
      },
    ];
  }
  await storeSignature(tx, caller, revision, checked);
  return [];
}

async function answer(
  tx: EntityManager,
  revision: Revision,
  outcome: Published['outcome'],
  warnings: readonly Warning[],
  dryRun = false,
): Promise<Published> {
  const view = await viewRevision(tx, revision);
  return { ...view, warnings: [...view.warnings, ...warnings], outcome, dryRun };
}
