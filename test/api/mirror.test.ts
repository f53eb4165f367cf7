// The upstream is a second shed. With its /api/v1 hidden it stands in for a Tool Shed; test/interop has the real one.
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { HgClient } from '../protocols/mercurial-client.js';
import { Traveller } from '../providers/support.js';
import { type Client, refusal } from '../support/client.js';
import { eventually } from '../support/host.js';
import { carriesContent, importInto, useRelay } from '../support/imports.js';
import { metric } from '../support/metrics.js';
import { atRest, entryOf, holdBackAt, nextRound, offersOf } from '../support/mirrors.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { tool } from '../support/packages.js';
import { PASSWORD, TestShed, useShed } from '../support/shed.js';

const upstream = useShed();
const relay = useRelay(() => upstream.running.address);
const [mirror, campus] = [useShed(), useOidcProvider()];
const settings = (more = {}) => ({ SHED_UPSTREAM: relay.url, SHED_IMPORT_RATE: 'off', ...more });
let author: Client, resident: Client;
const { offer, offerSuite } = offersOf(() => author);
const holdBack = (pattern: RegExp) => holdBackAt(relay, pattern);

async function restart(more = {}) {
  await mirror.restart(settings(more));
  await atRest(mirror);
  relay.requests = [];
}

const get = (path: string) => mirror.anonymous.request('get', path);
const ask = (label: string, below = '') => mirror.anonymous.get(`/installables/${label}${below}`);
const ordered = (name: string) => get(`/api/repositories/get_ordered_installable_revisions?owner=lab&name=${name}`);
const requestsFor = (name: string) => relay.requests.filter((url) => url.includes(name));
const bundlesOf = (name: string) => requestsFor(`/${name}?cmd=getbundle`);
const isHere = async (name: string) =>
  (await mirror.sql('SELECT FROM installables WHERE name = $1', [name])).length > 0;
const signUp = (name: string) =>
  mirror.anonymous.post('/users', { name, email: `${name}@example.org`, password: PASSWORD });
const STALE = "UPDATE mirror_repositories SET checked_at = checked_at - interval '7 hours'";

beforeAll(async () => {
  author = await upstream.user('author');
  for (const name of ['lab', 'other', 'shared', 'guarded', 'given', 'heir']) {
    await author.post('/groups', { name }).expect(201);
    await offer(`${name}/first`, '1');
  }
  resident = await mirror.user('resident');
  await resident.post('/groups', { name: 'shared' }).expect(201);
  await resident.publish(await resident.create('shared/first'), tool('ours', '9'));
});
beforeEach(() => atRestIfMirror());

async function atRestIfMirror() {
  if (mirror.running.settings.env.SHED_UPSTREAM) await atRest(mirror);
  relay.requests = [];
}

test('a shed without an upstream is no mirror', async () => {
  await ask('lab/first').expect(404);
  expect(await mirror.admin.read('/mirror')).toEqual({ mirror: null });
  expect(await refusal(mirror.admin.post('/mirror/fetches', { owner: 'lab', name: 'first' }))).toBe('409 not-mirrored');
  expect(await mirror.sql('SELECT FROM jobs WHERE kind = $1', ['mirror'])).toEqual([]);
});

test('until the owners of the upstream are known, only an admin gives out names', async () => {
  relay.meddle = () => 500;
  await restart();
  expect(await refusal(signUp('early'))).toBe('503 upstream-pending');
  await mirror.user('staff');
  relay.meddle = () => undefined;
  expect(await nextRound(mirror)).toMatchObject({ problem: null, reservedNames: 6, clashes: ['shared'] });
  await signUp('early').expect(201);
});

