/** A supplier gives `shed sync` what it needs of a shed, of either kind. It answers for the revisions of one host. */
import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import type { InstallableName } from '../../formats/names.js';
import type { ReadTree } from '../cache/records.js';
import type { Failure } from '../failures.js';
import type { Served } from '../log/shed-log.js';
import type { Answered } from '../log/answers.js';
import type { Request, Revision } from '../pins/toolbox-lock.js';

export interface Question extends Request {
  /** An exact question's version is a changeset from a lock, which a Tool Shed must not swap for a later one. */
  isExact?: boolean;
}

export type Verdict = { warnings: Warning[] } | { failure: Failure };

/** The first revision is the one asked for. The others are its members and, if wanted, its dependencies. */
export type Answer = { revisions: [Revision, ...Revision[]]; warnings: Warning[] } | { failure: Failure };

export interface Supplier {
  /** A Galaxy Shed's supplier keeps what it has chosen for each question, to be judged by the shed's log. */
  readonly answers?: readonly Answered[];
  /** Answers in the order asked. */
  choose(questions: readonly Question[]): Promise<Answer[]>;
  /** Tells what has become of revisions that a lock chose, where that is cheap to learn. */
  review(revisions: readonly Revision[]): Promise<Map<Revision, Verdict>>;
  /** Learns in bulk what it takes to fetch the revisions. */
  prepare(revisions: readonly Revision[]): Promise<void>;
  /** Brings the files into the cache. With `again`, it does not rely on what the cache has. */
  fetch(revision: Revision, again: boolean): Promise<ReadTree>;
  /** Returns what a Galaxy Shed has said of the revision in this run, if anything. */
  servedAs?(revision: Revision): Served | undefined;
  /** Throws unless these fetched revisions have the signatures that the command asks for. */
  requireTrust(revisions: readonly Revision[]): void;
  /** Gives, in the order asked, the changeset to add to an entry of a tool list, or undefined if it has the latest. */
  updates(entries: readonly (InstallableName & { pins: string[] })[]): Promise<(string | undefined | Failure)[]>;
  /** Gives, in the order asked, the version or changeset of the revision that has each tool. */
  versionsFor(tools: readonly Wanted[]): Promise<(string | undefined)[]>;
  /** Reports on pins, which have the form `OWNER/NAME@VERSION`. */
  check(pins: readonly string[]): Promise<LockCheck>;
}
