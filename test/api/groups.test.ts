import { beforeAll, expect, test } from '@jest/globals';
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