describe('what is asked for and missing', () => {
  const post = (path: string, body: object) => mirror.anonymous.post(path, body);
  const toolShed = (route: string) => (name: string, changeset: string) =>
    get(`${route}?owner=lab&name=${name}&changeset_revision=${changeset}`);
  type Way = (name: string, changeset: string, version: string) => PromiseLike<{ text: string }>;

  test.each<[string, Way]>([
    ["Galaxy's install", toolShed('/api/repositories/get_repository_revision_install_info')],
    ["Galaxy's question for dependencies", toolShed('/repository/previous_changeset_revisions')],
    [
      'hg',
      async (name, key) => ({ text: await new HgClient(`${mirror.url}/repos/lab/${name}`).ask('lookup', { key }) }),
    ],
    [
      'hg, by number',
      async (name, _, version) => ({
        text: await new HgClient(`${mirror.url}/repos/lab/${name}`).ask('lookup', { key: String(Number(version) - 1) }),
      }),
    ],
    ['`shed install`', (name, _, version) => ask(`LAB/${name}`, `/revisions/${version}/install-plan`)],
    ['a lock', (name, version) => post('/locks/resolve', { wanted: [{ owner: 'lab', name, version }] })],
    [
      "a workflow's step",
      (name, _, toolVersion) => post('/locks/resolve', { wanted: [{ owner: 'lab', name, toolId: name, toolVersion }] }),
    ],
  ])('is fetched for %s, and so is a later changeset', async (way, send) => {
    const name = way.replace(/\W/g, '').toLowerCase();
    for (const version of ['1', '2']) {
      const changeset = await offer(`lab/${name}`, version);
      expect((await send(name, changeset, version)).text).toContain(changeset);
    }
  });

  test.each<[string, Way, string]>([
    ['ephemeris', ordered, '["'],
    ['planemo', (name) => get(`/api/repositories?owner=lab&name=${name}`), '"name":"planemo"'],
    ['site', (name) => ask(`lab/${name}`), '"readOnly":true'],
    ['trs', (name) => get(`/ga4gh/trs/v2/tools/lab~${name}/versions/1`), '"id":"1"'],
    ['oci', (name) => get(`/v2/lab/${name}/tags/list`), '"1"'],
    ['check', (name) => post('/locks/check', { pins: [`lab/${name}@1`] }), '"items":[]'],
    ['conda', (name) => post('/environments', { revisions: [{ owner: 'lab', name }] }), 'coreutils'],
  ])('is fetched on the route of %s', async (name, send, expected) => {
    await offer(`lab/${name}`, '1');
    expect((await send(name, '', '')).text).toContain(expected);
  });

  test('comes once for twenty askers on two instances, with what it pins, and never in part', async () => {
    const latest = await offer('lab/member', '1');
    const { changeset } = await offerSuite('lab/suite_many', 'lab/member', 'other/first');
    const changesets = [latest, await offer('lab/member', '2'), await offer('lab/member', '3')];
    const { DATABASE_URL } = mirror.running.settings.env;
    const second = await new TestShed().start(settings({ DATABASE_URL, SHED_DATA_DIR: mirror.dataDir }));
    try {
      const open = holdBack(/member\/revisions\/2\/archive/);
      const suites = await Promise.all(
        Array.from({ length: 20 }, (_, index) =>
          (index % 2 ? mirror : second).anonymous.read('/installables/lab/suite_many/revisions/latest'),
        ),
      );
      expect(new Set(suites.map((suite) => suite.changeset))).toEqual(new Set([changeset]));

      // The member now has its first revision only.
      await ask('lab/member', '/revisions/1').expect(200);
      const list = ordered('member').then(({ body }) => body);
      await eventually(async () => (await metric(mirror, 'shed_mirror_waiting')) === 1);
      open();
      expect(await list).toEqual(changesets);
      await atRest(mirror);
      expect(['suite_many', 'member', 'first'].map((name) => bundlesOf(name).length)).toEqual([1, 1, 1]);
      expect(relay.requests.filter((url) => /\/(suite_many|member)$/.test(url))).toHaveLength(2);
    } finally {
      await second.stop();
    }
  });

  test('is served from then on without a request to the upstream', async () => {
    await ask('lab/suite_many', '/revisions/latest/install-plan').expect(200);
    await ordered('member').expect(200);
    await new HgClient(`${mirror.url}/repos/lab/member`).pull();
    expect(relay.requests).toEqual([]);
  });

  test('is not fetched for a crawler, whose empty answer is kept from others', async () => {
    await offer('lab/crawled', '1');
    const list = () => get('/api/repositories?owner=lab&name=crawled');
    for (let times = 0; times < 3; times++) expect((await list().set('User-Agent', 'Examplebot/2.1')).body).toEqual([]);
    expect(relay.requests).toEqual([]);
    expect((await list()).body).toHaveLength(1);
  });

  test('is not asked for under a name that no shed could have', async () => {
    for (const name of ['..', 'a%20b', 'a%00', 'x'.repeat(81)]) expect((await ordered(name)).status).toBeLessThan(500);
    expect(relay.requests).toEqual([]);
  });

  test('also comes from a Tool Shed', async () => {
    const changeset = await offer('lab/classic', '1');
    // The relay has been a Galaxy Shed with a log so far.
    await mirror.sql('DELETE FROM remote_logs');
    relay.meddle = (url) => (url.startsWith('/api/v1/') ? 404 : undefined);
    expect((await ordered('classic')).body).toEqual([changeset]);
    await ordered('unheard_of').expect(404);
  });

  test('waits while `shed admin import` reads the same shed', async () => {
    await offer('lab/by_command', '1');
    const open = holdBack(/by_command\?cmd=getbundle/);
    const imported = importInto(mirror, relay.url, { names: ['lab/by_command'] });
    await eventually(() => bundlesOf('by_command').length > 0);
    const asked = ask('lab/by_command', '/revisions/1').then(({ status }) => status);
    await eventually(() => entryOf(mirror, 'lab/by_command'));
    open();
    expect([(await imported)['lab/by_command']!.status, await asked]).toEqual(['imported', 200]);
    await nextRound(mirror);
    expect(bundlesOf('by_command')).toHaveLength(1);
  });
});

