/** A reader tells an import what it needs to know of the remote, whichever kind of shed that is. */
import type { RepositoryReference } from '../../../formats/galaxy/contents.js';
import type { InstallableName, InstallableType, RevisionName } from '../../../formats/names.js';
import type { KeptStatement } from '../../../formats/statement.js';
import type { Hashes, PinEntry } from '../../../formats/tlog/entries.js';
import type { BlobSource } from '../../../platform/blobs/blob-store.js';
import type { Details } from '../../../registry/installables/details.schemas.js';
import type { Deprecation } from '../../../registry/installables/installables.schemas.js';
import type { Versioning } from '../../../registry/publishing/versioning.js';

export interface ShedReader {
  /** Returns the names in lower case. */
  list(owner: string | undefined, tryList: TryList): Promise<InstallableName[]>;
  /** Returns undefined if the remote has no such repository. */
  describe(name: RemoteName): Promise<RemoteRepository | undefined>;
}

/** Reads one list, and returns undefined if that fails. `subject` is undefined for the list of all repositories. */
export type TryList = <List>(subject: string | undefined, read: () => Promise<List>) => Promise<List | undefined>;

export type RemoteName = InstallableName & Pick<RepositoryReference, 'spelled'>;

export interface RemoteRepository extends RemoteName {
  /** The type is null where only the files can tell it. */
  type: InstallableType | null;
  /** The path is relative to the remote's URL. */
  clonePath: string;
  /** The tags are left out unless they are known for sure, so that those of an earlier import stay. */
  metadata: Omit<RemoteMetadata, 'tags'> & { tags?: string[] };
  /** Gives the tags for a new installable where the metadata has none. */
  likelyTags?: () => Promise<string[]>;
  deprecation: Deprecation | null;
  createdAt: Date;
  downloads: number;
  revisions: RemoteRevision[];
  /** Only a Galaxy Shed can have a transparency log. */
  mayHaveLog?: boolean;
  /** The check of that log notes here what it declares lost of this repository. */
  losses?: PinEntry[];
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
  /** The check of the remote's log sets this function, which throws unless the revision's entry has these hashes. */
  requireLogged?: (hashes: Hashes) => void;
}

export interface RemotePin extends InstallableName {
  changeset: string;
  version: string;
}

export interface Original {
  versioning: Versioning;
  sha256: string;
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
