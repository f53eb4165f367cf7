import { type EntityManager, MoreThanOrEqual } from 'typeorm';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { withoutBlanks } from '../../formats/fields.js';
import { sha256Of } from '../../formats/files.js';
import { formatName } from '../../formats/names.js';
import { insertAll } from '../../platform/database/rows.js';
import type { Caller } from '../access/caller.js';
import { PRIVATE, QUARANTINED, UNDER_REVIEW } from '../access/visibility.js';
import type { Installable } from '../installables/installable.entities.js';
import { Pin, Revision, RevisionFile, RevisionTool } from '../revisions/revision.entities.js';
import { twinsOf } from '../revisions/twins.js';
import type { ResolvedPin } from './resolve-pins.js';
import { sealSuite } from './suite-archive.js';
import type { Draft, Package, Upload } from './upload.js';
import { firstVersion, versionsOf } from './versioning.js';

/** Content is a draft whose pins are resolved. Two uploads with the same `contentDigest` are the same upload. */
export interface Content {
  installable: Installable;
  draft: Draft;
  pins: ResolvedPin[];
  contentDigest: string;
  warnings: Warning[];
  /** If a twin of this content is quarantined, its reason is kept here. */
  quarantineReason: string | null;
}

/** A new revision is content that has no row yet, together with the bytes to store for it. */
export interface NewRevision {
  upload: Upload;
  content: Content;
  stored: Package;
}

/** Joins a draft with its pins, and looks for a quarantined twin. `tx` must have locked the twins and `installable`. */
export async function contentOf(
  tx: EntityManager,
  installable: Installable,
  draft: Draft,
  { pins, warnings }: Pick<Content, 'pins' | 'warnings'>,
): Promise<Content> {
  const contentDigest = digestOfContent(draft.filesDigest, pins);
  const twins = await twinsOf(tx, { installable, filesDigest: draft.filesDigest, contentDigest });
  const quarantineReason = twins.find((twin) => QUARANTINED.has(twin))?.quarantineReason ?? null;
  return { installable, draft, pins, contentDigest, warnings: [...draft.warnings, ...warnings], quarantineReason };
}

/** Row ids stand for the pinned revisions, because a private one's version may yet change. */
export function digestOfContent(filesDigest: string, pins: readonly ResolvedPin[]): string {
  const lines = pins.map(({ reference, pinned }) => JSON.stringify([reference.path, reference.index, pinned.id]));
  return sha256Of([filesDigest, ...lines.sort()].join('\n'));
}

/** Returns the revision that this upload repeats, if any. Going back to older content is not a repeat. */
export async function repeatedRevision(
  tx: EntityManager,
  { installable, contentDigest }: Pick<Content, 'installable' | 'contentDigest'>,
  version: string | undefined,
  exists: (revision: Revision) => boolean = () => true,
): Promise<Revision | null> {
  const installableId = installable.id;
  // Under review there is no tip, so the last held revision stands for it, and older ones are not repeated.
  const lastHeld = UNDER_REVIEW.has(installable)
    ? await tx.maximum(Revision, 'id', { installableId, held: true })
    : null;
  const candidates =
    version === undefined
      ? [
          { id: installable.tipId ?? 0, contentDigest },
          { installableId, ...PRIVATE.where, contentDigest, id: MoreThanOrEqual(lastHeld ?? 0) },
        ]
      : [{ installableId, version }];
  const revision = await tx.findOne(Revision, { where: candidates, order: { publishedAt: 'ASC', id: 'DESC' } });
  if (!revision || !exists(Object.assign(revision, { installable }))) return null;
  if (revision.contentDigest !== contentDigest) {
    throw new ShedError(
      'version-exists',
      `${formatName({ owner: installable.owner, name: installable.name, version })} exists with other content.`,
    );
  }
  return revision;
}

/** Returns the bytes to store. An upload is kept byte for byte, and only a suite's archive is generated. */
export async function packageOf(
  tx: EntityManager,
  { installable, draft, pins }: Content,
  folder: string,
): Promise<Package> {
  if (installable.type !== 'suite') return draft;
  const members = pins.filter((pin) => pin.kind === 'member').map((pin) => pin.pinned);
  return sealSuite(tx, installable, draft.files, members, folder);
}

/** Inserts a revision with its files, tools and pins. Every revision starts out private. */
export async function insertRevision(
  tx: EntityManager,
  caller: Caller,
  { upload, content, stored: { archive, extension, files } }: NewRevision,
): Promise<Revision> {
  const { installable, draft, pins, contentDigest } = content;
  const { warnings, ...versioning } = await firstVersion(
    () => versionsOf(tx, installable.id),
    upload.version,
    draft.contents.version,
  );
  const { identifiers } = await tx.insert(Revision, {
    ...versioning,
    installableId: installable.id,
    message: upload.message,
    uploader: caller.name,
    sha256: archive.sha256,
    size: archive.size,
    extension,
    filesDigest: draft.filesDigest,
    contentDigest,
    declarations: draft.contents.declarations,
    origin: upload.origin,
    overrides: upload.overrides,
    description: withoutBlanks(draft.contents.description),
    statement: { ...upload.statement, citationLicense: draft.contents.citationLicense },
    warnings: [...content.warnings, ...warnings],
  });
  const revisionId = identifiers[0]?.id as number;

  const fileRows = files.map(({ path, sha256, size, executable }) => ({ revisionId, path, sha256, size, executable }));
  const toolRows = draft.contents.tools.map(({ summary, details, digest, usage }) => {
    const { path, id: toolId, version } = summary;
    return { revisionId, path, toolId, version, digest, usage, summary, details };
  });
  const pinRows = pins.map(
    ({ reference: { path, index, legacy, priorInstallationRequired, onlyForCompiling }, kind, pinned }) => {
      return {
        revisionId,
        path,
        position: index,
        pinnedId: pinned.id,
        kind,
        legacy,
        priorInstallationRequired,
        onlyForCompiling,
      };
    },
  );
  await insertAll(tx, RevisionFile, fileRows);
  await insertAll(tx, RevisionTool, toolRows);
  await insertAll(tx, Pin, pinRows);
  return Object.assign(await tx.findOneByOrFail(Revision, { id: revisionId }), { installable });
}
