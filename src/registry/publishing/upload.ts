import type { Overrides } from '../../formats/aiidalab/app.js';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { digestOfFiles, type IndexedFile } from '../../formats/files.js';
import type { Contents } from '../../formats/inspect/contents.js';
import type { InstallableType, RevisionName } from '../../formats/names.js';
import type { DetachedSignature } from '../../formats/openpgp/index.js';
import { SUITE_MANIFEST_PATH } from '../../formats/suite-manifest.js';
import { isPep440 } from '../../formats/versions.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import { Installable } from '../installables/installable.entities.js';
import type { Origin } from '../revisions/revisions.schemas.js';
import type { ArchiveReader } from './archive-reader.js';

/** An upload is an archive together with what its sender asks for, by whichever way it arrived. */
export interface Upload {
  archive: BlobSource;
  message: string;
  public: boolean;
  version?: string;
  /** The sender may state the archive's sha256, which is then checked against the bytes that arrived. */
  sha256?: string;
  signature?: DetachedSignature;
  /** The requested pins win over what the dependency files say. */
  pins?: readonly RevisionName[];
  /** The upload is refused unless this is the version of the latest revision. */
  basedOn?: string;
  dryRun?: boolean;
  /** The upload is refused unless it does what the dry run with this preview did, or nothing. */
  preview?: string;
  /** A warning with one of these codes refuses the upload, unless that changes nothing. */
  failOn?: readonly string[];
  origin?: Origin;
  overrides?: Overrides;
  /** A client whose API cannot name every type lets the files choose the installable's type. */
  chooseType?: (installable: Installable, contents: Contents) => InstallableType;
  /** A lenient upload is old content: its paths must be safe, but what would refuse a new one is only a warning. */
  lenient?: boolean;
}

export type FileSource = IndexedFile & BlobSource;

/** A package is the bytes that are stored for a revision: its archive, and each of its files. */
export interface Package {
  archive: BlobSource;
  extension: string;
  files: FileSource[];
}

/** A draft is an upload that has been read and has passed its checks. Nothing of it is stored yet. */
export interface Draft extends Package {
  filesDigest: string;
  /** A suite may arrive with a manifest, which is left out of the files. Only its sha256 is kept. */
  manifestDigest?: string;
  contents: Contents;
  warnings: Warning[];
}

/** Runs all the checks that need no database. The draft's files can be read for as long as `folder` exists. */
export async function readUpload(
  upload: Upload,
  type: InstallableType,
  folder: string,
  reader: ArchiveReader,
): Promise<Draft> {
  const { archive, sha256 = archive.sha256 } = upload;
  requireHosted(type);
  if (sha256 !== archive.sha256) {
    throw new ShedError(
      'checksum-mismatch',
      `The archive that arrived has the sha256 ${archive.sha256}, not ${sha256}.`,
    );
  }
  const { unpacked, contents, warnings } = await reader.read(archive, folder, { lenient: upload.lenient, type });
  // The shed writes a suite's manifest itself. It drops an uploaded one, so a downloaded suite can be uploaded again.
  const index = unpacked.files.filter(({ path }) => type !== 'suite' || path !== SUITE_MANIFEST_PATH);

  warnings.push(...checkFitsType(type, { ...contents, files: index }, upload));
  const files = index.map((file) => ({ ...file, open: () => unpacked.open(file.path) }));
  return {
    archive,
    extension: unpacked.extension,
    files,
    filesDigest: digestOfFiles(index),
    manifestDigest: unpacked.files.find(({ path }) => path === SUITE_MANIFEST_PATH)?.sha256,
    contents,
    warnings,
  };
}

export function requireHosted(type: InstallableType): void {
  if (type === 'external') throw new ShedError('wrong-type', 'What is hosted elsewhere has no revisions here.');
}

type Found = Pick<Contents, 'references'> & { tools: readonly unknown[]; files: readonly { path: string }[] };

/** Checks that what was found in the files suits an installable of that type. */
export function checkFitsType(
  type: InstallableType,
  found: Found,
  { lenient, version = '0' }: Pick<Upload, 'lenient' | 'version'>,
): Warning[] {
  if (type === 'suite' && !lenient) checkSuite(found);
  if (['tool', 'data_manager'].includes(type) && found.tools.length === 0) {
    return [{ code: 'no-tools', message: 'The archive holds no tool that Galaxy would load.' }];
  }
  if (type !== 'app' || isPep440(version)) return [];
  return [{ code: 'invalid-app', message: 'The version is not one by PEP 440, so AiiDAlab is not offered it.' }];
}

function checkSuite({ files, references }: Found): void {
  if (!references.some((reference) => !reference.legacy)) {
    throw new ShedError('invalid-content', 'A suite needs a repository_dependencies.xml that names its members.');
  }
  const clash = files.find(({ path }) => path.toLowerCase().split('/')[0] === SUITE_MANIFEST_PATH);
  if (!clash) return;
  throw ShedError.of([
    { code: 'bad-path', path: clash.path, message: `It collides with the suite's ${SUITE_MANIFEST_PATH}.` },
  ]);
}