describe('a miss', () => {
  test('is remembered until an admin forgets it, or for some minutes', async () => {
    for (const name of ['late', 'later']) await ask(`lab/${name}`).expect(404);
    await atRestIfMirror();
    for (const name of ['late', 'later']) await offer(`lab/${name}`, '1');
    await ask('lab/late').expect(404);
    await ask('lab/late', '/revisions/1').expect(404);
    expect([relay.requests, await entryOf(mirror, 'lab/late')]).toMatchObject([[], { state: 'missing', here: false }]);

    await new Cli(mirror.admin).ok('mirror forget lab/late');
    await ask('lab/late').expect(200);
    await mirror.sql("UPDATE mirror_asks SET missed_at = missed_at - interval '11 minutes'");
    await ask('lab/later').expect(200);
  });

  test('of one changeset hides no other', async () => {
    for (let times = 0; times < 2; times++) await ask('lab/late', '/revisions/0123456789ab').expect(404);
    expect(requestsFor('cmd=heads')).toHaveLength(1);
    expect(await entryOf(mirror, 'lab/late')).toMatchObject({ state: 'mirrored', misses: ['0123456789ab'] });
    await ask('lab/late', `/revisions/${await offer('lab/late', '2')}`).expect(200);
  });

  test('is one of at most 10,000 rows', async () => {
    const flood = `INSERT INTO mirror_asks SELECT 'flood', n, 'repository', '', '', now(), now() - n * interval '1 ms'
      FROM generate_series(1, 10050) n`;
    expect((await nextRound(mirror, `DELETE FROM mirror_asks; ${flood}`)).repositories.missing).toBe(10_000);
    await mirror.sql('DELETE FROM mirror_asks');
  });
});

