import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { turnOn } from '../support/second-factor.js';
import { useShed } from '../support/shed.js';
import { identitiesOf, Traveller } from './support.js';

const URN = 'urn:geant:example.org:group:institute:imaging';
const [realm, federation] = [useOidcProvider(), useOidcProvider()];
const shed = useShed();
const atRealm = () => new Traveller(shed, realm, 'realm');
const atFederation = () => new Traveller(shed, federation, 'federation');
let founder: Client;

beforeAll(async () => {
  founder = await shed.user('founder');
  for (const name of ['squatted', 'adopted']) await founder.post('/groups', { name }).expect(201);
  await shed.restart({
    SHED_SIGNUP: 'closed',
    ...realm.settingsAs('REALM', {
      GROUPS:
        'Lab=/Institute/Lab A; lab:admin=/heads;\r\nsquatted=/all; adopted=/all; founder=/all; adopted:admin=cn=heads,ou=groups; vault:admin=/vault',
      GROUPS_EXISTING: 'Adopted',
      SIGNUP: 'open',
    }),
    ...federation.settingsAs('FEDERATION', {
      GROUPS: `lab=${URN}; imaging:admin=${URN}:role=manager#aai.example.org`,
      GROUPS_CLAIM: 'eduperson_entitlement',
      SIGNUP: 'groups',
    }),
  });
});

const rolesOf = async (name: string) =>
  (await shed.anonymous.read(`/users/${name}`)).groups.map(
    (group: Record<string, string>) => `${group.name} ${group.role}`,
  );

async function rolesAfter(sub: string, groups?: unknown) {
  expect((await atRealm().signIn({ sub, groups })).name).toBe(sub);
  return rolesOf(sub);
}

test('a mapped group is made at the start, so nobody can take its name', async () => {
  expect((await shed.anonymous.read('/groups/lab')).members).toEqual([{ name: 'admin', role: 'admin' }]);
  expect(await refusal(founder.post('/groups', { name: 'imaging' }))).toBe('409 name-taken');
});

test("a claim fills only mapped groups, and someone else's only at the operator's word", async () => {
  await atRealm().signUp({ sub: 'ada', groups: ['/all', '/Institute/Lab A', 'squatted', 'imaging', 7] });
  expect(await rolesOf('ada')).toEqual(['adopted member', 'lab member']);
});

test('roles follow the claim, whether it is a list, one text or absent', async () => {
  expect(await rolesAfter('ada', ['/Institute/Lab A', '/heads'])).toEqual(['lab admin']);
  expect(await rolesAfter('ada', '/Institute/Lab A')).toEqual(['lab member']);
  expect(await rolesAfter('ada', ['/Institute/Lab A/guests', '/Institute'])).toEqual([]);
  expect(await rolesAfter('ada', ['/heads'])).toEqual(['lab admin']);
  expect(await rolesAfter('ada')).toEqual([]);
});

test('leaving by a claim is audited once, and ends the tokens for the group', async () => {
  const token = await (await atRealm().signUp({ sub: 'leaver', groups: ['/heads'] })).withToken({ group: 'lab' });
  const { total } = await shed.admin.read('/groups/lab/audit');
  for (const groups of [['/heads'], [], []]) await rolesAfter('leaver', groups);
  const audit = await shed.admin.read('/groups/lab/audit');
  expect(audit.total).toBe(total + 1);
  expect(audit.items[0]).toMatchObject({
    action: 'group.remove-member',
    actorKind: 'service',
    details: { user: 'leaver' },
  });
  await rolesAfter('leaver', ['/heads']);
  await token.get('/me').expect(401);
});

test('a role that was given by hand stays, whether before the claim or after it', async () => {
  await atRealm().signUp({ sub: 'guest' });
  await shed.admin.put('/groups/lab/members/guest', { role: 'member' }).expect(200);
  expect(await rolesAfter('guest', ['/heads', '/all'])).toEqual(['adopted member', 'lab admin']);
  await founder.put('/groups/adopted/members/guest', { role: 'admin' }).expect(200);
  expect(await rolesAfter('guest', ['/all'])).toEqual(['adopted admin', 'lab member']);
  expect(await rolesAfter('guest', [])).toEqual(['adopted admin', 'lab member']);
  await founder.delete('/groups/adopted/members/guest').expect(204);
});

