import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import type { EntityManager } from 'typeorm';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { formatSize } from '../../formats/sizes.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { storageFailureOf } from '../../platform/storage-failure.js';
import { loadInstallable } from '../../registry/installables/find-installable.js';
import { Importer } from '../imports/importer.js';
import { openReader } from '../imports/readers/open-reader.js';
import type { ShedReader } from '../imports/readers/shed-reader.js';
import type { Outcome } from '../imports/repository-import.js';
import { ImportServices } from '../imports/workshop.js';
import type { Ask } from './mirror.entities.js';
import { noteAbsence, noteBeginning, noteFailure, noteSuccess, problemOf } from './outcomes.js';
import { UpstreamRemote } from './upstream-remote.js';
import { FROM_UPSTREAM, Upstream } from './upstream.js';

/** A contact is an upstream that has just answered. It lasts for one round of the job. */
export interface Contact {
  remote: UpstreamRemote;
  reader: ShedReader;
  publicUrl: string | null;
  deadline: AbortSignal;
}

const ROUND_MINUTES = 30;
const CONCURRENCY = 4;
const MIB = 1024 * 1024;

/** Fetches run the importer of `shed admin import`, under the mirror's rules, and keep what came of each repository. */
@Injectable()
export class Fetches {
  private readonly counter?: Counter<'result'>;

  constructor(
    private readonly services: ImportServices,
    private readonly upstream: Upstream,
    { registry }: Metrics,
  ) {
    const [name, help] = ['shed_mirror_fetches_total', 'The repositories that were fetched or checked at the upstream'];
    if (upstream.isSet) this.counter = new Counter({ name, help, labelNames: ['result'], registers: [registry] });
  }

  async contact(signal: AbortSignal): Promise<Contact> {
    const deadline = AbortSignal.timeout(ROUND_MINUTES * 60_000);
    const remote = new UpstreamRemote(this.upstream.url, this.services.settings, AbortSignal.any([signal, deadline]));
    const publicUrl = (await remote.about())?.url ?? null;
    return { remote, publicUrl, deadline, reader: await openReader(remote) };
  }

  /** Imports the repositories with all that they pin. Returns whether a failure looked like an outage. */
  async run(contact: Contact, names: InstallableName[], asks: readonly Ask[], signal: AbortSignal): Promise<boolean> {
    const { remote, deadline } = contact;
    const absent = new Set<string>();
    const unfinished = new Map(names.map((name) => [formatName(name), name]));
    let [metOutage, noting] = [false, Promise.resolve()];

    // Each outcome is noted as it comes, so that its askers do not wait for the rest of the round.
    const finished = (outcome: Pick<Outcome, 'owner' | 'name' | 'status' | 'error'>): void => {
      if (signal.aborted) return;
      const key = formatName(outcome);
      const error = deadline.aborted && outcome.error ? tooSlow() : outcome.error;
      const ownAsks = asks.filter((ask) => formatName(ask) === key);
      unfinished.delete(key);
      metOutage ||= error instanceof FetchError && error.isOutage;
      noting = noting.then(() => this.note({ ...outcome, error }, absent.has(key), ownAsks));
      noting.catch(() => undefined);
    };
    const progress = (): void => AbortSignal.any([signal, deadline]).throwIfAborted();

    const workshop = Object.assign({ remote, existingOwners: [] }, this.services);
    const importer = new Importer(workshop, this.guarded(contact.reader, absent), CONCURRENCY);
    try {
      await importer.run({ names, owners: [] }, { progress, finished });
    } catch (error) {
      signal.throwIfAborted();
      // The repository at work takes the blame, and those behind it wait for the next round.
      const [atWork] = unfinished.values();
      if (atWork) finished({ ...atWork, status: 'failed', error });
      if (storageFailureOf(error)) throw error;
    } finally {
      await noting;
    }
    return metOutage;
  }

  /** Returns about how many bytes the upstream's repositories take here: their archives, and their files once each. */
  async storedBytes(db: EntityManager): Promise<number> {
    const ids = `SELECT id FROM installables i WHERE ${FROM_UPSTREAM}`;
    const [{ bytes }] = await db.query<[{ bytes: number }]>(
      `SELECT coalesce(sum(size), 0)::float8 AS bytes FROM (
         SELECT sha256, size FROM revisions WHERE installable_id IN (${ids})
         UNION SELECT sha256, size FROM changeset_files WHERE installable_id IN (${ids})) blobs`,
      [this.upstream.spellings],
    );
    return bytes;
  }

  /** The importer describes each repository before it stores any of it, also one that only a pin leads to. */
  private guarded(reader: ShedReader, absent: Set<string>): ShedReader {
    const { db, settings } = this.services;
    const limit = settings.env.SHED_UPSTREAM_MAX_MIB * MIB;
    let stored: Promise<number> | undefined;
    return {
      list: (owner, tryList) => reader.list(owner, tryList),
      describe: async (name) => {
        this.upstream.requireAllowed(name.owner);
        const repository = await reader.describe(name);
        // The importer may describe a repository twice in one run.
        absent.delete(formatName(name));
        if (await loadInstallable(db.manager, name)) return repository;
        if (!repository) absent.add(formatName(name));
        else if ((await (stored ??= this.storedBytes(db.manager))) >= limit) {
          throw new ShedError('upstream-failed', `This mirror is full: it holds the ${formatSize(limit)} that it may.`);
        } else await noteBeginning(db.manager, name);
        return repository;
      },
    };
  }

  private async note(
    outcome: Pick<Outcome, 'owner' | 'name' | 'status' | 'error'>,
    isAbsent: boolean,
    asks: Ask[],
  ): Promise<void> {
    this.counter?.inc({ result: isAbsent ? 'missing' : outcome.status });
    await this.services.db.transaction((tx) => {
      if (isAbsent) return noteAbsence(tx, outcome);
      return outcome.status === 'failed'
        ? noteFailure(tx, outcome, problemOf(outcome.error))
        : noteSuccess(tx, outcome, asks);
    });
  }
}

function tooSlow(): ShedError {
  return new ShedError(
    'upstream-failed',
    `The fetch took more than ${ROUND_MINUTES} minutes. The next goes on from there.`,
  );
}
