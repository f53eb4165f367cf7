/**
 * Visibility says what exists for whom, and what may be given out. Every query takes its conditions from this file, and
 * the linter refuses a query that spells them out again.
 */
import { type FindOperator, IsNull, Not } from 'typeorm';
import { snakeCase } from '../../platform/database/naming.js';
import type { Caller } from './caller.js';
import { allows, type Guarded } from './policy.js';

interface Deciding {
  review: string | null;
  publishedAt: Date | null;
  quarantineReason: string | null;
  yankReason: string | null;
}

/** A state is a set of rows, given by which of their columns are set. It tests a row, or filters a query. */
class State<Field extends keyof Deciding> {
  private readonly fields: [Field, 'set' | 'null'][];

  constructor(fields: Record<Field, 'set' | 'null'>) {
    this.fields = Object.entries(fields) as typeof this.fields;
  }

  has(row: Pick<Deciding, Field>): boolean {
    return this.fields.every(([field, is]) => {
      // A column that a query left out must not pass for one that is set.
      if ((row[field] as unknown) === undefined) throw new Error(`The row was loaded without ${field}.`);
      return (row[field] === null) === (is === 'null');
    });
  }

  /** Returns the condition in SQL, for the table with that alias. */
  sql(alias: string): string {
    const tests = this.fields.map(
      ([field, is]) => `${alias}.${snakeCase(field)} IS ${is === 'set' ? 'NOT NULL' : 'NULL'}`,
    );
    return `(${tests.join(' AND ')})`;
  }

  /** Returns the condition as a part of TypeORM's `where`. */
  get where(): Record<Field, FindOperator<never>> {
    const tests = this.fields.map(([field, is]) => [field, is === 'set' ? Not(IsNull()) : IsNull()]);
    return Object.fromEntries(tests) as typeof this.where;
  }
}

/** An approved installable exists for everyone. Without SHED_REQUIRE_REVIEW, each is approved from the start. */
export const APPROVED = new State({ review: 'null' });
/** An installable under review is in no list, search or feed, and all of its revisions are private. */
export const UNDER_REVIEW = new State({ review: 'set' });

/** A public revision exists for everyone, for good. Its installable is always approved. */
export const PUBLIC = new State({ publishedAt: 'set' });
/** A private revision exists only for callers that pass `seesPrivate`. A held revision is private too. */
export const PRIVATE = new State({ publishedAt: 'null' });

/** A quarantined revision can still be looked up, but its bytes go to nobody. */
export const QUARANTINED = new State({ quarantineReason: 'set' });
export const NOT_QUARANTINED = new State({ quarantineReason: 'null' });

/** A served revision is given to anyone who pins it, even if it is yanked. */
export const SERVED = new State({ publishedAt: 'set', quarantineReason: 'null' });
/** A revision on offer may be chosen for someone who names none. The highest of them is the latest. */
export const ON_OFFER = new State({ publishedAt: 'set', quarantineReason: 'null', yankReason: 'null' });

/** Whoever may upload a private revision may also read it, and so may a maintainer's token with the scope `read`. */
export function seesPrivate(caller: Caller | null, installable: Guarded): boolean {
  return (['installable.inspect', 'installable.publish'] as const).some((rule) =>
    allows(caller, rule, { installable }),
  );
}

export function seesInstallable(caller: Caller | null, installable: Guarded & Pick<Deciding, 'review'>): boolean {
  return APPROVED.has(installable) || seesPrivate(caller, installable);
}

export function seesRevision(
  caller: Caller | null,
  revision: Pick<Deciding, 'publishedAt'> & { installable: Guarded },
): boolean {
  return PUBLIC.has(revision) || seesPrivate(caller, revision.installable);
}

/**
 * The shown revision lends the installable `i` its title, authors and tool names. It is the latest or, if all revisions
 * are withdrawn, the last one that is still served.
 */
export const SHOWN_REVISION_ID = `coalesce(i.latest_id, (
  SELECT shown.id FROM revisions shown WHERE shown.installable_id = i.id AND ${SERVED.sql('shown')}
  ORDER BY shown.id = i.tip_id DESC, shown.published_at DESC LIMIT 1))`;

/** Galaxy is not told of these installables. The condition must match that of `installables_not_for_galaxy_idx`. */
export const NOT_FOR_GALAXY = "SELECT id FROM installables WHERE type IN ('app', 'external')";
