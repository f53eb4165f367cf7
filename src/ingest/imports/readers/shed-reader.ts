/** A reader tells an import what it needs to know of the remote, whichever kind of shed that is. */
import type { InstallableName, InstallableType, RevisionName } from '../../../formats/names.js';
import type { KeptStatement } from '../../../formats/statement.js';
import type { BlobSource } from '../../../platform/blobs/blob-store.js';
import type { Details } from '../../../registry/installables/details.schemas.js';
import type { Deprecation } from '../../../registry/installables/installables.schemas.js';
import type { Versioning } from '../../../registry/publishing/versioning.js';

export interface ShedReader {
  /** Returns the names in lower case. */
  list(owner?: string): Promise<InstallableName[]>;
  /** Returns undefined if the remote has no such repository. */
  describe(name: InstallableName): Promise<RemoteRepository | undefined>;
}

export interface RemoteRepository extends InstallableName {
  /** The type is null where only the files can tell it. */
  type: InstallableType | null;
  /** The path is relative to the remote's URL. */
  clonePath: string;
  metadata: RemoteMetadata;
  deprecation: Deprecation | null;
  createdAt: Date;
  downloads: number;
  revisions: RemoteRevision[];
}

export interface RemoteMetadata extends Partial<Details> {
  synopsis: string;
  description: string;
  homepage: string | null;
  sourceUrl: string | null;
  license: string | null;
  tags: string[];
}

/** A remote revision is a changeset that the remote calls installable. */
export interface RemoteRevision {
  changeset: string;
  yankReason: string | null;
  quarantineReason: string | null;
  /** Only a Galaxy Shed keeps the original upload. */
  original?: Original;
}

export interface RemotePin extends InstallableName {
  changeset: string;
  version: string;
}

export interface Original {
  versioning: Versioning;
  message: string;
  publishedAt: Date;
  replacement: RevisionName | null;
  /** Saves the archive at `path`. */
  download(path: string): Promise<BlobSource>;
  statement(): Promise<KeptStatement>;
  pins(): Promise<RemotePin[]>;
  signatures(): Promise<RemoteSignature[]>;
}

export interface RemoteSignature {
  armored: string;
  key: { fingerprint: string; armoredKey: string; revoked: boolean };
}
