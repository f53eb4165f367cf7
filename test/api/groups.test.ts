import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let founder: Client, colleague: Client;

beforeAll(async () => {
  [founder, colleague] = [await shed.user('founder'), await shed.user('colleague')];
});

test('anyone can create a group, in the namespace that users have too', async () => {
  const { body } = await founder.post('/groups', { name: 'Core.Lab', website: 'https://example.org' }).expect(201);
  expect(body).toMatchObject({
    name: 'core.lab',
    website: 'https://example.org',
    members: [{ name: 'founder', role: 'admin' }],
  });
  expect(await refusal(founder.post('/groups', { name: 'Colleague' }))).toBe('409 name-taken');
  expect(await refusal(shed.admin.post('/users', { name: 'core.lab', email: 'a@b', password: 'long enough' }))).toBe(
    '409 name-taken',
  );
  expect(await shed.anonymous.read('/owners/CORE.lab')).toEqual({
    name: 'core.lab',
    kind: 'group',
    requireVersionBump: false,
  });
  expect((await shed.anonymous.read('/groups?q=lab')).total).toBe(1);
});

test('its admins describe it, and a link must be a web address', async () => {
  const { body } = await founder.patch('/groups/core.lab', { description: 'One\r\nTwo', website: null }).expect(200);
  expect(body).toMatchObject({ description: 'One\nTwo', website: null });
  expect(await refusal(founder.patch('/groups/core.lab', { website: 'javascript:alert(1)' }))).toBe(
    '400 invalid-request',
  );
});

test('members are users, who may leave, all but the last admin', async () => {
  await founder.put('/groups/core.lab/members/core.lab', { role: 'member' }).expect(404);
  await founder.put('/groups/core.lab/members/Colleague', { role: 'member' }).expect(200);
  expect((await shed.anonymous.read('/users/colleague')).groups).toEqual([{ name: 'core.lab', role: 'member' }]);

  expect(await refusal(founder.delete('/groups/core.lab/members/founder'))).toBe('409 last-admin');
  expect(await refusal(founder.put('/groups/core.lab/members/founder', { role: 'member' }))).toBe('409 last-admin');
  await colleague.delete('/groups/core.lab/members/colleague').expect(204);
  expect((await shed.anonymous.read('/groups/core.lab/members')).items).toEqual([{ name: 'founder', role: 'admin' }]);
});

test('of two admins who leave at once, one stays', async () => {
  await founder.put('/groups/core.lab/members/colleague', { role: 'admin' }).expect(200);
  const replies = await Promise.all(
    [founder, colleague].map((admin) => admin.delete(`/groups/core.lab/members/${admin.name}`)),
  );
  expect(replies.map((reply) => reply.status).sort()).toEqual([204, 409]);
});

describe('in a second group', () => {
  const MEMBER = '/groups/team/members/colleague';
  const roleOf = async (name: string) =>
    (await shed.anonymous.read('/groups/team')).members.find((member) => member.name === name)?.role;

  beforeAll(() => founder.post('/groups', { name: 'team' }).expect(201));

  test('a change that expects another role changes nothing', async () => {
    expect(await refusal(founder.put(MEMBER, { role: 'admin', expectedRole: 'member' }))).toBe('409 role-differs');
    await founder.put(MEMBER, { role: 'admin', expectedRole: null }).expect(200);
    const { body } = await founder.put(MEMBER, { role: 'member', expectedRole: null }).expect(409);
    expect([body.detail, await roleOf('colleague')]).toEqual(['colleague is already an admin of team.', 'admin']);
    await founder.put(MEMBER, {}).expect(200);
    expect(await roleOf('colleague')).toBe('member');
  });

  test("a member's tokens for it end for good when they leave, and no others do", async () => {
    const tokens = [
      await colleague.withToken({ group: 'team' }),
      await colleague.withToken(),
      await founder.withToken({ group: 'team' }),
    ];
    await founder.delete(MEMBER).expect(204);
    await founder.put(MEMBER, {}).expect(200);
    expect(await statusesOf(tokens)).toEqual([401, 200, 200]);
    expect((await founder.read('/groups/team/tokens')).items).toMatchObject([{ user: 'founder' }]);
  });

  test('tokens that are made during a removal end too', async () => {
    const issue = () => colleague.post('/tokens', { name: 'racing', group: 'team' });
    await Promise.all([issue(), issue(), founder.delete(MEMBER).expect(204), issue(), issue()]);
    await founder.put(MEMBER, {}).expect(200);
    expect((await founder.read('/groups/team/tokens')).items).toMatchObject([{ user: 'founder' }]);
  });

  test('an upgrade ends the tokens of those who left before it, though they are back', async () => {
    const leaver = await shed.user('leaver');
    await founder.put('/groups/team/members/leaver', {}).expect(200);
    const earlier = [await colleague.withToken({ group: 'team' }), await leaver.withToken({ group: 'team' })];
    const kept = await founder.withToken({ group: 'team' });
    for (const name of ['colleague', 'leaver']) await founder.delete(`/groups/team/members/${name}`).expect(204);
    await founder.put(MEMBER, {}).expect(200);
    const later = await colleague.withToken({ group: 'team' });
    await shed.sql(
      "UPDATE api_tokens SET revoked_at = NULL; DELETE FROM migrations WHERE name LIKE 'EndedGroupTokens%'",
    );
    await shed.restart();
    await founder.put('/groups/team/members/leaver', {}).expect(200);
    expect(await statusesOf([...earlier, kept, later])).toEqual([401, 401, 200, 200]);
  });

  test('the last admin who can sign in stays', async () => {
    await founder.put('/groups/team/members/leaver', { role: 'admin' }).expect(200);
    await shed.admin.patch('/users/leaver', { disabled: true }).expect(200);
    expect(await refusal(founder.delete('/groups/team/members/founder'))).toBe('409 last-admin');
  });
});

function statusesOf(tokens: Client[]) {
  return Promise.all(tokens.map(async (token) => (await token.get('/me')).status));
}
