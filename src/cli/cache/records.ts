/** The cache keeps these kinds of record. A change to one of their shapes needs a new LAYOUT in cache.ts. */
import type { ResolvedRevision } from '../../discovery/locks/locks.schemas.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import type { RepositoryReference } from '../../formats/galaxy/contents.js';
import type { SuiteManifest } from '../../formats/suite-manifest.js';
import type { Provisions } from '../../formats/toolbox/provisions.js';
import type { ToolboxLock } from '../pins/toolbox-lock.js';

/** A tree is a revision's files, and what they give a Galaxy. */
export interface Tree {
  contentHash: string;
  files: IndexedFile[];
  provisions: Provisions;
}

export interface ReadTree extends Tree {
  references: RepositoryReference[];
  warnings: Warning[];
}

/** A stored history has its texts, manifests and file metadata in base64. */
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
  /** A tree is kept under its content hash. */
  trees: ReadTree;
  /** A Galaxy Shed's archive is recorded under its sha256. The archive itself is kept only if it is signed. */
  archives: { sha256: string; contentHash: string; manifest?: SuiteManifest };
  /** A plan is kept under the revision's id, and holds what it takes to check signatures offline. */
  plans: { contentHash: string; planned: ResolvedRevision };
  /** A history is kept under the repository's id. */
  histories: StoredHistory;
  /** A lock is kept under its text. Locks answer for the sheds offline, and tell pruning what is in use. */
  locks: ToolboxLock;
  /** A subworkflow that a step names by URL is kept under that URL, for offline runs. Null means a 404. */
  subworkflows: { text: string | null };
  /** A shed's public URL and kind are kept under the address that reached it. */
  sheds: { url: string; isToolShed: boolean };
}