test("a group's last admin stays until there is another", async () => {
  await atRealm().signUp({ sub: 'head', groups: ['cn=heads,ou=groups'] });
  await founder.delete('/groups/adopted/members/founder').expect(204);
  expect(await rolesAfter('head', [])).toEqual(['adopted admin']);
  await shed.admin.put('/groups/adopted/members/founder', { role: 'admin' }).expect(200);
  expect(await rolesAfter('head', [])).toEqual([]);
});

test('entitlements give groups and, where the operator says so, the right to an account', async () => {
  const outsider = await atFederation().signIn({
    sub: 'outsider',
    eduperson_entitlement: [`${URN}-other#aai.example.org`],
  });
  expect(outsider).toMatchObject({ code: 'signup-closed', pending: { newAccount: null } });
  const attempt = shed.anonymous.post('/auth/sign-up', { ticket: outsider.pending.ticket, name: 'outsider' });
  expect(await refusal(attempt)).toBe('403 signup-closed');

  await atFederation().signUp({
    sub: 'manager',
    eduperson_entitlement: [`${URN}#aai.example.org`, `${URN}:role=manager#aai.example.org`],
  });
  expect(await rolesOf('manager')).toEqual(['imaging admin', 'lab member']);
});

test("one provider's claim does not end what another gives, and unlinking does", async () => {
  const user = await atRealm().signUp({ sub: 'both', groups: ['/heads'] });
  await atFederation().link(user, { sub: 'both', eduperson_entitlement: [URN] });
  expect(await rolesOf('both')).toEqual(['lab admin']);
  expect(await rolesAfter('both', [])).toEqual(['lab member']);
  await user.delete((await identitiesOf(user))[1]!).expect(200);
  expect(await rolesOf('both')).toEqual([]);
});

describe('a mapped group that requires a second factor', () => {
  const standingOf = async (user: string) =>
    (await shed.admin.read('/groups/vault/second-factor')).members.find(({ name }) => name === user);
  let keeper: Client;

  beforeAll(async () => {
    keeper = await atRealm().signUp({ sub: 'keeper', groups: ['/vault'] });
    await shed.admin.delete('/groups/vault/members/admin').expect(204);
    await keeper.put('/groups/vault/second-factor', { required: true }).expect(200);
  });

  test('takes a user who links with a password alone, suspended, and again after they left', async () => {
    expect(await atRealm().link(founder, { sub: 'founder', groups: ['/vault'] })).toMatchObject({ name: 'founder' });
    expect(await standingOf('founder')).toMatchObject({ role: 'admin', suspended: true });
    const { user, recoveryCodes } = await turnOn(shed, founder);
    await user.delete('/groups/vault/members/founder').expect(204);
    await atRealm().link(user, { sub: 'planted' });
    expect(await refusal(user.get('/groups/vault/second-factor'))).toBe('403 membership-suspended');
    await user.post('/me/second-factor/off', { code: recoveryCodes[0] }).expect(200);
  });

  test('keeps the last admin who can act, when their claim ends or their identity moves', async () => {
    expect(await rolesAfter('keeper', [])).toEqual(['vault admin']);
    const heir = await atRealm().signUp({ sub: 'heir' });
    const { pending } = await atRealm().link(heir, { sub: 'keeper' });
    const move = heir.post('/identities', { ticket: pending.ticket, from: 'keeper' });
    expect(await refusal(move)).toBe('409 last-sign-in');
  });

  test('confirms nobody while a provider that was linked meanwhile is not accepted', async () => {
    const { user } = await turnOn(shed, await shed.signIn('founder'));
    const [own, planted] = (await standingOf('founder')).newCredentials;
    const confirm = () => keeper.delete(`/groups/vault/suspensions/founder?accept=${own.id}`);
    expect((await confirm().expect(409)).body.detail).toContain(`suspension: ${planted.id}.`);
    await user.delete((await identitiesOf(user))[1]!).expect(200);
    await confirm().expect(204);
    expect(await standingOf('founder')).toMatchObject({ suspended: false, newCredentials: [] });
  });
});

test('a claim may be nested, and a rule that is gone gives nothing at the next sign-in', async () => {
  await rolesAfter('ada', ['/all']);
  await shed.restart(realm.settingsAs('REALM', { GROUPS: 'lab=tools', GROUPS_CLAIM: 'realm_access.roles' }));
  await atRealm().signIn({ sub: 'ada', groups: ['/all'], realm_access: { roles: ['tools'] } });
  expect(await rolesOf('ada')).toEqual(['lab member']);
});
