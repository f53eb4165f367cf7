import { Injectable, Logger } from '@nestjs/common';
import { type EntityManager, IsNull } from 'typeorm';
import { formatName, type InstallableName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { Job } from '../../platform/jobs/job.entity.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { StartUp } from '../../platform/start-up.js';
import { ImportNote } from '../imports/import-note.entity.js';
import { unlessImporting } from '../imports/import-turns.js';
import type { RemoteName } from '../imports/readers/shed-reader.js';
import { type Contact, Fetches } from './fetches.js';
import { Ask, AskAllowance, MirroredRepository, UpstreamOwner, UpstreamState } from './mirror.entities.js';
import { forgetOld, problemOf } from './outcomes.js';
import { ReservedNames } from './reserved-names.js';
import { Round } from './round.js';
import { FROM_UPSTREAM, MIRROR_JOB, Upstream, wakeMirror } from './upstream.js';
import { installablesFor, pinsHere } from './wishes.js';

/** The job looks again after so many seconds, or as soon as someone asks or a fetch ends. */
const NEXT_LOOK = { duringAnImport: 2, down: 15, idle: 60 };
/** Refreshing leaves room for what is asked for. */
const AT_ONCE = { asked: 6, stale: 2 };
const OWNERS_DUE = { afterSuccess: "now() + interval '1 hour'", afterFailure: "now() + interval '1 minute'" };

/** The job keeps a few fetches running: of the repositories that were asked for, or else of those checked longest ago. */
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
        (await unlessImporting(db, upstream.url, (isAwaited) => this.round(signal, isAwaited))) ??
        NEXT_LOOK.duringAnImport,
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

  private async round(signal: AbortSignal, isTurnAwaited: () => Promise<boolean>): Promise<number> {
    const round = new Round(this.fetches, signal);
    // The runner starts no job that is running, so a round must see for itself that it has been woken.
    const ticket = async (): Promise<number | undefined> =>
      (await this.db.manager.findOneBy(Job, { kind: MIRROR_JOB }))?.ticket;
    try {
      for (;;) {
        const [seen, wasBusy] = [await ticket(), round.size > 0];
        const seconds = (await isTurnAwaited()) ? NEXT_LOOK.duringAnImport : await this.look(round);
        if (!wasBusy && round.size === 0) return seconds;
        await round.rest(seconds, async () => round.size === 0 || (await ticket()) !== seen);
      }
    } finally {
      await round.end();
    }
  }

  /** Starts the fetches that there is room for, and returns the seconds until the next look. */
  private async look(round: Round): Promise<number> {
    const db = this.db.manager;
    await forgetOld(db, this.upstream, this.settings.env.SHED_UPSTREAM_MISS_MINUTES);
    const asks = await this.nextAsks(round);
    const names = asks.length > 0 ? distinctNames(asks) : await this.staleNames(round);
    const [state] = await db.query<{ ownersAreDue: boolean; isDown: boolean }[]>(
      'SELECT owners_due_at <= now() AS "ownersAreDue", problem IS NOT NULL AS "isDown" FROM mirror_upstreams',
    );
    if (names.length === 0 && !state?.ownersAreDue && !state?.isDown && !round.suspectsOutage) return NEXT_LOOK.idle;

    const contact = round.contact ?? (round.contact = await this.reach(round.signal));
    if (!contact) return NEXT_LOOK.down;
    if (state?.ownersAreDue) await this.readOwners(contact, round.signal);
    for (const name of names) round.start(contact, name, asks);
    // An upstream that is back may have made failed repositories due.
    return state?.isDown ? 0 : NEXT_LOOK.idle;
  }

  /** Returns the asks for the next few repositories. Parties take turns, so that a long list delays nobody else. */
  private async nextAsks(round: Round): Promise<Ask[]> {
    const db = this.db.manager;
    for (;;) {
      const names = await db.query<InstallableName[]>(
        `SELECT owner, name FROM (SELECT *, row_number() OVER (PARTITION BY party ORDER BY asked_at) AS turn
           FROM mirror_asks WHERE missed_at IS NULL) waiting WHERE owner || '/' || name <> ALL($2)
         GROUP BY owner, name ORDER BY min(turn), min(asked_at) LIMIT $1`,
        [AT_ONCE.asked - round.size, round.namesThatAre('atWork')],
      );
      const asks: Ask[] = [];
      for (const name of names) asks.push(...(await db.findBy(Ask, { ...name, missedAt: IsNull() })));
      const answered = await this.answeredAmong(asks);
      if (answered.length === 0) return asks;
      for (const { owner, name, kind, selector } of answered) await db.delete(Ask, { owner, name, kind, selector });
    }
  }

  /** An earlier fetch or an import may have brought what an ask names. */
  private async answeredAmong(asks: readonly Ask[]): Promise<Ask[]> {
    const db = this.db.manager;
    const installableOf = await installablesFor(db, asks);
    const answered = [...(await pinsHere(db, asks, installableOf))];
    for (const ask of asks.filter((each) => each.kind === 'repository' && installableOf(each))) {
      if (!(await db.existsBy(ImportNote, { owner: ask.owner, name: ask.name, partial: true }))) answered.push(ask);
    }
    return answered;
  }

  private staleNames(round: Round): Promise<InstallableName[]> {
    const { spellings, allowed, denied } = this.upstream;
    const room = Math.max(0, AT_ONCE.stale - round.size);
    return this.db.manager.query(
      `SELECT owner, name FROM installables i LEFT JOIN mirror_repositories USING (owner, name)
       WHERE read_only AND ${FROM_UPSTREAM} AND coalesce(owner = ANY($2), true) AND owner <> ALL($3)
         AND coalesce(retry_at, checked_at + make_interval(mins => $4), now()) <= now()
         AND owner || '/' || name <> ALL($6)
       ORDER BY checked_at NULLS FIRST LIMIT $5`,
      [spellings, allowed, denied, this.settings.env.SHED_UPSTREAM_REFRESH_MINUTES, room, round.namesThatAre('met')],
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

function distinctNames(asks: readonly Ask[]): RemoteName[] {
  const names = new Map<string, RemoteName>();
  for (const { owner, name, spelled } of asks) {
    const [key, parts] = [formatName({ owner, name }), spelled?.split('/') as [string, string] | undefined];
    names.set(key, { owner, name, spelled: parts ? { owner: parts[0], name: parts[1] } : names.get(key)?.spelled });
  }
  return [...names.values()];
}