describe('a failure', () => {
  test('of the whole upstream is told to everyone at once, and what is here is still served', async () => {
    await offer('lab/delayed', '1');
    relay.meddle = () => 500;
    const { status, body } = await ask('lab/delayed');
    expect([status, body.code, body.detail]).toEqual([502, 'upstream-failed', expect.stringContaining('status 500')]);
    expect(await atRest(mirror)).toMatchObject({ problem: expect.stringContaining('status 500') });

    relay.requests = [];
    expect((await get('/api/repositories?owner=lab&name=delayed')).body.err_msg).toContain('could not be fetched');
    expect(await refusal(ask('lab/member', '/revisions/4'))).toBe('502 upstream-failed');
    const cli = new Cli(mirror.anonymous);
    expect(await cli.fails('install lab/delayed --dest tools')).toContain('lab/delayed could not be fetched');
    await cli.ok('install lab/suite_many --dest tools');
    await resident.get('/installables/resident/new').expect(404);
    expect(await refusal(signUp('guarded'))).toBe('409 name-reserved');
    await signUp('newcomer').expect(201);
    expect(requestsFor('/lab/')).toEqual([]);

    relay.meddle = () => undefined;
    await nextRound(mirror);
    await ask('lab/delayed').expect(200);
  });

  test('of one repository is remembered and shown, and lets no old revision pass for the latest', async () => {
    await offer('lab/flaky', '1', '2');
    relay.meddle = (url) => (url.endsWith('/flaky/revisions/2/archive') ? 500 : undefined);
    await ordered('flaky').expect(502);
    await atRestIfMirror();
    expect(await refusal(ask('lab/flaky', '/revisions/2'))).toBe('502 upstream-failed');
    await ask('lab/flaky', '/revisions/1').expect(200);
    await new HgClient(`${mirror.url}/repos/lab/flaky`).ask('capabilities');
    expect(relay.requests).toEqual([]);

    const cli = new Cli(mirror.admin);
    expect(await cli.ok('mirror list --state failed')).toMatch(/\nlab\/flaky +failed .* status 500\.\n$/);
    expect(await cli.fails('mirror fetch lab/flaky')).toContain('status 500');
    relay.meddle = () => undefined;
    expect(await cli.json('mirror fetch lab/flaky')).toMatchObject({ state: 'mirrored', problem: null });
    expect((await ordered('flaky')).body).toHaveLength(2);
    expect(await cli.fails('mirror fetch lab/nothing')).toContain('has no lab/nothing');
    expect(await cli.ok('mirror status')).toMatch(/0 waiting, 0 failed, 1 missing/);
  });
});

test('the job brings new revisions, deprecation and quarantines of what has not been checked for long', async () => {
  await offer('lab/flaky', '3');
  await author.put('/installables/lab/flaky/deprecation', { reason: 'Old' }).expect(200);
  await upstream.admin.put('/installables/lab/flaky/revisions/1/quarantine', { reason: 'Malware' }).expect(200);
  await nextRound(mirror);
  expect(relay.requests).toEqual([]);
  await nextRound(mirror, `${STALE} WHERE name = 'flaky'`);
  expect((await ask('lab/flaky')).body).toMatchObject({ latest: '3', deprecationReason: 'Old' });
  expect((await ask('lab/flaky', '/revisions/1')).body.quarantined).toBe(true);
});

