import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { useCiProviders } from '../support/ci-providers.js';
import { type Client, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { Browser, OAuthProviders } from '../support/oauth-providers.js';
import { tool } from '../support/packages.js';
import { turnOn } from '../support/second-factor.js';
import { PASSWORD, useShed } from '../support/shed.js';

const [host, ci, providers] = [useHost(), useCiProviders(), new OAuthProviders()];
beforeAll(() => providers.start());
afterAll(() => providers.stop());
const shed = useShed(() => ({ ...host.allowed, ...ci.settings, ...providers.settings }));
const SUSPENDED = '403 membership-suspended';
let head: Client;

beforeAll(async () => void ({ user: head } = await turnOn(shed, await shed.user('head'))));

async function groupOf(name: string, members: Record<string, string> = {}) {
  await head.post('/groups', { name }).expect(201);
  for (const [user, role] of Object.entries(members))
    await head.put(`/groups/${name}/members/${user}`, { role }).expect(200);
}
const requireIn = (group: string, suspend: string[] = [], as = head) =>
  as.put(`/groups/${group}/second-factor`, { required: true, suspend });
const suspendedIn = async (group: string) =>
  (await shed.admin.read(`/groups/${group}/second-factor`)).members.flatMap(({ name, suspended }) =>
    suspended ? name : [],
  );

test('the admin is told whom it would suspend, and nothing changes until they agree', async () => {
  const bare = await shed.user('bare');
  await turnOn(shed, await shed.user('ready'));
  await groupOf('told', { bare: 'admin', ready: 'member' });
  expect((await head.read('/groups/told/second-factor')).members).toMatchObject([
    { name: 'bare', exposed: true },
    { name: 'head', exposed: false },
    { name: 'ready', exposed: false },
  ]);
  expect((await requireIn('told').expect(409)).body.detail).toMatch(/no second factor: bare\.$/);
  expect((await requireIn('told', ['bare'], bare).expect(409)).body.detail).toBe('This would suspend you.');
  const cli = new Cli(head);
  expect(await cli.fails('group second-factor told --require')).toContain('no second factor: bare.');
  await bare.create('told/before');

  expect(await cli.ok('group second-factor told --require --yes')).toMatch(
    /told requires a .*\nbare +admin +none +suspended\n/s,
  );
  expect(await suspendedIn('told')).toEqual(['bare']);
  for (const path of ['/groups/told', '/users/bare'])
    expect(JSON.stringify(await shed.anonymous.read(path))).not.toMatch(/suspend|factor/i);
  await head.put('/groups/told/second-factor', { required: false }).expect(200);
  await bare.create('told/after');
});

test('a suspended member has no right through the group, by any credential, until an admin confirms them', async () => {
  const [member, friend] = [await shed.user('member'), await shed.user('friend')];
  await groupOf('lab', { member: 'admin' });
  const [own, granted] = [await head.create('lab/sort'), await friend.create('shared')];
  await friend.put(`${granted}/grants/lab`, { role: 'maintainer' }).expect(200);
  await head.publish(own, tool('sort', '0'), { version: 'secret', public: false });
  const [personal, forGroup] = [await member.withToken(), await member.withToken({ group: 'lab' })];
  const repository = host.repository('followed');
  repository.commit(tool('followed', '1'), '1');
  const { path } = await TestSource.add(member, repository.line('@:'), { owner: 'lab' });
  await member
    .post('/owners/lab/trusts', {
      provider: 'github',
      repository: 'lab/tools',
      workflow: 'publish.yml',
      repositoryId: '1',
      namespaceId: '2',
    })
    .expect(201);
  const isTrustSuspended = async () => (await head.read('/owners/lab/trusts')).items[0].suspended;
  const visit = () => new Cli(head).run(`source visit ${path.split('/').pop()}`);
  await requireIn('lab', ['member']).expect(200);

  for (const client of [member, personal, forGroup]) {
    for (const target of [own, granted])
      expect(await refusal(client.upload(target, tool('sort', '1')))).toBe(SUSPENDED);
    expect(
      await refusal(client.post('/installables', { owner: 'lab', name: 'new', type: 'tool', synopsis: 'New' })),
    ).toBe(SUSPENDED);
  }
  await member.get(`${own}/revisions/secret`).expect(404);
  for (const request of [
    member.put('/groups/lab/second-factor', { required: false }),
    member.delete('/groups/lab/suspensions/member'),
    member.put('/groups/lab/members/friend', {}),
    member.delete('/groups/lab/members/head'),
    member.post('/tokens', { name: 'new', group: 'lab' }),
    member.post('/lists', { owner: 'lab', title: 'New' }),
  ]) {
    expect(await refusal(request)).toBe(SUSPENDED);
  }
  repository.commit(tool('followed', '2'), '2');
  expect((await visit()).stdout).toContain('[membership-suspended]');
  expect(await isTrustSuspended()).toBe(true);
  expect((await member.read('/me')).suspendedIn).toEqual(['lab']);
  await member.create('personal');

  // Whoever has the password can make a token and turn on a factor, and neither gives them the group.
  const planted = await member.withToken({ name: 'planted' });
  expect(await refusal(head.delete('/groups/lab/suspensions/member'))).toBe('409 no-second-factor');
  const { user, body } = await turnOn(shed, member);
  expect(body.revokedTokens).toEqual([]);
  expect(await refusal(user.upload(own, tool('sort', '1')))).toBe(SUSPENDED);

  const id = `token-${(await planted.read('/me')).token.id}`;
  expect(await refusal(head.delete('/groups/lab/suspensions/member'))).toBe('409 unaccepted-credentials');
  expect(await new Cli(head).fails('group confirm lab member')).toContain(`--accept ${id}.`);
  await planted.delete('/tokens/current').expect(204);
  const rightful = await user.withToken();
  expect(await refusal(head.delete(`/groups/lab/suspensions/member?accept=${id}`))).toBe('409 unaccepted-credentials');
  await new Cli(head).ok(`group confirm lab member --accept token-${(await rightful.read('/me')).token.id}`);
  for (const [index, client] of [user, personal, forGroup, rightful].entries())
    await client.publish(granted, tool('sort', `${index}`));
  await planted.get('/me').expect(401);
  expect((await visit()).stdout).toMatch(/published +lab\/followed@2/);
  expect(await isTrustSuspended()).toBe(false);
});

test('a newcomer without one starts suspended, which changes nothing outside the group', async () => {
  const newcomer = await shed.user('newcomer');
  await groupOf('strict');
  await requireIn('strict').expect(200);
  expect((await new Cli(head).run('group add strict newcomer')).stderr).toContain('newcomer is suspended');
  expect(await suspendedIn('strict')).toEqual(['newcomer']);

  const browser = new Browser(providers, shed.url);
  await browser.open(`${shed.url}/api/v1/auth/github/link`, {
    method: 'POST',
    headers: { authorization: `Bearer ${newcomer.token}` },
  });
  expect(await browser.signIn('github', { profile: { id: 1, login: 'thief' }, emails: [] })).toMatchObject({
    name: 'newcomer',
  });
  const token = await newcomer.withToken();
  expect((await head.read('/groups/strict/second-factor')).members[1].newCredentials).toEqual([]);
  const { user } = await turnOn(shed, newcomer);
  await token.create('mine');
  await user.delete('/groups/strict/members/newcomer').expect(204);
  expect(await user.read('/me')).toMatchObject({ groups: [], suspendedIn: [] });
});

test('a suspension outlasts leaving, until the member is confirmed or the group stops requiring it', async () => {
  const names = ['back1', 'back2'];
  const users = [await shed.user('back1'), await shed.user('back2')];
  await groupOf('door', { back1: 'member', back2: 'member' });
  await requireIn('door', names).expect(200);
  for (const user of users) await turnOn(shed, user);
  const comeBack = async (meanwhile?: () => Promise<unknown>) => {
    for (const name of names) await head.delete(`/groups/door/members/${name}`).expect(204);
    await meanwhile?.();
    for (const name of names) await head.put(`/groups/door/members/${name}`, {}).expect(200);
    return suspendedIn('door');
  };
  expect(await comeBack()).toEqual(names);
  await head.delete('/groups/door/suspensions/back1').expect(204);
  expect(await comeBack()).toEqual(['back2']);
  const requireAnew = async () => {
    await head.put('/groups/door/second-factor', { required: false }).expect(200);
    await requireIn('door').expect(200);
  };
  expect(await comeBack(requireAnew)).toEqual([]);
});

test('a member without a password needs none, until they get a password', async () => {
  const { token } = await new Browser(providers, shed.url).signIn('github', {
    profile: { id: 2, login: 'hubber' },
    emails: [],
  });
  const hubber = shed.as(token, 'hubber');
  await groupOf('hub', { hubber: 'member' });
  await requireIn('hub').expect(200);
  await hubber.create('hub/sort');
  await hubber.put('/users/hubber/password', { password: PASSWORD }).expect(204);
  expect((await (await shed.signIn('hubber')).read('/me')).suspendedIn).toEqual(['hub']);
});

test('a member is suspended when they turn it off, or a site admin removes it', async () => {
  const { user, recoveryCodes } = await turnOn(shed, await shed.user('weary'));
  await turnOn(shed, await shed.user('tired'));
  await groupOf('firm', { tired: 'member', weary: 'member' });
  await requireIn('firm').expect(200);
  await user.post('/me/second-factor/off', { code: recoveryCodes[0] }).expect(200);
  expect(await suspendedIn('firm')).toEqual(['weary']);
  expect((await shed.admin.delete('/users/tired/second-factor').expect(200)).body).toEqual({ suspendedIn: ['firm'] });
});

test('turning it off while the group begins to require it leaves nobody exposed', async () => {
  for (const name of ['race1', 'race2', 'race3']) {
    const { user, recoveryCodes } = await turnOn(shed, await shed.user(name));
    await groupOf(`${name}.lab`, { [name]: 'member' });
    await Promise.all([
      user.post('/me/second-factor/off', { code: recoveryCodes[0] }).expect(200),
      requireIn(`${name}.lab`, [name]).expect(200),
    ]);
    expect(await suspendedIn(`${name}.lab`)).toEqual([name]);
  }
});

test('a group keeps an admin who can act', async () => {
  const deputy = await shed.user('deputy');
  await deputy.post('/groups', { name: 'alone' }).expect(201);
  expect(await refusal(requireIn('alone', ['deputy'], shed.admin))).toBe('409 last-admin');
  await groupOf('pair', { deputy: 'admin' });
  await requireIn('pair', ['deputy']).expect(200);
  expect(await refusal(head.delete('/groups/pair/members/head'))).toBe('409 last-admin');
  expect(await refusal(shed.admin.delete('/groups/pair/members/head'))).toBe('409 last-admin');
  expect(await refusal(head.put('/groups/pair/members/head', { role: 'member' }))).toBe('409 last-admin');
});
