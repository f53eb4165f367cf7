/**
 * A write takes its locks in this order, so that no two writes can wait for each other:
 *
 * 1. the turn for a set of files (`lockTwins`), or for a group's members; or a source's row;
 * 2. installables, by id;
 * 3. revisions, by id, which puts a member before the suites that pin it;
 * 4. new tags, by key, and the turns for successors and replacements;
 * 5. the listeners' locks, with those of the change feed and the transparency log last.
 */

/** Every instance must agree on the keys of PostgreSQL's advisory locks, so they never change. */
export const LOCKS = {
  /** A migration or a restore holds this lock while it changes the schema. */
  migrating: 0x5ed,
  /** Claims on blobs are made under this lock, shared. Whoever removes blobs holds it alone. */
  namingBlobs: 0x5ee,
  /** Backups and checks share this lock, because they read an earlier moment's blobs. A removal holds it alone. */
  readingBlobs: 0x5ef,
} as const;
