import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { differingFields } from '../../formats/fields.js';
import { parseId } from '../../platform/database/columns.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { isSiteAdmin } from '../../registry/access/policy.js';
import { Issuers } from './issuers.js';
import { type LoadedTrust, loadTrusts } from './match-trusts.js';
import { readRepository, readWorkflow } from './read-trust.js';
import { Trust, TrustedOnlyOwner } from './trusted-publishers.entities.js';
import { TrustAdded, TrustedOnlySet, TrustRemoved, type TrustTerms } from './trusted-publishers.events.js';
import type { NewTrust, TrustSettings, TrustView } from './trusted-publishers.schemas.js';

const MAX_TRUSTS = 200;

@Injectable()
export class TrustsService {
  constructor(
    private readonly db: Database,
    private readonly issuers: Issuers,
  ) {}

  async list(owner: string): Promise<TrustView[]> {
    return (await loadTrusts(this.db.manager, { owner })).map(viewTrust);
  }

  /** Adding a trust that exists changes nothing, unless it is suspended: the caller then takes it over. */
  async add(caller: Caller, owner: string, request: NewTrust): Promise<{ trust: TrustView; isNew: boolean }> {
    const terms = await this.termsOf(owner, request);
    return this.db.write(caller, async (tx) => {
      await takeTurn(tx, `trusts of ${owner}`);
      const trusts = await loadTrusts(tx, { owner });
      refuseRebinding(trusts, terms);
      const same = trusts.find((trust) => differingFields(trust, terms).length === 0);
      if (same && !same.suspended) return { trust: viewTrust(same), isNew: false };
      if (!same) await requireRoom(tx, caller, owner);

      // A trust that is taken over gets a new id, so that the tokens from before stay ended.
      if (same) await tx.delete(Trust, same.id);
      const row = tx.create(Trust, { ...terms, owner, addedBy: caller.name });
      const trust = await tx.save(row, { transaction: false });
      TrustAdded.emit(tx, caller, { owner }, { id: trust.id, ...terms });
      return { trust: viewTrust(Object.assign(trust, { suspended: false })), isNew: true };
    });
  }

  remove(caller: Caller, owner: string, id: string): Promise<void> {
    return this.db.write(caller, async (tx) => {
      await takeTurn(tx, `trusts of ${owner}`);
      const trust = await tx.findOneBy(Trust, { owner, id: parseId(id) });
      if (!trust) throw new ShedError('not-found', `${owner} has no trust ${id}.`);
      await tx.delete(Trust, trust.id);
      TrustRemoved.emit(
        tx,
        caller,
        { owner },
        { id: trust.id, repository: trust.repository, workflow: trust.workflow },
      );
    });
  }

  async settings(owner: string, db: EntityManager = this.db.manager): Promise<TrustSettings> {
    const sites = new Map(this.issuers.all.map(({ provider, site }) => [site, { provider, url: site }]));
    return { trustedOnly: await db.existsBy(TrustedOnlyOwner, { owner }), sites: [...sites.values()] };
  }

  setTrustedOnly(caller: Caller, owner: string, trustedOnly: boolean): Promise<TrustSettings> {
    return this.db.write(caller, async (tx) => {
      const changed = trustedOnly
        ? await insertUnlessTaken(tx, TrustedOnlyOwner, { owner })
        : (await tx.delete(TrustedOnlyOwner, { owner })).affected;
      if (changed) TrustedOnlySet.emit(tx, caller, { owner }, { trustedOnly });
      return this.settings(owner, tx);
    });
  }

  /** The ids are settled here, and not at first use, because until then a stranger could take the name. */
  private async termsOf(owner: string, request: NewTrust): Promise<TrustTerms> {
    const { provider, environment = null, ref = null, repositoryId, namespaceId } = request;
    const { issuer, repository } = readRepository(this.issuers.all, request);
    const workflow = readWorkflow(provider, request.workflow);
    const names = request.installables?.map((name) => (name.includes('/') ? name : `${owner}/${name}`));
    const installables = names ? [...new Set(names)].sort() : null;
    const ids =
      repositoryId && namespaceId ? { repositoryId, namespaceId } : await this.issuers.lookUpIds(issuer, repository);
    return { provider, site: issuer.site, repository, ...ids, workflow, environment, ref, installables };
  }
}

/** The user is limited too, since anyone can make more groups, and a job's every request reads all of its trusts. */
async function requireRoom(tx: EntityManager, caller: Caller, owner: string): Promise<void> {
  const isFull = async (where: { owner: string } | { addedBy: string }): Promise<boolean> =>
    (await tx.countBy(Trust, where)) >= MAX_TRUSTS;
  if (await isFull({ owner })) throw new ShedError('too-many', `${owner} has ${MAX_TRUSTS} trusts.`);
  if (!isSiteAdmin(caller) && (await isFull({ addedBy: caller.name }))) {
    throw new ShedError('too-many', `${caller.name} has added ${MAX_TRUSTS} trusts.`);
  }
}

/** An admin who repeats an old command must not come to trust whoever has taken the repository's name since. */
function refuseRebinding(trusts: readonly Trust[], { site, repository, repositoryId, namespaceId }: TrustTerms): void {
  const old = trusts
    .filter((trust) => trust.site === site && trust.repository === repository)
    .find((trust) => trust.repositoryId !== repositoryId || trust.namespaceId !== namespaceId);
  if (!old) return;
  throw ShedError.at(
    'repository',
    'repository-changed',
    `Trust ${old.id} knows ${repository} by the id ${old.repositoryId} in the namespace ${old.namespaceId}, ` +
      `not by ${repositoryId} in ${namespaceId}.`,
  );
}

function viewTrust({ createdAt, lastUsedAt, ...trust }: LoadedTrust): TrustView {
  return { ...trust, createdAt: createdAt.toISOString(), lastUsedAt: lastUsedAt?.toISOString() ?? null };
}
