import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any, type EntityManager, IsNull, LessThan } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { JOB_TOKEN_PREFIX } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { CredentialsService, type ServiceCaller } from '../../registry/auth/credentials.service.js';
import { Issuers } from './issuers.js';
import { callersOf, chooseCaller, type JobCaller } from './job-caller.js';
import { loadTrusts, matchTrusts, whySuspended } from './match-trusts.js';
import { JobToken, Trust } from './trusted-publishers.entities.js';
import { JobTokenIssued, JobTokenRenewed, JobTokenRevoked } from './trusted-publishers.events.js';
import type { IssuedJobToken, JobTokenView, Trade } from './trusted-publishers.schemas.js';

// A row must outlast its token, and its identity token on an instance whose clock is behind.
const KEPT_MS = 24 * 60 * 60_000;

/** Trades a job's identity token for a token of minutes, and turns that into a caller. */
@Injectable()
export class JobTokensService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly issuers: Issuers,
    credentials: CredentialsService,
  ) {
    credentials.addTokenKind(JOB_TOKEN_PREFIX, (secret, fields) => this.identify(secret, fields));
  }

  /** A trade that is refused does not use the identity token up. */
  async trade({ identityToken, owner }: Trade): Promise<IssuedJobToken> {
    const { id: identity, expiresAt: identityExpiresAt, job } = await this.issuers.verify(identityToken);
    const [token, renewalToken] = [newSecret(JOB_TOKEN_PREFIX), newSecret('shed_renewal_')];
    return this.db.write(null, async (tx) => {
      const trusts = await matchTrusts(tx, job, owner);
      const [trustIds, expiresAt] = [trusts.map(({ id }) => id), this.endOfLife()];
      const hashes = { hash: sha256Of(token), renewalHash: sha256Of(renewalToken) };
      if (
        !(await insertUnlessTaken(tx, JobToken, { identity, identityExpiresAt, ...hashes, trustIds, job, expiresAt }))
      ) {
        throw new ShedError('identity-used', 'The identity token has been traded for a token before.');
      }
      await tx.update(Trust, { id: Any(trustIds) }, { lastUsedAt: new Date() });
      await tx.delete(JobToken, { identityExpiresAt: LessThan(new Date(Date.now() - KEPT_MS)) });
      const owners = announce(tx, JobTokenIssued, callersOf(job, trusts));
      return { token, renewalToken, owners, expiresAt: expiresAt.toISOString() };
    });
  }

  /** GitLab gives a job one identity token for all of its time, so a long publish could not trade another. */
  renew(renewalToken: string): Promise<JobTokenView> {
    return this.db.write(null, async (tx) => {
      const token = usable(await tx.findOneBy(JobToken, { renewalHash: sha256Of(renewalToken) }));
      if (token.identityExpiresAt <= new Date())
        throw ended("The token cannot be renewed: the job's identity expired.");
      const expiresAt = this.endOfLife();
      await tx.update(JobToken, { identity: token.identity }, { expiresAt });
      return { owners: announce(tx, JobTokenRenewed, await callersNow(tx, token)), expiresAt: expiresAt.toISOString() };
    });
  }

  private async identify(secret: string, fields: Record<string, unknown>): Promise<ServiceCaller> {
    const db = this.db.manager;
    const token = usable(await db.findOneBy(JobToken, { hash: sha256Of(secret) }));
    if (token.expiresAt <= new Date()) throw ended(`The job's token expired at ${token.expiresAt.toISOString()}.`);
    const callers = await callersNow(db, token);
    const caller = await chooseCaller(db, callers, fields);
    const { repository, workflow } = caller.provenance;
    const view = {
      id: 0,
      name: `${workflow} of ${repository}`,
      user: caller.name,
      group: callers.length === 1 ? caller.name : null,
      scopes: [...caller.scopes],
      installables: callers.length === 1 ? (caller.installables?.slice() ?? null) : null,
      endsWithPassword: false,
      createdAt: token.createdAt.toISOString(),
      expiresAt: token.expiresAt.toISOString(),
      lastUsedAt: null,
    };
    const owners = callers.map(({ name }) => name);
    return { ...caller, token: { view, owners, revoke: () => this.revoke(token, callers) } };
  }

  private revoke({ identity }: JobToken, callers: JobCaller[]): Promise<void> {
    return this.db.write(null, async (tx) => {
      const { affected } = await tx.update(JobToken, { identity, revokedAt: IsNull() }, { revokedAt: new Date() });
      if (affected) announce(tx, JobTokenRevoked, callers);
    });
  }

  private endOfLife(): Date {
    return new Date(Date.now() + this.settings.env.SHED_JOB_TOKEN_MINUTES * 60_000);
  }
}

function usable(token: JobToken | null): JobToken {
  if (!token) throw ended("The job's token was not issued by this shed, or ended long ago.");
  if (token.revokedAt) throw ended("The job's token was revoked.");
  return token;
}

/** The trusts are read for every request, so that a token ends with them. */
async function callersNow(db: EntityManager, { job, trustIds }: JobToken): Promise<[JobCaller, ...JobCaller[]]> {
  const trusts = await loadTrusts(db, { id: Any(trustIds) });
  const holding = trusts.filter(({ suspended }) => !suspended);
  const [first, ...others] = callersOf(job, holding);
  if (first) return [first, ...others];
  throw ended(trusts[0] ? whySuspended(trusts[0].addedBy) : "The trust that the job's token came from was removed.");
}

/** Tells each owner's audit log of its own part, and returns the owners. */
function announce(tx: EntityManager, event: typeof JobTokenIssued, callers: readonly JobCaller[]): string[] {
  for (const caller of callers) {
    event.emit(tx, caller, { owner: caller.name }, { trusts: caller.trustIds, commit: caller.provenance.commit });
  }
  return callers.map(({ name }) => name);
}

function newSecret(prefix: string): string {
  return prefix + randomBytes(24).toString('hex');
}

function ended(detail: string): ShedError {
  return new ShedError('job-token-ended', detail);
}