describe('a name', () => {
  test('that was local before stays so, and a suite that pins its twin fails', async () => {
    await offer('shared/second', '1');
    expect((await ask('shared/first')).body).toMatchObject({ latest: '9', readOnly: false });
    await ask('shared/first', '/revisions/1').expect(404);
    await ask('shared/second').expect(404);
    expect(relay.requests).toEqual([]);
    expect(await refusal(mirror.admin.post('/mirror/fetches', { owner: 'shared', name: 'second' }))).toBe(
      '409 not-mirrored',
    );

    await offerSuite('lab/suite_clash', 'shared/first');
    expect((await ask('lab/suite_clash')).body.detail).toContain('It pins shared/first, which failed.');
    await atRest(mirror);
    expect((await entryOf(mirror, 'shared/first')).problem).toContain('was created here');
    expect((await ask('shared/first')).body.latest).toBe('9');
    await mirror.admin.delete('/mirror/misses?owner=shared&name=first').expect(204);
    expect(await entryOf(mirror, 'shared/first')).toBeUndefined();
  });

  test("of the upstream's owners is given to nobody, until an admin has released it and gives it", async () => {
    const create = (client: Client) => client.post('/groups', { name: 'Given' });
    const { body } = await signUp('Guarded');
    expect([body.code, body.errors[0].path]).toEqual(['name-reserved', 'name']);
    expect([await refusal(create(resident)), await refusal(create(mirror.admin))]).toEqual(
      Array(2).fill('409 name-reserved'),
    );

    await new Cli(mirror.admin).ok('mirror release given');
    const release = (name: string) => refusal(mirror.admin.post('/mirror/released-names', { name }));
    expect([await release('lab'), await release('unheard-of')]).toEqual(['409 name-taken', '404 not-found']);
    expect(await refusal(create(resident))).toBe('409 name-reserved');
    await create(mirror.admin).expect(201);
    expect((await atRest(mirror)).clashes).toEqual(['given', 'shared']);
    await ask('given/first').expect(404);
  });

  test("of the upstream's owners is not given to a provider's newcomer, who can still choose another", async () => {
    await restart(campus.settingsAs('CAMPUS'));
    const { pending } = await new Traveller(mirror, campus, 'campus').signIn({ sub: '7', preferred_username: 'other' });
    const choose = (name: string) => mirror.anonymous.post('/auth/sign-up', { ticket: pending.ticket, name });
    expect(await refusal(choose('other'))).toBe(await refusal(signUp('other')));
    await choose('another').expect(201);
  });

  test('of a new owner is reserved within the hour, also if the upstream does not list its users', async () => {
    await author.post('/groups', { name: 'recent' }).expect(201);
    await offer('recent/first', '1');
    relay.meddle = (url) => (url === '/api/users' ? 403 : undefined);
    await nextRound(mirror, 'UPDATE mirror_upstreams SET owners_due_at = now()');
    expect(await refusal(signUp('recent'))).toBe('409 name-reserved');
  });

  test('that was handed over is left alone, and its new holder publishes while the upstream is down', async () => {
    await ask('heir/first').expect(200);
    await mirror.admin.put('/owners/heir/controller', { controller: 'resident' }).expect(200);
    await offer('heir/first', '2');
    await ask('heir/first', '/revisions/2').expect(404);
    expect(await entryOf(mirror, 'heir/first')).toBeUndefined();
    relay.meddle = () => 500;
    await ask('heir/own').expect(502);
    await resident.get('/installables/heir/own').expect(404);
    relay.meddle = () => undefined;
    await nextRound(mirror);
  });
});

