import { beforeAll, expect, test } from '@jest/globals';
import { identitiesOf, Traveller } from '../providers/support.js';
import { useCiProviders } from '../support/ci-providers.js';
import { type Client, refusal } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { eventually, TestSource, useHost } from '../support/host.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { tarball, tool } from '../support/packages.js';
import { turnOn } from '../support/second-factor.js';
import { useShed } from '../support/shed.js';
import { later, outboxIdle, useMailServer, wake } from '../support/smtp.js';

const [smtp, host, gpg, ci] = [useMailServer(), useHost(), useGpg(), useCiProviders()];
const campus = useOidcProvider();
const shed = useShed(() => ({
  ...smtp.settings,
  ...host.allowed,
  ...ci.settings,
  ...campus.settingsAs('CAMPUS', { LABEL: 'Campus' }),
  SHED_REQUIRE_REVIEW: 'true',
}));
// Ada and Una are the admins of lab, but Una has not verified her address. Max is a member.
let ada: Client, max: Client;

/** Lets every pause run out, and empties the inbox. Returns `reader: subject` for each mail, and all their text. */
async function delivered() {
  await later(shed, '25 hours');
  await shed.sql('DELETE FROM mails');
  const mails = smtp.inbox.splice(0);
  const heads = mails.map(
    ({ recipients, subject }) => `${recipients.join().split('@')[0]}: ${subject!.split('] ')[1]}`,
  );
  return { heads: heads.sort(), text: mails.map(({ text }) => text).join('') };
}

beforeAll(async () => {
  [ada, max] = [await smtp.verify(await shed.user('ada')), await smtp.verify(await shed.user('max'))];
  await smtp.verify(shed.admin);
  await shed.user('una');
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await ada.put('/groups/lab/members/una', { role: 'admin' }).expect(200);
  await ada.put('/groups/lab/members/max', { role: 'member' }).expect(200);
});

test("a group's token is told to its creator and the verified admins, with its name as one quoted line", async () => {
  const token = await max.withToken({ group: 'lab', name: 'ci"\r\nBcc: x@example.org\u202e <b>é' });
  const { heads, text } = await delivered();
  expect(heads).toEqual(['ada: A new API token', 'max: A new API token']);
  expect(text).toContain(`"ci' Bcc: x@example.org <b>é" (read, publish), was created for lab by max, at 20`);
  expect(text).not.toContain(token.token);
});

test('a key and a trusted publisher are told once, and a refused write is not', async () => {
  const fingerprint = gpg.generate();
  for (const user of [max, ada, ada]) {
    await user.post('/groups/lab/keys', { armoredKey: gpg.export(fingerprint) });
    await user.post('/owners/lab/trusts', { provider: 'gitlab', repository: 'lab/tools' });
  }
  const { heads, text } = await delivered();
  expect(heads).toEqual(['ada: A new GPG key', 'ada: A new trusted publisher']);
  expect(text).toContain(`The key ${fingerprint} was added to lab by ada`);
  expect(text).toContain('"lab/tools"');
});

test('a burst makes one mail at once and one list later, and delays no other kind', async () => {
  await max.withToken();
  await smtp.take('max@example.org', 'A new API token');
  await Promise.all(Array.from({ length: 60 }, (_, index) => max.withToken({ name: `burst ${index}` })));
  await max.post('/users/max/keys', { armoredKey: gpg.export(gpg.generate()) });
  await smtp.take('max@example.org', 'A new GPG key');
  await outboxIdle(shed);
  expect(smtp.inbox).toEqual([]);
  await later(shed, '5 minutes');
  const { text } = await smtp.take('max@example.org', 'A new API token (60 times)');
  expect([new Set(text.match(/burst \d+/g)).size, text.includes('And 10 more.')]).toEqual([50, true]);

  await max.withToken();
  await later(shed, '5 minutes');
  expect(smtp.inbox).toEqual([]);
  expect((await delivered()).heads).toEqual(['max: A new API token']);
});

test('a token is announced once, a week before it expires, unless it has ended or was made to be short', async () => {
  const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
  for (const name of ['old', 'revoked', 'ended']) await ada.withToken({ name, endsWithPassword: name === 'ended' });
  await ada.withToken({ name: 'short', expiresAt: inDays(2) });
  await delivered();
  await shed.sql(`UPDATE api_tokens SET revoked_at = now() WHERE name = 'revoked';
    UPDATE api_tokens SET session_epoch = -1 WHERE name = 'ended';
    UPDATE api_tokens SET created_at = created_at - interval '84 days', expires_at = expires_at - interval '84 days'
    WHERE name IN ('old', 'revoked', 'ended')`);
  const check = async () => {
    await wake(shed, 'token-expiry');
    const done = "SELECT FROM jobs WHERE kind = 'token-expiry' AND due_at > now() + interval '30 minutes'";
    await eventually(async () => (await shed.sql(done)).length);
    return delivered();
  };
  expect(await check()).toEqual({ heads: ['ada: An API token expires soon'], text: expect.stringContaining('"old"') });
  expect((await check()).heads).toEqual([]);
});

