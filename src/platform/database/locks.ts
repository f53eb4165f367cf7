/** The keys of PostgreSQL's advisory locks. Every instance must agree on them, so they never change. */
export const LOCKS = {
  /** Held while the schema changes. */
  migrating: 0x5ed,
  /** Shared by transactions that store blobs; a prune holds it alone while it removes some. */
  namingBlobs: 0x5ee,
  /** Shared by backups and checks, which read the blobs of an earlier moment; a prune holds it alone. */
  readingBlobs: 0x5ef,
} as const;