describe('the settings', () => {
  test('leave out owners, also as dependencies, and keep what is here as it is', async () => {
    await offerSuite('lab/suite_denied', 'guarded/first');
    await offerSuite('lab/suite_kept', 'other/first');
    await offer('other/first', '2');
    await restart({ SHED_UPSTREAM_ALLOW: 'LAB, other', SHED_UPSTREAM_DENY: 'other' });
    await ask('guarded/first').expect(404);
    await ask('other/first', '/revisions/2').expect(404);
    await nextRound(mirror, `${STALE} WHERE owner = 'other'`);
    expect(relay.requests).toEqual([]);

    await ask('lab/suite_kept', '/revisions/latest').expect(200);
    await ask('lab/suite_denied').expect(502);
    await atRest(mirror);
    expect((await entryOf(mirror, 'guarded/first')).problem).toContain('leave out the owner guarded');
    expect([...requestsFor('/guarded/'), ...requestsFor('/other/')]).toEqual([]);
    expect(await refusal(signUp('guarded'))).toBe('409 name-reserved');
  });

  test('bound the fetches of one address, and of all together, and the storage', async () => {
    await mirror.sql('DELETE FROM mirror_allowances');
    await restart({ SHED_UPSTREAM_ANONYMOUS_FETCHES: '3', SHED_TRUSTED_PROXIES: '1', SHED_UPSTREAM_MAX_MIB: '1' });
    const from = (address: number, name: string) =>
      refusal(ask(`lab/${name}`).set('X-Forwarded-For', `192.0.2.${address}`));
    const [MISS, LIMIT] = ['404 not-found', '429 mirror-limit'];
    expect([await from(1, 'no1'), await from(1, 'no2'), await from(1, 'no3'), await from(1, 'no1')]).toEqual([
      MISS,
      MISS,
      LIMIT,
      MISS,
    ]);
    expect([await from(2, 'no3'), await from(3, 'no4')]).toEqual([MISS, LIMIT]);
    await ask('lab/member').expect(200);
    await resident.get('/installables/lab/no4').expect(404);
    await mirror.sql("UPDATE mirror_allowances SET ends_at = now() - interval '1 s'");
    expect(await from(1, 'no5')).toBe(MISS);

    await author.publish(await author.create('lab/large'), tool('large', '1', { 'data.txt': 'x'.repeat(1 << 20) }));
    await resident.get('/installables/lab/large').expect(200);
    expect((await resident.get('/installables/lab/first')).body.detail).toContain('This mirror is full');
    await resident.get(`/installables/lab/large/revisions/${await offer('lab/large', '2')}`).expect(200);
  });

  test('bound the wait and the queue, and a fetch outlasts its asker and a restart', async () => {
    await offer('lab/slow', '1');
    await restart({ SHED_UPSTREAM_WAIT_SECONDS: '1' });
    const open = holdBack(/slow\?cmd=getbundle|many/);
    const slow = ask('lab/slow').then((reply) => reply);
    await eventually(() => bundlesOf('slow').length > 0);
    const wanted = Array.from({ length: 300 }, (_, index) => ({ owner: 'lab', name: `many${index}` }));
    expect(await refusal(mirror.anonymous.post('/locks/resolve', { wanted }))).toBe('503 upstream-pending');
    const { status, headers } = await slow;
    expect([status, headers['retry-after']]).toEqual([503, '5']);
    expect((await mirror.admin.read('/mirror')).mirror.repositories.waiting).toBe(100);

    await mirror.sql("DELETE FROM mirror_asks WHERE name LIKE 'many%'");
    await mirror.running.stop();
    open();
    await mirror.start(settings());
    await atRest(mirror);
    expect(await entryOf(mirror, 'lab/slow')).toMatchObject({ state: 'mirrored', here: true });
  });

  test('of a closed mirror let no stranger cause a fetch, and a closed upstream needs its token', async () => {
    await offer('lab/closed', '1');
    await author.publish('/installables/lab/closed', tool('closed', '2'), { public: false });
    const { token } = await author.withToken({ scopes: ['read'] });
    await upstream.restart({ SHED_REQUIRE_LOGIN: 'true' });
    await restart();
    expect((await ask('lab/closed')).body.detail).toContain('requires a login, and this mirror has no token');

    await restart({ SHED_UPSTREAM_TOKEN: token!, SHED_REQUIRE_LOGIN: 'true' });
    await ask('lab/closed').expect(401);
    expect([relay.requests, await isHere('closed')]).toEqual([[], false]);
    expect((await resident.read('/installables/lab/closed/revisions')).items).toMatchObject([{ version: '1' }]);
    expect(relay.requests.filter(carriesContent)).toHaveLength(2);

    await offer('lab/for_galaxy', '1');
    await get('/repos/lab/for_galaxy?cmd=heads').expect(401);
    expect(await isHere('for_galaxy')).toBe(false);
    const reader = await resident.withToken({ scopes: ['read'] });
    await get('/repos/lab/for_galaxy?cmd=heads').auth('galaxy', reader.token!).expect(200);
  });
});

describe('mirrors of mirrors', () => {
  const third = useShed();
  const lacks = (shed: TestShed, name: string) => shed.anonymous.get(`/installables/nobody/${name}`).expect(404);

  test('pass a request on', async () => {
    await upstream.restart();
    await restart();
    await offer('lab/far', '1');
    await third.restart({ SHED_UPSTREAM: mirror.running.address });
    await third.anonymous.get('/installables/lab/far/revisions/1').expect(200);
  });

  test('that name each other serve what either has, and do not loop', async () => {
    const neighbour = await third.user('neighbour');
    await neighbour.publish(await neighbour.create('theirs'), tool('theirs', '1'));
    await restart({ SHED_UPSTREAM: third.running.address });
    await ask('neighbour/theirs').expect(200);
    await third.anonymous.get('/installables/shared/first/revisions/9').expect(200);
    await Promise.all([lacks(mirror, 'one'), lacks(third, 'two'), lacks(mirror, 'both'), lacks(third, 'both')]);
    expect([await entryOf(third, 'nobody/one'), await entryOf(mirror, 'nobody/two')]).toEqual([undefined, undefined]);
  });

  test('that name themselves do not loop', async () => {
    await third.restart({ SHED_UPSTREAM: third.running.address });
    await lacks(third, 'anything');
    expect(await metric(third, 'shed_mirror_fetches_total')).toBe(1);
  });
});