test('reviewers hear of what waits, and authors of the decision, but nobody of a dry run', async () => {
  const path = await max.create('lab/sorter');
  await max.publish(path, tool('sort', '1'));
  await shed.admin.create('needs_none');
  expect(await delivered()).toEqual({
    heads: ['admin: Something waits for review'],
    text: expect.stringContaining(`lab/sorter, from max: ${shed.url}/view/lab/sorter`),
  });

  await shed.admin.post('/reviews/lab/sorter/approve', { dryRun: true }).expect(200);
  await shed.admin.post('/reviews/lab/sorter/reject', { reason: 'No tests.\n\n-- \nThe shed' }).expect(200);
  await max.post('/reviews/lab/sorter/resubmit').expect(200);
  expect(await delivered()).toEqual({
    heads: ['ada: A review is decided', 'admin: Something waits for review', 'max: A review is decided'],
    text: expect.stringContaining('lab/sorter was rejected: "No tests. -- The shed"'),
  });

  await ada.patch('/users/ada/mailbox', { muted: ['review-decision'] }).expect(200);
  expect(await refusal(ada.patch('/users/ada/mailbox', { muted: ['token'] }))).toBe('400 invalid-request');
  await shed.admin.post('/reviews/lab/sorter/approve').expect(200);
  expect((await delivered()).heads).toEqual(['max: A review is decided']);
});

test('a quarantine is not told to an uploader who has lost access', async () => {
  const quarantine = '/installables/lab/sorter/revisions/secret/quarantine';
  await max.publish('/installables/lab/sorter', tarball(tool('sort', '2')), { version: 'secret', public: false });
  await shed.admin.put(quarantine, { reason: 'It mines coins' }).expect(200);
  expect(await delivered()).toEqual({
    heads: ['ada: A quarantine', 'max: A quarantine'],
    text: expect.stringContaining('lab/sorter@secret was quarantined: "It mines coins"'),
  });
  await ada.delete('/groups/lab/members/max').expect(204);
  await shed.admin.delete(quarantine).expect(200);
  expect((await delivered()).heads).toEqual(['ada: A quarantine']);
});

test('a failed source is told once until it recovers, without its URL, and a dry run is not', async () => {
  const path = '/private-name/toolinfo.json';
  const source = await TestSource.add(ada, host.serve(path, []), { owner: 'lab' });
  host.routes.delete(path);
  await source.finished((await ada.post(`${source.path}/visits`, { dryRun: true }).expect(202)).body.id);
  expect([source.run.status, (await delivered()).heads]).toEqual(['failed', []]);

  for (let round = 0; round < 2; round++) {
    host.routes.delete(path);
    await source.visit();
    await source.visit();
    const { heads, text } = await delivered();
    expect(heads).toEqual(['ada: A source has failed']);
    expect([text.includes(shed.url + source.path), text.includes('private-name')]).toEqual([true, false]);
    host.serve(path, []);
    await source.visit();
  }
});

test('linking and unlinking a provider are told', async () => {
  await new Traveller(shed, campus, 'campus').link(max, { sub: 'max' });
  await max.delete((await identitiesOf(max))[0]!).expect(200);
  expect((await delivered()).text).toMatch(
    /Campus was linked by max[^]*Campus was unlinked by max[^]*Linked providers/,
  );
});

test('an admin whom a group suspends is told so, and then no longer of its tokens', async () => {
  await ada.put('/groups/lab/members/max', { role: 'admin' }).expect(200);
  const { user } = await turnOn(shed, ada);
  await user.put('/groups/lab/second-factor', { required: true, suspend: ['max', 'una'] }).expect(200);
  await user.withToken({ group: 'lab' });
  expect((await delivered()).heads).toEqual([
    'ada: A new API token',
    'ada: How you sign in has changed',
    'max: Your rights in a group are suspended',
  ]);

  await user.post('/groups', { name: 'strangers' }).expect(201);
  await user.put('/groups/strangers/second-factor', { required: true }).expect(200);
  for (const role of ['member', 'admin']) await user.put('/groups/strangers/members/max', { role }).expect(200);
  const { heads, text } = await delivered();
  expect(heads).toEqual(['max: Your rights in a group are suspended']);
  expect(text).toContain('You are suspended in strangers');
  await shed.admin.delete('/users/ada/second-factor').expect(200);
  expect((await delivered()).heads).toContain('ada: Your rights in a group are suspended (2 times)');
});
