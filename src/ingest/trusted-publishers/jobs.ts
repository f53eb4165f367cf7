/** A job is what the verified claims of an identity token say, in one shape for both providers. */
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { CiProvider, Issuer } from '../../platform/config/issuers.js';
import type { Provenance } from '../../registry/revisions/revisions.schemas.js';

export interface Job {
  site: string;
  repositoryId: string;
  namespaceId: string;
  provenance: Omit<Provenance, 'trustedBy'>;
}

/**
 * Only someone with write access can cause these, and each runs the repository's own code. All others are refused,
 * those yet to be invented too. A child or multi-project pipeline does not tell whether a merge request started it.
 */
const SAFE_TRIGGERS: Record<CiProvider, string[]> = {
  github: ['push', 'create', 'release', 'workflow_dispatch', 'repository_dispatch', 'schedule'],
  gitlab: ['push', 'web', 'api', 'trigger', 'schedule'],
};

const text = z.string().regex(/^\P{Cc}{1,1000}$/u);
const id = z.string().regex(/^\d{1,20}$/);
const Common = z.object({ sha: z.string().regex(/^[\da-f]{40,64}$/), environment: text.nullish() });

const GitHubClaims = Common.extend({
  repository: text,
  repository_id: id,
  repository_owner_id: id,
  ref: text,
  // This names the workflow that was triggered. `job_workflow_ref` may name a reusable one that it calls.
  workflow_ref: text,
  run_id: id,
  run_attempt: id,
});

const GitLabClaims = Common.extend({
  project_path: text,
  project_id: id,
  namespace_id: id,
  ref_path: text,
  // This is null if the pipeline is defined outside the project.
  ci_config_ref_uri: text.nullable(),
  job_id: id,
});

/** Refuses a job that no trust could make safe. */
export function readJob({ provider, site }: Issuer, claims: Record<string, unknown>): Job {
  const trigger = String(provider === 'github' ? claims.event_name : claims.pipeline_source);
  if (!SAFE_TRIGGERS[provider].includes(trigger)) {
    const detail = `The job was started by "${trigger}", which may run a stranger's code.`;
    throw new ShedError('unsafe-trigger', `${detail} These may publish: ${SAFE_TRIGGERS[provider].join(', ')}.`);
  }
  const job = provider === 'github' ? readGitHubJob(site, claims) : readGitLabJob(site, claims);
  // GitHub's merge queue pushes pull requests to branches of its own before they are merged.
  if (!/^refs\/(tags\/|heads\/(?!gh-readonly-queue\/))/.test(job.provenance.ref)) {
    throw new ShedError('unsafe-trigger', `The job runs on ${job.provenance.ref}, which may hold a stranger's code.`);
  }
  return job;
}

function readGitHubJob(site: string, given: unknown): Job {
  const claims = parse(GitHubClaims, given);
  const { repository, ref, sha, run_id: run } = claims;
  const repositoryUrl = `${site}/${repository}`;
  return {
    site,
    repositoryId: claims.repository_id,
    namespaceId: claims.repository_owner_id,
    provenance: {
      provider: 'github',
      repository,
      repositoryUrl,
      commit: sha,
      commitUrl: `${repositoryUrl}/commit/${sha}`,
      ref,
      workflow: workflowIn(claims.workflow_ref, [`${repository}/`], [ref, sha]),
      environment: claims.environment ?? null,
      run,
      runUrl: `${repositoryUrl}/actions/runs/${run}/attempts/${claims.run_attempt}`,
    },
  };
}

function readGitLabJob(site: string, given: unknown): Job {
  const claims = parse(GitLabClaims, given);
  const { project_path: repository, ref_path: ref, sha, job_id: run } = claims;
  const repositoryUrl = `${site}/${repository}`;
  const withoutHost = claims.ci_config_ref_uri?.replace(/^[^/]*/, '') ?? '';
  const starts = [`/${repository}//`, `${new URL(repositoryUrl).pathname}//`];
  return {
    site,
    repositoryId: claims.project_id,
    namespaceId: claims.namespace_id,
    provenance: {
      provider: 'gitlab',
      repository,
      repositoryUrl,
      commit: sha,
      commitUrl: `${repositoryUrl}/-/commit/${sha}`,
      ref,
      workflow: workflowIn(withoutHost, starts, [ref, sha]),
      environment: claims.environment ?? null,
      run,
      runUrl: `${repositoryUrl}/-/jobs/${run}`,
    },
  };
}

/** Takes the job's own repository and ref off a claim. Splitting at `@` would not do, since files and refs may hold one. */
function workflowIn(claim: string, starts: string[], refs: string[]): string {
  const start = starts.find((each) => claim.startsWith(each));
  const ref = refs.find((each) => claim.endsWith(`@${each}`));
  if (start && ref) return claim.slice(start.length, -ref.length - 1);
  throw new ShedError('not-trusted', "The job's workflow is not a file of the repository and ref that it runs on.");
}

function parse<Claims>(schema: z.ZodType<Claims>, claims: unknown): Claims {
  const { data, error } = schema.safeParse(claims);
  if (!error) return data;
  const names = error.issues.map(({ path }) => String(path[0]));
  throw new ShedError('invalid-identity', `The identity token has no usable ${names.join(', ')}.`);
}
