/** These functions decide which trusts hold, and which of them a job fits. */
import type { EntityManager, FindOptionsWhere } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Job } from './jobs.js';
import { Trust } from './trusted-publishers.entities.js';

export type LoadedTrust = Trust & { suspended: boolean };

const MAX_LISTED = 5;

/** Returns trusts, the oldest first. One is suspended while its owner or adder is disabled, or the adder is no admin of the owner. */
export async function loadTrusts(
  db: EntityManager,
  where: FindOptionsWhere<Trust> | FindOptionsWhere<Trust>[],
): Promise<LoadedTrust[]> {
  const { entities, raw } = await db
    .createQueryBuilder(Trust, 'trust')
    .addSelect(
      `NOT EXISTS (SELECT FROM users u WHERE u.name = trust.added_by AND NOT u.disabled AND (
         u.site_admin OR u.name = trust.owner OR EXISTS (
           SELECT FROM memberships m WHERE m.group_name = trust.owner AND m.user_name = u.name AND m.role = 'admin'
             AND m.suspended_at IS NULL)))
       OR EXISTS (SELECT FROM users u WHERE u.name = trust.owner AND u.disabled)`,
      'suspended',
    )
    .where(where)
    .orderBy('trust.id')
    .getRawAndEntities<{ suspended: boolean }>();
  return entities.map((trust, index) => Object.assign(trust, { suspended: raw[index]?.suspended ?? true }));
}

/** Returns the trusts that a job fits. If there is none, the refusal names the test that the nearest ones failed. */
export async function matchTrusts(db: EntityManager, job: Job, owner?: string): Promise<LoadedTrust[]> {
  const { site, repositoryId, namespaceId } = job;
  const { provider, repository, repositoryUrl, workflow, environment, ref } = job.provenance;
  const within = { site, ...(owner && { owner }) };
  let trusts = await loadTrusts(db, [
    { ...within, repository: repository.toLowerCase() },
    { ...within, repositoryId },
  ]);
  if (trusts.length === 0) {
    throw new ShedError(
      'not-trusted',
      `${owner ?? 'No owner'} trusts ${owner ? 'no' : 'a'} workflow of ${repositoryUrl}.`,
    );
  }

  function keep(fits: (trust: LoadedTrust) => boolean, field: keyof Trust, why: (trusted: string) => string): void {
    const trusted = [...new Set(trusts.map((trust) => String(trust[field])))].slice(0, MAX_LISTED).join(' or ');
    trusts = trusts.filter(fits);
    if (trusts.length === 0) throw new ShedError('not-trusted', why(trusted));
  }
  keep(
    (trust) => trust.repositoryId === repositoryId,
    'repositoryId',
    (id) => `This ${repository} has the id ${repositoryId}, but the trust is for the repository with the id ${id}.`,
  );
  keep(
    (trust) => trust.namespaceId === namespaceId,
    'namespaceId',
    (id) => `The namespace of ${repository} has the id ${namespaceId}, but the trust is for the one with the id ${id}.`,
  );
  keep(
    (trust) => trust.repository === repository.toLowerCase(),
    'repository',
    (name) => `The repository is named ${repository}, but is trusted as ${name}.`,
  );
  keep(
    (trust) => trust.workflow === workflow,
    'workflow',
    (file) => `The job is of the workflow ${workflow}, but the trust is for ${file}.`,
  );
  // GitHub ignores case in the name of an environment, and GitLab does not.
  const folded = (name: string | null): string | undefined =>
    provider === 'github' ? name?.toLowerCase() : (name ?? undefined);
  keep(
    (trust) => trust.environment === null || folded(trust.environment) === folded(environment),
    'environment',
    (name) =>
      `The job has ${environment ? `the environment ${environment}` : 'no environment'}, but the trust is for ${name}.`,
  );
  keep(
    (trust) =>
      trust.ref === null || (trust.ref.endsWith('*') ? ref.startsWith(trust.ref.slice(0, -1)) : ref === trust.ref),
    'ref',
    (name) => `The job runs on ${ref}, but the trust is for ${name}.`,
  );
  keep((trust) => !trust.suspended, 'addedBy', whySuspended);
  return trusts;
}

export function whySuspended(addedBy: string): string {
  return `The trust is suspended while ${addedBy}, who added it, is disabled, suspended or no longer an admin, or its owner is disabled. Another admin can add it again.`;
}
