import { Injectable, Logger } from '@nestjs/common';
import { type EntityManager, IsNull } from 'typeorm';
import { formatName, type InstallableName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { StartUp } from '../../platform/start-up.js';
import { unlessImporting } from '../imports/import-turns.js';
import { type Contact, Fetches } from './fetches.js';
import { Ask, AskAllowance, MirroredRepository, UpstreamOwner, UpstreamState } from './mirror.entities.js';
import { forgetOld, problemOf } from './outcomes.js';
import { ReservedNames } from './reserved-names.js';
import { FROM_UPSTREAM, MIRROR_JOB, Upstream, wakeMirror } from './upstream.js';
import { installablesFor, pinsHere } from './wishes.js';

/** The job's next round comes after so many seconds, or as soon as someone asks. */
const NEXT_ROUND = { busy: 0, duringAnImport: 2, down: 15, idle: 60 };
/** A round of refreshing is short, because a new ask waits for its end. */
const ROUND = { asked: 8, stale: 4 };
const OWNERS_DUE = { afterSuccess: "now() + interval '1 hour'", afterFailure: "now() + interval '1 minute'" };

/** Each round of the job fetches a few repositories: those that were asked for, or else those checked longest ago. */
@Injectable()
export class MirrorJob {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly upstream: Upstream,
    private readonly fetches: Fetches,
    private readonly reservedNames: ReservedNames,
    jobs: JobRunner,
    startUp: StartUp,
  ) {
    if (!upstream.isSet) return;
    startUp.add(() => db.transaction((tx) => this.prepare(tx)));
    jobs.register(MIRROR_JOB, {
      concurrency: 1,
      run: async (_, signal) =>
        (await unlessImporting(db, upstream.url, () => this.round(signal))) ?? NEXT_ROUND.duringAnImport,
    });
  }

  /** A start forgets that the upstream was down, because a new setting may have mended that. */
  private async prepare(tx: EntityManager): Promise<void> {
    const { url } = this.upstream;
    await takeTurn(tx, 'starting the mirror');
    if (await this.upstream.loadState(tx))
      await tx.update(UpstreamState, { url }, { problem: null, ownersDueAt: () => 'now()' });
    else {
      for (const table of [UpstreamState, UpstreamOwner, MirroredRepository, Ask, AskAllowance])
        await tx.deleteAll(table);
      await tx.insert(UpstreamState, { url });
    }
    await wakeMirror(tx);
  }

  private async round(signal: AbortSignal): Promise<number> {
    const db = this.db.manager;
    await forgetOld(db, this.upstream, this.settings.env.SHED_UPSTREAM_MISS_MINUTES);
    const asks = await this.nextAsks();
    const names = asks.length > 0 ? distinctNames(asks) : await this.staleNames();
    const [state] = await db.query<{ ownersAreDue: boolean; isDown: boolean }[]>(
      'SELECT owners_due_at <= now() AS "ownersAreDue", problem IS NOT NULL AS "isDown" FROM mirror_upstreams',
    );
    if (names.length === 0 && !state?.ownersAreDue && !state?.isDown) return NEXT_ROUND.idle;

    const contact = await this.reach(signal);
    if (!contact) return NEXT_ROUND.down;
    if (state?.ownersAreDue) await this.readOwners(contact, signal);
    if (names.length === 0) return NEXT_ROUND.busy;
    const metOutage = await this.fetches.run(contact, names, asks, signal);
    // One repository may be too slow or too large for a server that is well, so only a second look declares it down.
    return metOutage && !(await this.reach(signal)) ? NEXT_ROUND.down : NEXT_ROUND.busy;
  }

  /** Returns the asks for the next few repositories. Parties take turns, so that a long list delays nobody else. */
  private async nextAsks(): Promise<Ask[]> {
    const db = this.db.manager;
    for (;;) {
      const names = await db.query<InstallableName[]>(
        `SELECT owner, name FROM (SELECT *, row_number() OVER (PARTITION BY party ORDER BY asked_at) AS turn
           FROM mirror_asks WHERE missed_at IS NULL) waiting
         GROUP BY owner, name ORDER BY min(turn), min(asked_at) LIMIT $1`,
        [ROUND.asked],
      );
      const asks: Ask[] = [];
      for (const name of names) asks.push(...(await db.findBy(Ask, { ...name, missedAt: IsNull() })));
      const answered = await this.answeredAmong(asks);
      if (answered.length === 0) return asks;
      for (const { owner, name, kind, selector } of answered) await db.delete(Ask, { owner, name, kind, selector });
    }
  }

  /** An earlier round or an import may have brought what an ask names. */
  private async answeredAmong(asks: readonly Ask[]): Promise<Ask[]> {
    const db = this.db.manager;
    const installableOf = await installablesFor(db, asks);
    const answered = [...(await pinsHere(db, asks, installableOf))];
    for (const ask of asks.filter((each) => each.kind === 'repository' && installableOf(each))) {
      if (!(await db.existsBy(MirroredRepository, { owner: ask.owner, name: ask.name, whole: false })))
        answered.push(ask);
    }
    return answered;
  }

  private staleNames(): Promise<InstallableName[]> {
    const { spellings, allowed, denied } = this.upstream;
    return this.db.manager.query(
      `SELECT owner, name FROM installables i LEFT JOIN mirror_repositories USING (owner, name)
       WHERE read_only AND ${FROM_UPSTREAM} AND coalesce(owner = ANY($2), true) AND owner <> ALL($3)
         AND coalesce(retry_at, checked_at + make_interval(mins => $4), now()) <= now()
       ORDER BY checked_at NULLS FIRST LIMIT $5`,
      [spellings, allowed, denied, this.settings.env.SHED_UPSTREAM_REFRESH_MINUTES, ROUND.stale],
    );
  }

  /** Tries the upstream. If it is down, the waiting requests learn that at once, and their asks are dropped. */
  private async reach(signal: AbortSignal): Promise<Contact | undefined> {
    const [db, { url }] = [this.db.manager, this.upstream];
    const wasDown = !!(await this.upstream.loadState(db))?.problem;
    let contact: Contact;
    try {
      contact = await this.fetches.contact(signal);
    } catch (error) {
      signal.throwIfAborted();
      const problem = problemOf(error);
      if (!wasDown) Logger.warn(`The upstream is down: ${problem}`);
      await this.db.transaction(async (tx) => {
        await tx.update(UpstreamState, { url }, { problem });
        await tx.delete(Ask, { missedAt: IsNull() });
      });
      return undefined;
    }
    await this.db.transaction(async (tx) => {
      await tx.update(
        UpstreamState,
        { url },
        { problem: null, publicUrl: contact.publicUrl, reachedAt: () => 'now()' },
      );
      // What failed as the upstream went down need not wait out its pause.
      if (wasDown)
        await tx.query('UPDATE mirror_repositories SET retry_at = now() WHERE retry_at > now() AND failures < 3');
    });
    return contact;
  }

  private async readOwners({ remote }: Contact, signal: AbortSignal): Promise<void> {
    const change = await this.reservedNames.readFrom(remote).then(
      () => ({
        ownersReadAt: (): string => 'now()',
        ownersProblem: null,
        ownersDueAt: (): string => OWNERS_DUE.afterSuccess,
      }),
      (error: unknown) => {
        signal.throwIfAborted();
        return { ownersProblem: problemOf(error), ownersDueAt: (): string => OWNERS_DUE.afterFailure };
      },
    );
    await this.db.manager.update(UpstreamState, { url: this.upstream.url }, change);
  }
}

function distinctNames(asks: readonly Ask[]): InstallableName[] {
  return [...new Map(asks.map(({ owner, name }) => [formatName({ owner, name }), { owner, name }])).values()];
}
