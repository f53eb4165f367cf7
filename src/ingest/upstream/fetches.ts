import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import type { EntityManager } from 'typeorm';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { formatSize } from '../../formats/sizes.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { storageFailureOf } from '../../platform/storage-failure.js';
import { loadInstallable } from '../../registry/installables/find-installable.js';
import { Importer } from '../imports/importer.js';
import { openReader } from '../imports/readers/open-reader.js';
import type { RemoteName, ShedReader } from '../imports/readers/shed-reader.js';
import type { Outcome } from '../imports/repository-import.js';
import { ImportServices } from '../imports/workshop.js';
import type { Ask } from './mirror.entities.js';
import { noteAbsence, noteBeginning, noteFailure, noteSuccess, problemOf } from './outcomes.js';
import { UpstreamRemote } from './upstream-remote.js';
import { FROM_UPSTREAM, Upstream } from './upstream.js';

/** A contact is an upstream that has just answered. The fetches that begin soon after share it, and its deadline. */
export interface Contact {
  remote: UpstreamRemote;
  reader: ShedReader;
  publicUrl: string | null;
  deadline: AbortSignal;
}

/** The job watches a fetch, so that it starts no second one for the same repository. Names are `owner/name`. */
export interface Fetch {
  name: RemoteName;
  asks: readonly Ask[];
  /** These repositories have their turn in the fetch, and their outcomes will answer those who ask for them. */
  atWork: Set<string>;
  /** The fetch has come upon these, and may be long in getting to their turn. */
  met: Set<string>;
  onOutcome(): void;
}

const FETCH_MINUTES = 30;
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
    const deadline = AbortSignal.timeout(FETCH_MINUTES * 60_000);
    const remote = new UpstreamRemote(this.upstream.url, this.services.settings, AbortSignal.any([signal, deadline]));
    const publicUrl = (await remote.about())?.url ?? null;
    return { remote, publicUrl, deadline, reader: await openReader(remote) };
  }

  /** Imports the repository with all that it pins. Returns whether a failure looked like an outage. */
  async run(contact: Contact, fetch: Fetch, signal: AbortSignal): Promise<boolean> {
    const { remote, deadline } = contact;
    const { name, asks, atWork, met } = fetch;
    const absent = new Map<string, RemoteName>();
    let [metOutage, noting] = [false, Promise.resolve()];
    let unfinished = [name];

    // Each outcome is noted as it comes, so that its askers do not wait for the rest of the fetch.
    const finished = (outcome: Pick<Outcome, 'owner' | 'name' | 'status' | 'error'>): void => {
      if (signal.aborted) return;
      const key = formatName(outcome);
      const error = deadline.aborted && outcome.error ? tooSlow() : outcome.error;
      const ownAsks = asks.filter((ask) => formatName(ask) === key);
      unfinished = unfinished.filter((each) => formatName(each) !== key);
      metOutage ||= error instanceof FetchError && error.isOutage;
      noting = noting.then(async () => {
        await this.note({ ...outcome, error }, absent.get(key), ownAsks);
        atWork.delete(key);
        fetch.onOutcome();
      });
      noting.catch(() => undefined);
    };
    const progress = (_: string, turnOf = name): void => {
      AbortSignal.any([signal, deadline]).throwIfAborted();
      atWork.add(formatName(turnOf));
    };

    const workshop = Object.assign({ remote, existingOwners: [] }, this.services);
    const importer = new Importer(workshop, this.guarded(contact.reader, met, absent), 1);
    try {
      await importer.run({ names: [name], owners: [] }, { progress, finished });
    } catch (error) {
      signal.throwIfAborted();
      for (const each of unfinished) finished({ ...each, status: 'failed', error });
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
  private guarded(reader: ShedReader, met: Set<string>, absent: Map<string, RemoteName>): ShedReader {
    const { db, settings } = this.services;
    const limit = settings.env.SHED_UPSTREAM_MAX_MIB * MIB;
    let stored: Promise<number> | undefined;
    return {
      list: (owner, tryList) => reader.list(owner, tryList),
      describe: async (name) => {
        this.upstream.requireAllowed(name.owner);
        met.add(formatName(name));
        const repository = await reader.describe(name);
        // The importer may describe a repository twice in one run.
        absent.delete(formatName(name));
        if (await loadInstallable(db.manager, name)) return repository;
        if (!repository) absent.set(formatName(name), name);
        else if ((await (stored ??= this.storedBytes(db.manager))) >= limit) {
          throw new ShedError('upstream-failed', `This mirror is full: it holds the ${formatSize(limit)} that it may.`);
        } else await noteBeginning(db.manager, name);
        return repository;
      },
    };
  }

  private async note(
    outcome: Pick<Outcome, 'owner' | 'name' | 'status' | 'error'>,
    absent: RemoteName | undefined,
    asks: Ask[],
  ): Promise<void> {
    this.counter?.inc({ result: absent ? 'missing' : outcome.status });
    await this.services.db.transaction((tx) => {
      if (absent) return noteAbsence(tx, absent);
      return outcome.status === 'failed'
        ? noteFailure(tx, outcome, problemOf(outcome.error))
        : noteSuccess(tx, outcome, asks);
    });
  }
}

function tooSlow(): ShedError {
  return new ShedError(
    'upstream-failed',
    `The fetch took more than ${FETCH_MINUTES} minutes. What it had stored stays, but a download that was cut off starts anew.`,
  );
}
