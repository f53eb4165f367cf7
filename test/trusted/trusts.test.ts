// What a trust is, and what its job may do.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { upload as planemoUpload } from '../protocols/toolshed.js';
import { COMMIT, RUN } from '../support/ci-providers.js';
import { type Client, codes, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { tarball, tool } from '../support/packages.js';
import { answer, useTrustingShed } from './support.js';

const host = useHost();
const { ci, shed, trade, trust, jobOf } = useTrustingShed(() => host.allowed);
let ada: Client, bob: Client;

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
});

/** Makes a group of ada's that trusts the repository NAME/tools, and returns that repository's job. */
async function groupWithJob(name: string, fields = {}) {
  await ada.post('/groups', { name }).expect(201);
  const { id } = await trust(ada, name, `${name}/tools`, fields);
  return { job: await jobOf(`${name}/tools`), trustPath: `/owners/${name}/trusts/${id}` };
}

const creation = (client: Client, owner: string, name: string, type = 'tool') =>
  answer(client.post('/installables', { owner, name, type, synopsis: name, homepage: 'https://example.org' }));

describe('adding a trust', () => {
  const add = (fields: object) => ada.post('/owners/ada/trusts', { provider: 'github', workflow: 'a.yml', ...fields });

  test('looks the ids up, and gives one trust for every spelling', async () => {
    const { body } = await add({ repository: 'ada/tools', installables: ['Sort', 'ada/cut'] }).expect(201);
    expect(body).toMatchObject({
      ...ci.idsOf('ada/tools'),
      site: ci.site('github'),
      workflow: '.github/workflows/a.yml',
      installables: ['ada/cut', 'ada/sort'],
      addedBy: 'ada',
    });
    for (const [repository, workflow] of [
      [' Ada/Tools ', '.github/workflows/a.yml'],
      [`${ci.site('github')}/ada/tools.git`, '.github\\workflows\\a.yml'],
      [`${ci.site('github')}/ada/tools/`, './.github/workflows/a.yml'],
    ]) {
      expect((await add({ repository, workflow, installables: ['cut', 'sort'] }).expect(200)).body).toEqual(body);
    }
  });

  test('takes the ids of a private repository, and never goes without', async () => {
    const repository = 'ada/private';
    ci.privateRepositories.add(repository);
    expect(await answer(add({ repository }))).toMatch(
      /^unknown-repository: .* shows no public repository ada\/private/,
    );
    expect(await answer(add({ repository, repositoryId: '7' }))).toMatch(/^invalid-request: .*Give both/);
    await add({ repository, ...ci.idsOf(repository) }).expect(201);
    expect(await answer(trade({ repository, workflow: 'a.yml' }))).toBe(201);
  });

  test.each<[object, RegExp]>([
    [{ repository: 'tools' }, /^invalid-request: "tools" is not a repository/],
    [{ repository: 'ada/..' }, /^invalid-request: .* is not a repository/],
    [{ repository: 'ada/tools/tree/main' }, /^invalid-request: .* is not a repository/],
    [{ repository: 'https://git.example/ada/tools' }, /^unknown-issuer: This shed accepts github jobs only from http/],
    [{ workflow: 'Publish tools' }, /^invalid-request: Name the workflow's file/],
    [{ workflow: undefined }, /^invalid-request: Name the workflow's file/],
    [{ ref: 'main' }, /^invalid-request: ref: must name a branch or tag.*refs\/heads/],
    [{ installables: [] }, /^invalid-request: installables/],
  ])('refuses %j without asking the provider', async (fields, expected) => {
    const asked = ci.requests.length;
    expect(await answer(add({ repository: 'ada/tools', ...fields }))).toMatch(expected);
    expect(ci.requests).toHaveLength(asked);
  });

  test('stops at 200, for an owner and for a user with several groups', async () => {
    const busy = await shed.user('busy');
    await busy.post('/groups', { name: 'more' }).expect(201);
    await trust(busy, 'busy', 'busy/tools');
    const columns = 'owner, provider, site, repository, repository_id, namespace_id, workflow, added_by';
    await shed.sql(
      `INSERT INTO trusts (${columns}) SELECT ${columns} FROM trusts, generate_series(2, 200) WHERE owner = 'busy'`,
    );
    const another = (owner: string) =>
      answer(busy.post(`/owners/${owner}/trusts`, { provider: 'gitlab', repository: 'a/b' }));
    expect(await another('busy')).toBe('too-many: busy has 200 trusts.');
    expect(await another('more')).toBe('too-many: busy has added 200 trusts.');
  });

  test('ten times at once gives one', async () => {
    const replies = await Promise.all(Array.from({ length: 10 }, () => add({ repository: 'ada/raced' })));
    expect(replies.map(({ status }) => status).sort()).toEqual([...Array(9).fill(200), 201]);
  });
});

describe('a job', () => {
  test('creates and publishes for the owner, and the revision records its run for good', async () => {
    const { job } = await groupWithJob('lab');
    const path = await job.create('lab/sort');
    await job.publish(path, tool('sort', '1.0'));
    const repositoryUrl = `${ci.site('github')}/lab/tools`;
    const runUrl = `${repositoryUrl}/actions/runs/${RUN}/attempts/1`;
    const { uploader, provenance } = await shed.anonymous.read(`${path}/revisions/1.0`);
    expect({ uploader, ...provenance }).toEqual({
      uploader: 'lab',
      provider: 'github',
      repository: 'lab/tools',
      repositoryUrl,
      commit: COMMIT,
      commitUrl: `${repositoryUrl}/commit/${COMMIT}`,
      ref: 'refs/heads/main',
      workflow: '.github/workflows/publish.yml',
      environment: null,
      run: RUN,
      runUrl,
      trustedBy: 'lab',
    });

    const { component } = JSON.parse(String(await shed.anonymous.bytes(`${path}/revisions/1.0/sbom`))).metadata;
    expect(component.externalReferences).toEqual(
      expect.arrayContaining([
        { type: 'vcs', url: repositoryUrl },
        { type: 'build-system', url: runUrl },
      ]),
    );
    expect(Object.fromEntries(component.properties.map(({ name, value }) => [name, value]))).toMatchObject({
      'galaxy-shed:commit': COMMIT,
      'galaxy-shed:workflow': '.github/workflows/publish.yml',
    });

    const byJob = { actor: 'lab', actorKind: 'service', details: { run: runUrl, allowedBy: 'ada' } };
    expect((await ada.read(`${path}/audit`)).items[0]).toMatchObject({ ...byJob, action: 'revision.publish' });
    expect((await ada.read('/groups/lab/audit')).items[0]).toMatchObject({ ...byJob, action: 'trust.issue-token' });
    expect((await ada.read('/owners/lab/trusts')).items[0].lastUsedAt).not.toBeNull();

    const rerun = await jobOf('lab/tools', { sha: 'a'.repeat(40) });
    expect((await rerun.upload(path, tool('sort', '1.0')).expect(200)).body.provenance).toEqual(provenance);
    expect((await ada.publish(path, tool('sort', '2.0'))).provenance).toBeNull();
    await expect(shed.sql('UPDATE revisions SET provenance = NULL')).rejects.toThrow('public for good');
  });

  test("publishes through the Tool Shed's API as its owner", async () => {
    const { job } = await groupWithJob('planemo');
    expect((await job.request('get', '/api/users').expect(200)).body[0].username).toBe('planemo');
    const { body } = await job.request('post', '/api/repositories').send({ name: 'cut', synopsis: 'Cuts' }).expect(200);
    await planemoUpload(job, body.id, tool('cut', '1')).expect(200);
    expect((await ada.read('/installables/planemo/cut/revisions/1')).provenance.commit).toBe(COMMIT);
  });

  test('can only publish, only what it is trusted with, and learns nothing of a user', async () => {
    await trust(bob, 'bob', 'bob/tools', { installables: ['sort'] });
    const job = await jobOf('bob/tools');
    const [path, other] = [await job.create('bob/sort'), await bob.create('cut')];
    await job.publish(path, tool('sort', '1'));
    await bob.publish(other, tool('cut', '1'), { version: 'secret', public: false });

    expect(await answer(job.upload(other, tool('cut', '2')))).toMatch('bob does not trust this job to publish bob/cut');
    expect(await creation(job, 'bob', 'paste')).toMatch(/^not-trusted/);
    expect(await creation(job, 'ada', 'sort')).toMatch(/^not-trusted: ada does not trust/);
    await job.get(`${other}/revisions/secret`).expect(404);
    for (const request of [
      () => job.put(`${path}/revisions/1/yank`, { reason: 'No' }),
      () => job.put(`${path}/grants/ada`, { role: 'admin' }),
      () => job.post('/tokens', { name: 'longer' }),
      () => job.post('/groups', { name: 'new' }),
      () => job.post('/owners/bob/trusts', { provider: 'gitlab', repository: 'bob/tools' }),
      () => job.patch('/owners/bob/trust-settings', { trustedOnly: false }),
      () => job.put('/users/bob/email', { email: 'job@example.org' }),
      () => job.get('/users/bob/audit'),
    ]) {
      await request().expect(403);
    }
    expect(await job.read('/me')).toMatchObject({ name: 'bob', email: null, token: { installables: ['bob/sort'] } });
  });

  test('of a site admin is none', async () => {
    await trust(shed.admin, 'admin', 'admin/tools');
    expect(await creation(await jobOf('admin/tools'), 'ada', 'anything')).toMatch(/^not-trusted/);
  });

  test('acts for each owner that trusts it, and no owner widens the trust of another', async () => {
    await groupWithJob('first', { installables: ['sort'] });
    await trust(bob, 'bob', 'first/tools');
    await trust(bob, 'bob', 'first/tools', { installables: ['first/cut'] });
    const job = await jobOf('first/tools');
    for (const owner of ['first', 'bob']) {
      const path = await job.create(`${owner}/${owner === 'bob' ? 'paste' : 'sort'}`);
      expect(await job.publish(path, tool('any', '1'))).toMatchObject({
        uploader: owner,
        provenance: { trustedBy: owner },
      });
      await planemoUpload(job, (await job.read(path)).id, tool('any', '2')).expect(200);
    }
    expect(await creation(job, 'first', 'cut')).toMatch(/^not-trusted: first does not/);
    expect((await job.read('/me')).name).toBe('first');
    expect((await trade({ repository: 'first/tools' }, 'github', 'bob')).body.owners).toEqual(['bob']);
  });

  test('loses what its owner hands over', async () => {
    const { job } = await groupWithJob('giver');
    const path = await job.create('giver/sort');
    await ada.put(`${path}/controller`, { controller: 'bob' }).expect(200);
    expect(await answer(job.upload(path, tool('sort', '1')))).toMatch(/^not-trusted: bob does not trust/);
  });

  test('uses the quota of whoever added the trust, in a group that has lost its sponsor', async () => {
    const cyd = await shed.user('cyd');
    await ada.post('/groups', { name: 'unpaid' }).expect(201);
    await ada.put('/groups/unpaid/members/cyd', { role: 'admin' }).expect(200);
    await ada.delete('/groups/unpaid/members/ada').expect(204);
    await shed.admin.patch('/users/cyd/quota', { installables: 1 }).expect(200);
    await trust(cyd, 'unpaid', 'unpaid/tools');
    const job = await jobOf('unpaid/tools');
    await job.create('unpaid/one');
    expect(await creation(job, 'unpaid', 'two')).toMatch(/^quota-exceeded/);
  });

  test('publishes under review as anyone does', async () => {
    await shed.restart({ ...ci.settings, ...host.allowed, SHED_REQUIRE_REVIEW: 'true', SHED_REQUIRE_LOGIN: 'true' });
    const { job } = await groupWithJob('reviewed');
    await ada.patch('/owners/reviewed/trust-settings', { trustedOnly: true }).expect(200);
    const path = await job.create('reviewed/sort');
    expect(codes(await job.publish(path, tool('sort', '1')))).toContain('awaits-review');
    await shed.admin.post('/reviews/reviewed/sort/approve').expect(200);
    await shed.restart({ ...ci.settings, ...host.allowed });
    expect((await shed.anonymous.read(`${path}/revisions/1`)).provenance.commit).toBe(COMMIT);
  });
});

describe("a job's token ends", () => {
  const renew = (renewalToken: string) => answer(shed.anonymous.post('/job-tokens/renewals', { renewalToken }));
  const tokensOf = async (name: string) => (await trade({ repository: `${name}/tools` })).body;

  test('with its trust, and does not come back with it', async () => {
    const { job, trustPath } = await groupWithJob('removed');
    const { renewalToken } = await tokensOf('removed');
    await bob.delete(trustPath.replace('removed', 'bob')).expect(404);
    await ada.delete(trustPath).expect(204);
    await trust(ada, 'removed', 'removed/tools');
    expect(await answer(job.get('/me'))).toMatch(/^job-token-ended: The trust .* was removed/);
    expect(await renew(renewalToken)).toMatch('was removed');
  });

  test('when its owner is disabled, though a site admin added the trust', async () => {
    await shed.user('gone');
    await trust(shed.admin, 'gone', 'gone/tools');
    const job = await jobOf('gone/tools');
    await shed.admin.patch('/users/gone', { disabled: true }).expect(200);
    expect(await answer(job.get('/me'))).toMatch('its owner is disabled');
  });

  test('when it is revoked', async () => {
    await groupWithJob('revoked');
    const { token, renewalToken } = await tokensOf('revoked');
    await shed.as(token).delete('/tokens/current').expect(204);
    expect(await answer(shed.as(token).get('/me'))).toMatch('was revoked');
    expect(await renew(renewalToken)).toMatch('was revoked');
  });

  test('after its minutes, and only the second secret renews it, while the identity lasts', async () => {
    await groupWithJob('slow');
    const { token, renewalToken } = await tokensOf('slow');
    await shed.sql("UPDATE job_tokens SET expires_at = now() - interval '1 second'");
    expect(await answer(shed.as(token).get('/me'))).toMatch(/^job-token-ended: The job's token expired at/);
    expect(await renew(token)).toMatch('not issued by this shed');
    expect([await renew(renewalToken), await answer(shed.as(token).get('/me'))]).toEqual([200, 200]);

    await shed.sql("UPDATE job_tokens SET identity_expires_at = now() - interval '2 days'");
    expect(await renew(renewalToken)).toMatch("the job's identity expired");
    await tokensOf('slow');
    expect(await shed.sql('SELECT count(*)::int FROM job_tokens')).toEqual([{ count: 1 }]);
  });

  test.each<[string, (name: string) => PromiseLike<unknown>]>([
    ['leaves', (name) => ada.delete(`/groups/${name}/members/${name}.admin`).expect(204)],
    ['steps-down', (name) => ada.put(`/groups/${name}/members/${name}.admin`, { role: 'member' }).expect(200)],
    ['is-disabled', (name) => shed.admin.patch(`/users/${name}.admin`, { disabled: true }).expect(200)],
  ])('when whoever added the trust %s, and another admin can take the trust over', async (name, depart) => {
    const adder = await shed.user(`${name}.admin`);
    await ada.post('/groups', { name }).expect(201);
    await ada.put(`/groups/${name}/members/${adder.name}`, { role: 'admin' }).expect(200);
    await trust(adder, name, `${name}/tools`);
    const job = await jobOf(`${name}/tools`);
    await depart(name);

    const why = `suspended while ${adder.name}, who added it`;
    expect(await answer(job.get('/me'))).toMatch(why);
    expect(await answer(trade({ repository: `${name}/tools` }))).toMatch(why);
    expect((await ada.read(`/owners/${name}/trusts`)).items).toMatchObject([{ suspended: true }]);
    await trust(ada, name, `${name}/tools`);
    expect((await ada.read(`/owners/${name}/trusts`)).items).toMatchObject([{ suspended: false, addedBy: 'ada' }]);
    await (await jobOf(`${name}/tools`)).create(`${name}/sort`);
    await job.get('/me').expect(401);
  });
});

describe('an owner that allows no other way in', () => {
  const [PATH, SUITE] = ['/installables/strict/sort', '/installables/strict/suite_all'];
  const REFUSED = 'trusted-only: strict lets only the CI workflows that it trusts publish.';
  const members = [{ owner: 'strict', name: 'sort' }];
  let job: Client;

  beforeAll(async () => {
    ({ job } = await groupWithJob('strict'));
    await ada.publish(await ada.create('strict/sort'), tool('sort', '1'));
    for (const version of ['2', '3', '4']) await ada.publish(PATH, tool('sort', version), { public: false });
    await ada.create('strict/suite_all');
    await ada.put(`${PATH}/grants/bob`, { role: 'maintainer' }).expect(200);
    await ada.patch('/owners/strict/trust-settings', { trustedOnly: true }).expect(200);
  });

  test('refuses sessions, tokens, site admins, Planemo and the suite builder, and leaves nothing behind', async () => {
    const token = await ada.withToken({ group: 'strict' });
    for (const client of [ada, token, shed.admin]) {
      expect(await answer(client.upload(PATH, tool('sort', '9')))).toBe(REFUSED);
      expect(await answer(client.upload(PATH, tool('sort', '9'), { public: false }))).toBe(REFUSED);
      expect(await answer(client.post(`${SUITE}/suite-revisions`, { members }))).toBe(REFUSED);
      expect(await creation(client, 'strict', 'new')).toBe(REFUSED);
    }
    const { body } = await planemoUpload(token, (await ada.read(PATH)).id, tool('sort', '9')).expect(403);
    expect(body.err_msg).toMatch('lets only the CI workflows');
    expect((await ada.read(`${PATH}/revisions`)).total).toBe(4);
    await ada.get('/installables/strict/new').expect(404);
  });

  test('refuses a source', async () => {
    const repository = host.repository('sort');
    repository.commit({ ...tool('sort', '9'), '.shed.yml': 'name: sort\n' }, 'v9');
    const source = await TestSource.add(ada, repository.line('@main:'), { owner: 'strict' });
    expect(source.lines).toEqual(['refused strict/sort@v9 trusted-only']);
  });

  test("refuses a source's new overrides for a revision from before", async () => {
    await ada.post('/groups', { name: 'later' }).expect(201);
    const repository = host.repository('older');
    repository.commit(tool('older', '1'), 'v1');
    const source = await TestSource.add(ada, repository.line('@main:'), { owner: 'later' });
    await ada.patch('/owners/later/trust-settings', { trustedOnly: true }).expect(200);
    await source.change({ environment: { python_requirements: ['other'] } });
    expect(source.lines).toEqual(['refused later/older@v1 trusted-only']);
  });

  test("warns in a member's dry run of a new package, and not in a pull request's", async () => {
    const command = ['publish', writeFiles(tool('new', '1')), '--owner=strict', '--name=new', '--dry-run'];
    expect(codes((await new Cli(ada).json(command))[0])).toEqual(['trusted-only']);
    expect(codes((await new Cli(shed.anonymous).json(command))[0])).toEqual([]);
  });

  test('refuses the job that a maintainer trusts, which may publish for them elsewhere', async () => {
    await trust(bob, 'bob', 'bob/side');
    const side = await jobOf('bob/side');
    expect(await answer(side.upload(PATH, tool('sort', '9')))).toBe(REFUSED);
    const open = await ada.create('shared');
    await ada.put(`${open}/grants/bob`, { role: 'maintainer' }).expect(200);
    await side.publish(open, tool('shared', '1'));
  });

  test('releases an earlier private upload only when a job brings the same archive', async () => {
    const earlier = `${REFUSED} strict/sort@2-private1 came another way, so discard it first.`;
    for (const client of [ada, job])
      expect(await answer(client.post(`${PATH}/revisions/2-private1/release`))).toBe(earlier);
    expect(await answer(ada.upload(PATH, tool('sort', '2')))).toBe(earlier);
    expect(await answer(job.upload(PATH, tarball(tool('sort', '2'), new Date(0))))).toBe(earlier);
    await ada.delete(`${PATH}/revisions/2-private1`).expect(204);
    await job.publish(PATH, tool('sort', '2'));

    const { body } = await job.upload(PATH, tool('sort', '3')).expect(200);
    expect(body).toMatchObject({ outcome: 'released', uploader: 'ada', provenance: { commit: COMMIT } });
  });

  test("lets a job make suites, and a person release a job's private upload, rehearse and yank", async () => {
    await job.post(`${SUITE}/suite-revisions`, { members }).expect(201);
    await job.publish(PATH, tool('sort', '5'), { version: '5', public: false });
    await ada.post(`${PATH}/revisions/5/release`).expect(200);
    expect(codes((await ada.upload(PATH, tool('sort', '6'), { dryRun: true }).expect(200)).body)).toContain(
      'trusted-only',
    );
    await ada.put(`${PATH}/revisions/5/yank`, { reason: 'Broken' }).expect(200);
    expect(await creation(ada, 'strict', 'elsewhere', 'external')).toBe(201);
  });

  test('can allow them again', async () => {
    expect(await refusal(bob.patch('/owners/strict/trust-settings', { trustedOnly: false }))).toBe('403 forbidden');
    await ada.patch('/owners/strict/trust-settings', { trustedOnly: false }).expect(200);
    await ada.publish(PATH, tool('sort', '9'));
  });
});
