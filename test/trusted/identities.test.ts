// Which identity tokens the shed trades for a token.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { Settings } from '../../src/platform/config/settings.js';
import type { Job, Provider } from '../support/ci-providers.js';
import type { Client } from '../support/client.js';
import { ServerProcess } from '../support/server-process.js';
import { answer, useTrustingShed } from './support.js';

const { ci, shed, send, trade, trust } = useTrustingShed();
const now = () => Math.floor(Date.now() / 1000);
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
});

describe.each<Provider>(['github', 'gitlab'])('%s', (provider) => {
  const repository = provider === 'github' ? 'lab/tools' : 'lab/imaging/tools';
  const trusted = { repository, environment: 'shed' };
  const attempt = (job: Job) => answer(trade({ ...trusted, ...job }, provider));
  beforeAll(() => trust(ada, 'ada', repository, { provider, environment: 'shed', ref: 'refs/heads/main' }));

  test('the trusted job gets a token of 15 minutes, whatever the case of its repository', async () => {
    const { body } = await trade({ ...trusted, repository: repository.toUpperCase() }, provider);
    expect(body.owners).toEqual(['ada']);
    expect(Math.round((Date.parse(body.expiresAt) - Date.now()) / 300_000)).toBe(3);
  });

  test.each<[string, Job, RegExp]>([
    ['another repository', { repository: 'lab/other' }, /^not-trusted: No owner trusts a workflow of .*lab\/other/],
    ['another workflow', { workflow: 'test.yml' }, /^not-trusted: .*workflow \S*test.yml, but the trust is for/],
    ['another environment', { environment: 'test' }, /^not-trusted: .*environment test, but the trust is for shed/],
    ['no environment', { environment: undefined }, /^not-trusted: The job has no environment/],
    ['another branch', { ref: 'refs/heads/main2' }, /^not-trusted: The job runs on refs\/heads\/main2/],
    ["a tag of the branch's name", { ref: 'refs/tags/main' }, /^not-trusted: The job runs on refs\/tags\/main/],
    ['a wrong audience', { claims: { aud: 'https://shed.example' } }, /^invalid-identity: .*is for https:\/\/shed.ex/],
    ['no audience', { claims: { aud: [] } }, /^invalid-identity: .*must be for this shed's public URL/],
    ['an expired token', { claims: { exp: now() - 120 } }, /^invalid-identity: .*has expired/],
    ['a token from the future', { claims: { nbf: now() + 3600 } }, /^invalid-identity: .*not valid yet/],
    ['a token without an end', { claims: { exp: undefined } }, /^invalid-identity: .*no usable exp/],
    ['a token without an id', { claims: { jti: undefined } }, /^invalid-identity: .*no usable jti/],
    ['a token without a commit', { claims: { sha: undefined } }, /^invalid-identity: .*no usable sha/],
  ])('%s is refused', async (_, job, refusal) => {
    expect(await attempt(job)).toMatch(refusal);
  });

  test('the audience may end in a slash, and may not be shared', async () => {
    expect(await attempt({ claims: { aud: [`${shed.url}/`] } })).toBe(201);
    expect(await attempt({ claims: { aud: [shed.url, 'https://vault.example'] } })).toMatch(/^invalid-identity/);
  });

  test('an identity token is traded once, and a refusal does not use it up', async () => {
    const identity = await ci.identity(provider, shed.url, trusted);
    expect(await answer(send(identity, 'admin'))).toMatch(/^not-trusted: admin trusts no workflow/);
    expect(await answer(send(identity))).toBe(201);
    expect(await answer(send(identity))).toMatch(/^identity-used/);
  });

  test('a name that is reused under a new id is refused, also before the first use', async () => {
    const name = `old-${provider}/tools`;
    const { id, repositoryId } = await trust(ada, 'ada', name, { provider });
    ci.giveUp(name);
    expect(await attempt({ repository: name })).toMatch(
      `but the trust is for the repository with the id ${repositoryId}`,
    );

    const again = () => ada.post('/owners/ada/trusts', { provider, repository: name, workflow: 'other.yml' });
    expect(await answer(again())).toMatch(`repository-changed: Trust ${id} knows`);
    await ada.delete(`/owners/ada/trusts/${id}`).expect(204);
    await again().expect(201);
    expect(await attempt({ repository: name, workflow: 'other.yml' })).toBe(201);

    ci.giveUp(`old-${provider}`);
    expect(await attempt({ repository: name, workflow: 'other.yml' })).toMatch(/^not-trusted: The namespace of/);
  });

  test('a renamed repository is told under which name it is trusted', async () => {
    const { repositoryId, namespaceId } = ci.idsOf(repository);
    const claims = { repository_id: repositoryId, project_id: repositoryId, namespace_id: namespaceId };
    expect(await attempt({ repository: 'lab/new', claims })).toMatch(
      `is named lab/new, but is trusted as ${repository}`,
    );
  });

  const TRIGGERS = {
    github: {
      safe: 'push create release workflow_dispatch repository_dispatch schedule',
      unsafe: 'pull_request_target workflow_run pull_request pull_request_review issue_comment merge_group new_one',
    },
    gitlab: {
      safe: 'push web api trigger schedule',
      unsafe: 'merge_request_event external_pull_request_event parent_pipeline pipeline new_one',
    },
  }[provider];

  test("only triggers that run the repository's own code may publish", async () => {
    for (const trigger of TRIGGERS.safe.split(' ')) expect(await attempt({ trigger })).toBe(201);
    for (const trigger of TRIGGERS.unsafe.split(' ')) {
      expect(await attempt({ trigger })).toMatch(`unsafe-trigger: The job was started by "${trigger}"`);
    }
    for (const ref of ['refs/pull/7/merge', 'refs/merge-requests/7/head', 'refs/heads/gh-readonly-queue/main/pr-7']) {
      expect(await attempt({ ref })).toMatch(`unsafe-trigger: The job runs on ${ref}`);
    }
  });

  test('only GitHub ignores case in an environment', async () => {
    expect((await attempt({ environment: 'Shed' })) === 201).toBe(provider === 'github');
  });
});

test('the workflow that counts is the triggered one, in the repository itself', async () => {
  await trust(ada, 'ada', 'lab/calls');
  await trust(ada, 'ada', 'lab/calls', { provider: 'gitlab' });
  const attempt = (job: Job, provider?: Provider) => answer(trade({ repository: 'lab/calls', ...job }, provider));
  const refOf = (repository: string) => `${repository}/.github/workflows/publish.yml@refs/heads/main`;

  expect(await attempt({ claims: { job_workflow_ref: refOf('lab/shared') } })).toBe(201);
  expect(await attempt({ workflow: 'test.yml', claims: { job_workflow_ref: refOf('lab/calls') } })).toMatch('test.yml');
  expect(await attempt({ workflow: 'publish.yml@x.yml' })).toMatch(
    'of the workflow .github/workflows/publish.yml@x.yml',
  );
  expect(await attempt({ ref: 'refs/tags/tool@1.0' })).toBe(201);

  const elsewhere = /^not-trusted: The job's workflow is not a file of the repository/;
  expect(await attempt({ claims: { workflow_ref: refOf('lab/shared') } })).toMatch(elsewhere);
  for (const uri of [null, 'gitlab.example/other/lab/calls//.gitlab-ci.yml@refs/heads/main']) {
    expect(await attempt({ claims: { ci_config_ref_uri: uri } }, 'gitlab')).toMatch(elsewhere);
  }
});

test('a trust of one provider does not hold for the other, and a * covers the tags that start so', async () => {
  await trust(ada, 'ada', 'lab/tagged', { ref: 'refs/tags/v*' });
  const job = { repository: 'lab/tagged', ref: 'refs/tags/v1.0' };
  expect(await answer(trade(job))).toBe(201);
  expect(await answer(trade({ ...job, ref: 'refs/heads/v1.0' }))).toMatch(/^not-trusted/);
  expect(await answer(trade({ ...job, workflow: '.github/workflows/publish.yml' }, 'gitlab'))).toMatch('No owner');
});

test('of two instances that get one identity token at once, one trades it', async () => {
  await trust(ada, 'ada', 'lab/raced');
  const env = { ...ci.settings, DATABASE_URL: shed.db.url, SHED_DATA_DIR: shed.dataDir, SHED_URL: shed.url };
  const second = new ServerProcess(env);
  try {
    const instances = [shed.anonymous, await second.ready()];
    const identityToken = await ci.identity('github', shed.url, { repository: 'lab/raced' });
    const trades = Array.from({ length: 10 }, (_, n) => instances[n % 2].post('/job-tokens', { identityToken }));
    const replies = await Promise.all(trades);
    expect(replies.map(({ body }) => body.code ?? 'traded').sort()).toEqual([
      ...Array(9).fill('identity-used'),
      'traded',
    ]);
  } finally {
    await second.stop();
  }
});

describe('keys', () => {
  const job = { repository: 'lab/keys' };
  const keyFetches = () => ci.requests.filter((path) => path.endsWith('/openid-configuration')).length;
  const signedByStranger = async (claims = ci.claims('github', shed.url, job), kid = 'unknown') =>
    new SignJWT(claims).setProtectedHeader({ alg: 'RS256', kid }).sign((await generateKeyPair('RS256')).privateKey);
  const restart = async () => {
    await shed.restart(ci.settings);
    ci.requests.length = 0;
  };
  beforeAll(() => trust(ada, 'ada', job.repository));

  test("a token is refused unless a key of its issuer has signed it, and a stranger's issuer is never asked", async () => {
    await restart();
    const claims = ci.claims('github', shed.url, job);
    const [header, , signature] = (await ci.identity('github', shed.url, job)).split('.');
    const otherClaims = new UnsecuredJWT(claims).encode().split('.')[1];
    for (const token of [
      new UnsecuredJWT(claims).encode(),
      await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.alloc(32)),
      await signedByStranger(),
      [header, otherClaims, signature].join('.'),
      await ci.identity('gitlab', shed.url, { claims }),
    ]) {
      expect(await answer(send(token))).toBe(
        'invalid-identity: The identity token is not signed by a key of its issuer.',
      );
    }

    ci.requests.length = 0;
    const fromElsewhere = await signedByStranger({ ...claims, iss: `${ci.site('github')}/elsewhere` });
    expect(await answer(send(fromElsewhere))).toMatch('which SHED_TRUSTED_ISSUERS does not name');
    for (const text of ['', 'a.b.c', 'shed_123']) expect(await answer(send(text))).toMatch('is not a JWT');
    expect(ci.requests).toEqual([]);
  });

  test('keys are fetched once, and again when the issuer has a new one', async () => {
    await restart();
    const answers = await Promise.all([1, 2, 3].map(() => answer(trade(job))));
    expect([answers, keyFetches()]).toEqual([[201, 201, 201], 1]);

    const old = await ci.identity('github', shed.url, job);
    await ci.rotateKey('github');
    expect([await answer(trade(job)), keyFetches()]).toEqual([201, 2]);
    expect(await answer(send(old))).toMatch('not signed by a key');
  });

  test.each([false, true])('unknown keys cause five fetches at most, and stop no job (outage: %s)', async (isDown) => {
    await restart();
    expect(await answer(trade(job))).toBe(201);
    ci.isDown = isDown;
    const token = await signedByStranger();
    const codes = [];
    for (let sent = 0; sent < 20; sent++) codes.push((await send(token)).body.code);
    const whileRefusing = await answer(trade(job));
    ci.isDown = false;
    expect([...new Set(codes)]).toEqual([isDown ? 'fetch-failed' : 'invalid-identity', 'rate-limited']);
    expect([keyFetches(), whileRefusing]).toEqual([5, 201]);
  });
});

