/** Every instance must agree on the keys of PostgreSQL's advisory locks, so they never change. */
export const LOCKS = {
  /** A migration or a restore holds this lock while it changes the schema. */
  migrating: 0x5ed,
  /** Transactions that store blobs share this lock. A prune holds it alone while it removes some. */
  namingBlobs: 0x5ee,
  /** Backups and checks share this lock, because they read an earlier moment's blobs. A prune holds it alone. */
  readingBlobs: 0x5ef,
} as const;
