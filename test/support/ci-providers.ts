import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import express, { type Response } from 'express';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

export type Provider = 'github' | 'gitlab';

/** A job is a push to `main` of `lab/tools`, unless these say otherwise. Every claim and variable follows from them. */
export interface Job {
  repository?: string;
  /** A file in `.github/workflows` (`publish.yml`), or a path in a GitLab project (`.gitlab-ci.yml`). */
  workflow?: string;
  /** GitHub's event, or GitLab's pipeline source. */
  trigger?: string;
  ref?: string;
  sha?: string;
  environment?: string;
  /** False for a job without `id-token: write` or `id_tokens`, and so for a fork's pull request on GitHub. */
  hasIdentity?: boolean;
  /** These replace claims of the identity token, under the provider's own names. */
  claims?: Record<string, unknown>;
}

export const COMMIT = '5f1e0c2ab97d4e38a6b0c1d2e3f405162738495a';
export const RUN = '7001';

const DEFAULT_WORKFLOWS = { github: 'publish.yml', gitlab: '.gitlab-ci.yml' };
const ISSUER_PATHS = { github: '/github/_services/token', gitlab: '/gitlab' };
const KEY_PATHS = { github: '/.well-known/jwks', gitlab: '/oauth/discovery/keys' };
// GitHub's tokens last five minutes, and GitLab's as long as the job may run.
const LIFE_SECONDS = { github: 300, gitlab: 3600 };

async function newKey() {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  const kid = randomUUID();
  return { kid, privateKey, jwk: { ...(await exportJWK(publicKey)), kid, alg: 'RS256', use: 'sig' } };
}

/** A GitHub Enterprise Server and a GitLab on loopback, answering as their documentation says. Every repository exists. */
export class CiProviders {
  /** The path of each request so far. */
  readonly requests: string[] = [];
  /** The APIs do not show these repositories. */
  readonly privateRepositories = new Set<string>();
  isDown = false;
  private server!: Server;
  private keys!: Record<Provider, Awaited<ReturnType<typeof newKey>>>;
  private readonly ids = new Map<string, number>();
  private lastId = 1000;
  private readonly runningJobs = new Map<string, Job>();

  async start() {
    this.keys = { github: await newKey(), gitlab: await newKey() };
    const app = express().use((request, response, next) => {
      this.requests.push(request.path);
      if (this.isDown) response.sendStatus(500);
      else next();
    });
    for (const provider of ['github', 'gitlab'] as const) {
      app.get(`${ISSUER_PATHS[provider]}/.well-known/openid-configuration`, (_, response) => {
        response.json({ issuer: this.issuer(provider), jwks_uri: this.issuer(provider) + KEY_PATHS[provider] });
      });
      app.get(ISSUER_PATHS[provider] + KEY_PATHS[provider], (_, response) => {
        response.json({ keys: [this.keys[provider].jwk] });
      });
    }
    app.get('/github/api/v3/repos/:owner/:name', ({ params: { owner, name } }, response) => {
      const path = `${owner}/${name}`;
      const { repositoryId, namespaceId } = this.idsOf(path);
      this.show(response, path, { id: Number(repositoryId), full_name: path, owner: { id: Number(namespaceId) } });
    });
    app.get('/gitlab/api/v4/projects/:path', ({ params: { path } }, response) => {
      const { repositoryId, namespaceId } = this.idsOf(path);
      const namespace = { id: Number(namespaceId) };
      this.show(response, path, { id: Number(repositoryId), path_with_namespace: path, namespace });
    });
    app.get('/github/runner/idtoken', async (request, response) => {
      const job = this.runningJobs.get(String(request.get('Authorization')?.replace(/^bearer /i, '')));
      if (!job || !request.query['api-version']) return void response.sendStatus(401);
      const audience = (request.query.audience as string | undefined) ?? `${this.site('github')}/lab`;
      response.json({ value: await this.identity('github', audience, job) });
    });
    await once((this.server = app.listen(0, '127.0.0.1')), 'listening');
    return this;
  }