describe('SHED_TRUSTED_ISSUERS', () => {
  const issuersOf = (value: string) =>
    new Settings({ SHED_TRUSTED_ISSUERS: value }).env.SHED_TRUSTED_ISSUERS.map(({ url, site, api }) => [
      url,
      site,
      api,
    ]);

  test('names the public issuers by default, and gives each its site and its API', () => {
    expect(issuersOf('')).toEqual([
      ['https://token.actions.githubusercontent.com', 'https://github.com', 'https://api.github.com'],
      ['https://gitlab.com', 'https://gitlab.com', 'https://gitlab.com/api/v4'],
    ]);
    expect(issuersOf('None')).toEqual([]);
    expect(
      issuersOf(`GitHub=https://git.example.org/_services/token/, github=https://token.actions.lab.ghe.com
        github=https://token.actions.githubusercontent.com/lab`),
    ).toEqual([
      ['https://git.example.org/_services/token', 'https://git.example.org', 'https://git.example.org/api/v3'],
      ['https://token.actions.lab.ghe.com', 'https://lab.ghe.com', 'https://api.lab.ghe.com'],
      ['https://token.actions.githubusercontent.com/lab', 'https://github.com', 'https://api.github.com'],
    ]);
  });

  test.each(['jenkins', 'gitlab=', 'gitlab=http://git.example.org', 'github=https://git.example.org', 'none,github'])(
    'cannot be %s',
    (value) => expect(() => issuersOf(value)).toThrow(/^SHED_TRUSTED_ISSUERS must/),
  );
});
