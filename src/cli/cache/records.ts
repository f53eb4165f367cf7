/** The kinds of record in the cache. A change to one of these shapes needs a new LAYOUT in cache.ts. */
import type { ResolvedRevision } from '../../discovery/locks/locks.schemas.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import type { RepositoryReference } from '../../formats/galaxy/contents.js';
import type { SuiteManifest } from '../../formats/suite-manifest.js';
import type { Provisions } from '../../formats/toolbox/provisions.js';
import type { ToolboxLock } from '../pins/toolbox-lock.js';

/** A revision's files, and what they give a Galaxy. */
export interface Tree {
  contentHash: string;
  files: IndexedFile[];
  provisions: Provisions;
}

export interface ReadTree extends Tree {
  references: RepositoryReference[];
  warnings: Warning[];
}

/** Texts are in base64. */
export interface StoredHistory {
  changesets: {
    node: string;
    parent: string;
    secondParent: string | null;
    manifestNode: string;
    text: string;
    manifest: string | null;
  }[];
  files: { path: string; node: string; metadata: string; sha256: string; size: number }[];
}

export interface Records {
  /** By the content hash. */
  trees: ReadTree;
  /** By the sha256 of a Galaxy Shed's archive. The archive itself is kept only if it is signed. */
  archives: { sha256: string; contentHash: string; manifest?: SuiteManifest };
  /** By the revision's id. These hold what it takes to check signatures offline. */
  plans: { contentHash: string; planned: ResolvedRevision };
  /** By the repository's id. */
  histories: StoredHistory;
  /** By their text. They answer for the sheds when there is no network, and tell pruning what is in use. */
  locks: ToolboxLock;
  /** By the address. */
  sheds: { url: string; isToolShed: boolean };
}
