import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError, TryLater } from '../../formats/errors/shed-error.js';
import { formatSize } from '../../formats/sizes.js';
import { Settings } from '../../platform/config/settings.js';
import { type Account, namesIn, NOBODY } from './accounts.js';
import { DAY_AGO } from './ledger.js';
import type { Allowance, Measure } from './quotas.schemas.js';

const MIB = 1024 * 1024;

type Amounts = Partial<Record<Measure, number>>;

/** A standing is what a user or a group has used, and may use. */
type Standing = Record<Measure, Allowance> & { owner: string };

/** Returns SQL that picks the rows which count against `name`. A group with a limit of its own costs its payers nothing. */
function countsAgainst(name: string, measure: Measure): string {
  return `payer <> '${NOBODY}' AND (owner = ${name}
    OR payer = ${name} AND owner NOT IN (SELECT owner FROM quota_limits WHERE measure = '${measure}'))`;
}

const lastDayOf = (name: string): string =>
  `quota_charges WHERE charged_at > ${DAY_AGO} AND ${countsAgainst(name, 'revisionsADay')}`;

const STANDINGS = `
  SELECT name AS owner,
    json_build_object(
      'bytes', (SELECT sum(bytes) FROM quota_totals WHERE ${countsAgainst('name', 'bytes')}),
      'installables', (SELECT sum(installables) FROM quota_totals WHERE ${countsAgainst('name', 'installables')}),
      'revisionsADay', (SELECT count(*) FROM ${lastDayOf('name')})) AS used,
    (SELECT json_build_object('bytes', bytes, 'installables', installables)
     FROM quota_totals WHERE owner = name AND payer = '${NOBODY}') AS exempt,
    (SELECT json_object_agg(measure, amount) FROM quota_limits WHERE owner = name) AS limits
  FROM unnest($1::text[]) WITH ORDINALITY AS asked (name, position) ORDER BY position`;

/** Compares use with the limits. The answer is exact only while the quotas are locked. */
@Injectable()
export class Allowances {
  private readonly defaults: Record<Measure, number>;

  constructor({ env }: Settings) {
    this.defaults = {
      bytes: env.SHED_QUOTA_MIB * MIB,
      installables: env.SHED_QUOTA_INSTALLABLES,
      revisionsADay: env.SHED_QUOTA_REVISIONS_A_DAY,
    };
  }

  async of(db: EntityManager, names: readonly string[]): Promise<Standing[]> {
    type Row = { owner: string } & Record<'used' | 'exempt' | 'limits', Amounts | null>;
    return (await db.query<Row[]>(STANDINGS, [names])).map(({ owner, used, exempt, limits }) => {
      const allowance = (measure: Measure): Allowance => ({
        used: used?.[measure] ?? 0,
        limit: limits?.[measure] ?? this.defaults[measure],
        isDefault: limits?.[measure] === undefined,
        exempt: exempt?.[measure] ?? 0,
      });
      return {
        owner,
        bytes: allowance('bytes'),
        installables: allowance('installables'),
        revisionsADay: allowance('revisionsADay'),
      };
    });
  }

  async requireRoomForInstallable(tx: EntityManager, account: Account): Promise<void> {
    const [full] = lacking(await this.standingsIn(tx, account), 'installables', 1);
    if (!full) return;
    const detail = `${quotaOf(full, account)} allows no more installables than ${full.installables.limit}.`;
    throw new ShedError(
      'quota-exceeded',
      detail,
      [],
      'Delete one that has no public revision, or ask a site admin to raise the quota.',
    );
  }

  /** A refusal gives the limit and not the use, which would tell of private revisions that the caller may not see. */
  async requireRoomForRevision(tx: EntityManager, account: Account, bytes: number): Promise<void> {
    const standings = await this.standingsIn(tx, account);
    const [full] = lacking(standings, 'bytes', bytes);
    if (full) {
      const detail = `${quotaOf(full, account)} is ${formatSize(full.bytes.limit)}`;
      throw new ShedError('quota-exceeded', `${detail}, and has no room for the ${formatSize(bytes)} that this adds.`);
    }

    let longest: TryLater | undefined;
    for (const busy of lacking(standings, 'revisionsADay', 1)) {
      const seconds = await secondsUntilRoom(tx, busy);
      const detail = `${quotaOf(busy, account)} allows no more new revisions in 24 hours than ${busy.revisionsADay.limit}.`;
      if (seconds <= (longest?.retryAfterSeconds ?? 0)) continue;
      longest = new TryLater('rate-limited', detail, seconds, 'Wait, or ask a site admin to raise the quota.');
    }
    if (longest) throw longest;
  }

  private async standingsIn(tx: EntityManager, account: Account): Promise<Standing[]> {
    return account.payer === NOBODY ? [] : this.of(tx, namesIn(account));
  }
}

/** Returns those of an account's owner and payer that lack the room. An owner's own limit is the only one that holds. */
function lacking([own, ...payers]: Standing[], measure: Measure, amount: number): Standing[] {
  if (!own) return [];
  const bound = own[measure].isDefault ? [own, ...payers] : [own];
  return bound.filter(({ [measure]: { used, limit } }) => used + amount > limit);
}

function quotaOf({ owner }: Standing, account: Account): string {
  return `The quota of ${owner}${owner === account.owner ? '' : `, which the group ${account.owner} uses too,`}`;
}

async function secondsUntilRoom(tx: EntityManager, { owner, revisionsADay }: Standing): Promise<number> {
  const [oldest] = await tx.query<{ seconds: number }[]>(
    `SELECT ceil(extract(epoch FROM charged_at - (${DAY_AGO})))::int AS seconds
     FROM ${lastDayOf('$1')} ORDER BY charged_at DESC OFFSET $2 LIMIT 1`,
    [owner, revisionsADay.limit - 1],
  );
  return oldest?.seconds ?? 1;
}