  async stop() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }

  /** A shed with these settings knows the two stand-ins, and neither github.com nor gitlab.com. */
  get settings() {
    return { SHED_TRUSTED_ISSUERS: `github=${this.issuer('github')},gitlab=${this.issuer('gitlab')}` };
  }

  site(provider: Provider) {
    return `${this.origin}/${provider}`;
  }

  issuer(provider: Provider) {
    return this.origin + ISSUER_PATHS[provider];
  }

  idsOf(repository: string) {
    const [repositoryId, namespaceId] = [repository, repository.replace(/\/[^/]*$/, '')].map((name) => {
      const key = name.toLowerCase();
      if (!this.ids.has(key)) this.ids.set(key, ++this.lastId);
      return String(this.ids.get(key));
    });
    return { repositoryId, namespaceId };
  }

  /** Deletes a repository or a namespace. Whoever takes its name next gets a new id. */
  giveUp(name: string) {
    this.ids.delete(name.toLowerCase());
  }

  async rotateKey(provider: Provider) {
    this.keys[provider] = await newKey();
  }

  /** The signed identity token of a job. */
  identity(provider: Provider, audience: string, job: Job = {}) {
    const { kid, privateKey } = this.keys[provider];
    const header = { alg: 'RS256', typ: 'JWT', kid };
    return new SignJWT(this.claims(provider, audience, job)).setProtectedHeader(header).sign(privateKey);
  }

  claims(provider: Provider, audience: string, job: Job = {}) {
    const { repository, namespace, workflow, trigger, ref, refName, refType, sha, environment } = whole(provider, job);
    const { repositoryId, namespaceId } = this.idsOf(repository);
    const now = Math.floor(Date.now() / 1000);
    const times = { iat: now, nbf: now - 5, exp: now + LIFE_SECONDS[provider] };
    const workflowRef = `${repository}/.github/workflows/${workflow}@${ref}`;
    const own = {
      github: {
        sub: `repo:${repository}:${environment ? `environment:${environment}` : `ref:${ref}`}`,
        repository,
        repository_id: repositoryId,
        repository_owner: namespace,
        repository_owner_id: namespaceId,
        workflow_ref: workflowRef,
        job_workflow_ref: workflowRef,
        event_name: trigger,
        ref,
        run_id: RUN,
        run_attempt: '1',
      },
      gitlab: {
        sub: `project_path:${repository}:ref_type:${refType}:ref:${refName}`,
        project_path: repository,
        project_id: repositoryId,
        namespace_path: namespace,
        namespace_id: namespaceId,
        ci_config_ref_uri: `${new URL(this.origin).host}/${repository}//${workflow}@${ref}`,
        pipeline_source: trigger,
        ref: refName,
        ref_path: ref,
        pipeline_id: '310',
        job_id: RUN,
      },
    }[provider];
    const common = {
      iss: this.issuer(provider),
      aud: audience,
      jti: randomUUID(),
      sha,
      ref_type: refType,
      environment,
    };
    return { ...common, ...times, ...own, ...job.claims };
  }

  /** The whole environment of a job that publishes to the shed with that public URL. It holds no SHED_TOKEN. */
  async environment(provider: Provider, shedUrl: string, job: Job = {}): Promise<Record<string, string>> {
    const { repository, workflow, trigger, ref, refName, refType, sha, hasIdentity } = whole(provider, job);
    const common = { CI: 'true', SHED_URL: shedUrl };
    if (provider === 'gitlab') {
      return {
        ...common,
        GITLAB_CI: 'true',
        CI_SERVER_URL: this.site(provider),
        CI_PROJECT_PATH: repository,
        CI_CONFIG_PATH: workflow,
        CI_PIPELINE_SOURCE: trigger,
        CI_DEFAULT_BRANCH: 'main',
        CI_COMMIT_SHA: sha,
        CI_COMMIT_REF_NAME: refName,
        CI_JOB_ID: RUN,
        ...(trigger !== 'merge_request_event' && { [`CI_COMMIT_${refType.toUpperCase()}`]: refName }),
        ...(hasIdentity && { SHED_ID_TOKEN: await this.identity(provider, shedUrl, job) }),
      };
    }
    const requestToken = randomUUID();
    this.runningJobs.set(requestToken, job);
    return {
      ...common,
      GITHUB_ACTIONS: 'true',
      GITHUB_SERVER_URL: this.site(provider),
      GITHUB_REPOSITORY: repository,
      GITHUB_WORKFLOW_REF: `${repository}/.github/workflows/${workflow}@${ref}`,
      GITHUB_EVENT_NAME: trigger,
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
      GITHUB_REF_NAME: refName,
      GITHUB_RUN_ID: RUN,
      ...(hasIdentity && {
        ACTIONS_ID_TOKEN_REQUEST_URL: `${this.site(provider)}/runner/idtoken?api-version=2.0`,
        ACTIONS_ID_TOKEN_REQUEST_TOKEN: requestToken,
      }),
    };
  }

  private get origin() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  private show(response: Response, repository: string, body: object) {
    if (this.privateRepositories.has(repository)) response.status(404).json({ message: 'Not Found' });
    else response.json(body);
  }
}

function whole(provider: Provider, job: Job) {
  const { repository = 'lab/tools', workflow = DEFAULT_WORKFLOWS[provider], ref = 'refs/heads/main' } = job;
  const { trigger = 'push', sha = COMMIT, environment, hasIdentity = true } = job;
  const [namespace, refName] = [repository.replace(/\/[^/]*$/, ''), ref.replace(/^refs\/\w+\//, '')];
  const refType = ref.startsWith('refs/tags/') ? 'tag' : 'branch';
  return { repository, namespace, workflow, trigger, ref, refName, refType, sha, environment, hasIdentity };
}

/** Call this before `useShed(() => providers.settings)`. */
export function useCiProviders() {
  const providers = new CiProviders();
  beforeAll(() => providers.start());
  afterAll(() => providers.stop());
  return providers;
}
