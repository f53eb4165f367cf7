// One repository that is slow, fails or has an odd name must cost nothing else, and must give no wrong answer.
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { eventually } from '../support/host.js';
import { importInto, statuses, useRelay } from '../support/imports.js';
import { atRest, entryOf, holdBackAt, nextRound, offersOf } from '../support/mirrors.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const upstream = useShed({ SHED_RATE_LIMIT: 'off' });
const relay = useRelay(() => upstream.running.address);
const campus = useOidcProvider();
const settings = (groups: string) => ({
  ...campus.settingsAs('CAMPUS', { GROUPS: groups }),
  SHED_UPSTREAM: relay.url,
  SHED_UPSTREAM_DENY: 'denied',
  SHED_IMPORT_RATE: 'off',
});
const mirror = useShed(() => settings('early=staff'));
const { offer, offerSuite } = offersOf(() => upstream.admin);
let resident: Client;

const ask = (label: string, below = '') => mirror.anonymous.get(`/installables/${label}${below}`);
const latest = async (label: string) => (await ask(label, '/revisions/latest')).body.version;
const hasBeenAsked = (pattern: RegExp) => eventually(() => relay.requests.some((url) => pattern.test(url)));
const refresh = (name: string) =>
  `UPDATE mirror_repositories SET checked_at = checked_at - interval '7 hours' WHERE name = '${name}'`;

beforeAll(async () => {
  for (const name of ['lab', 'heir', 'denied', 'taken']) await upstream.admin.post('/groups', { name }).expect(201);
  await offer('taken/first', '1');
  resident = await mirror.user('resident');
  await atRest(mirror);
  await nextRound(mirror, 'UPDATE mirror_upstreams SET owners_due_at = now()');
});
beforeEach(async () => void (await nextRound(mirror)));

describe('a slow download', () => {
  test('holds up no other repository, not even one that shares a pin with it', async () => {
    for (const name of ['slow', 'common']) await offer(`lab/${name}`, '1');
    await offerSuite('lab/suite_slow', 'lab/common', 'lab/slow');
    await offer('lab/common', '2');
    await offerSuite('lab/suite_quick', 'lab/common');
    const open = holdBackAt(relay, /\/slow\?cmd=getbundle/);
    const suite = latest('lab/suite_slow');
    await hasBeenAsked(/\/slow\?cmd=getbundle/);
    const slow = latest('lab/slow');
    expect([await latest('lab/suite_quick'), await latest('lab/common')]).toEqual(['1', '2']);
    open();
    expect([await suite, await slow]).toEqual(['1', '1']);
    expect((await atRest(mirror)).repositories).toMatchObject({ failed: 0, mirrored: 4 });
    expect(relay.requests.filter((url) => url.includes('cmd=getbundle'))).toHaveLength(4);
  });

  test('of a refresh holds up no ask, and an import waits only for what has begun', async () => {
    await offer('lab/slow', '2');
    for (const name of ['quick', 'behind']) await offer(`lab/${name}`, '1');
    const open = holdBackAt(relay, /slow\/revisions\/2\/archive/);
    const refreshed = nextRound(mirror, refresh('slow'));
    await hasBeenAsked(/slow\/revisions\/2\/archive/);
    expect(await latest('lab/quick')).toBe('1');

    const imported = importInto(mirror, relay.url, { names: ['lab/behind'] });
    const waiters = `SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
      WHERE NOT granted AND locktype = 'advisory' AND datname = current_database()`;
    await eventually(async () => (await mirror.sql(waiters)).length > 0);
    const behind = latest('lab/behind');
    await eventually(() => entryOf(mirror, 'lab/behind'));
    open();
    expect([statuses(await imported), await behind]).toEqual([{ 'lab/behind': 'imported' }, '1']);
    await refreshed;
  });

  test('of an archive that two fetches need gives one revision', async () => {
    await offer('lab/both', '1');
    for (const name of ['left', 'right']) await offerSuite(`lab/suite_${name}`, 'lab/both');
    const open = holdBackAt(relay, /both\/revisions\/1\/archive/);
    const suites = Promise.all([latest('lab/suite_left'), latest('lab/suite_right')]);
    await eventually(() => relay.requests.filter((url) => url.endsWith('both/revisions/1/archive')).length === 2);
    open();
    expect(await suites).toEqual(['1', '1']);
    expect((await atRest(mirror)).repositories.failed).toBe(0);
    expect((await ask('lab/both', '/revisions')).body.total).toBe(1);
  });
});

test('what `shed admin import` has left unfinished is finished before it tells its latest revision', async () => {
  await offer('lab/halved', '1', '2');
  relay.meddle = (url) => (url.endsWith('halved/revisions/2/archive') ? 403 : undefined);
  expect((await importInto(mirror, relay.url, { names: ['lab/halved'] }))['lab/halved']!.revisions).toBe(1);
  relay.meddle = () => undefined;
  expect(await latest('lab/halved')).toBe('2');
});

test("a pin to what was handed over is neither dropped nor given the heir's revision", async () => {
  await offer('heir/dep', '1');
  await offerSuite('lab/suite_before', 'heir/dep');
  await latest('heir/dep');
  await atRest(mirror);
  await mirror.admin.put('/owners/heir/controller', { controller: 'resident' }).expect(200);
  const changeset = await offer('heir/dep', '2');
  for (const name of ['after', 'tricked']) await offerSuite(`lab/suite_${name}`, 'heir/dep');
  const problemOf = async (name: string) => (await ask(`lab/suite_${name}`, '/revisions/1')).body.detail;

  expect(await problemOf('after')).toContain(`It pins ${changeset} of heir/dep, which was handed over`);
  await resident.publish('/installables/heir/dep', tool('dep', changeset));
  await ask('heir/dep', `/revisions/${changeset}`).expect(200);
  expect(await problemOf('tricked')).toContain('which was handed over');
  expect((await ask('lab/suite_before', '/revisions/1')).body.members).toMatchObject([{ version: '1' }]);
});

test('an installable under review is absent, although the token sees it', async () => {
  await upstream.admin.create('lab/secret');
  await upstream.tamper("UPDATE installables SET review = 'pending' WHERE name = 'secret'");
  const view = await upstream.admin.read('/installables/lab/secret');
  relay.meddle = (url, _, response) => {
    if (!url.endsWith('/lab/secret')) return undefined;
    // The relay answers as the upstream does to its admin, and has nothing to add.
    return new Promise(() => void response.writeHead(200).end(JSON.stringify(view)));
  };
  await ask('lab/secret').expect(404);
  expect(relay.requests.filter((url) => url.includes('/secret/'))).toEqual([]);
});

describe('what cannot be fetched', () => {
  test("is its own entry's problem in a lock", async () => {
    await offer('denied/dep', '1');
    await offer('lab/fine', '1');
    await offerSuite('lab/suite_denied', 'denied/dep');
    const wanted = ['suite_denied', 'fine', 'unheard_of'].map((name) => ({ owner: 'lab', name }));
    const { results } = (await mirror.anonymous.post('/locks/resolve', { wanted }).expect(200)).body;
    const problem = { code: 'upstream-failed', message: expect.stringContaining('It pins denied/dep, which failed') };
    expect(results).toMatchObject([{ problem }, { problem: null }, { problem: { code: 'not-found' } }]);
    const pins = ['lab/fine@1', 'lab/suite_denied@1'];
    expect((await mirror.anonymous.post('/locks/check', { pins })).body).toMatchObject({
      checked: 2,
      items: [{ pin: pins[1], states: ['missing'], problem }],
    });

    const cli = new Cli(mirror.anonymous);
    const sync = 'sync lab/fine lab/suite_denied --dest box';
    expect(await cli.fails(sync)).toContain('--allow-missing goes on');
    expect(await cli.json(`${sync} --allow-missing`)).toMatchObject({
      revisions: [{ name: 'fine' }],
      missing: [problem],
    });
  });

  test("is so too when the asker's fetches are used up", async () => {
    await mirror.sql("UPDATE mirror_allowances SET used = 5000 WHERE party = 'anonymous'");
    const wanted = ['one_more', 'fine'].map((name) => ({ owner: 'lab', name }));
    const { results } = (await mirror.anonymous.post('/locks/resolve', { wanted })).body;
    await mirror.sql('DELETE FROM mirror_allowances');
    expect(results).toMatchObject([{ problem: { code: 'mirror-limit' } }, { problem: null }]);
  });

  test('keeps nobody from publishing under a new group while the upstream is down', async () => {
    relay.meddle = () => 500;
    await new Cli(resident).ok(`publish ${writeFiles(tool('mine', '1'))} --owner newlab --name mine`);
    expect(await refusal(resident.get('/installables/taken/first'))).toBe('502 upstream-failed');
    await ask('otherlab/mine').expect(502);
  });
});

describe('a Tool Shed name with capitals', () => {
  /** Plays a Tool Shed that knows `lab/NAME` only with a capital, and lists it in its categories alone if `deprecated`. */
  function capitalise(name: string, deprecated: boolean) {
    const spelled = name[0]!.toUpperCase() + name.slice(1);
    relay.meddle = (url, body) => {
      if (url.startsWith('/api/v1/')) return 404;
      if (/[?&]name=/.test(url) && !url.includes(`name=${spelled}&`)) return Buffer.from('[{},{},{}]');
      if (url.includes('filter=') && deprecated) return Buffer.from('[]');
      if (!url.startsWith('/api/')) return undefined;
      const text = String(body).replaceAll(`"name":"${name}"`, `"name":"${spelled}"`);
      return Buffer.from(deprecated ? text.replaceAll('"deprecated":false', '"deprecated":true') : text);
    };
  }

  // The relay has been a Galaxy Shed with a log so far.
  beforeEach(() => mirror.sql('DELETE FROM remote_logs'));

  test('is fetched although it is deprecated and has been missed in lower case', async () => {
    await offer('lab/old', '1');
    capitalise('old', true);
    for (const name of ['old', 'OLD', 'OLD']) await ask(`lab/${name}`).expect(404);
    expect(relay.requests.filter((url) => url.includes('name=OLD'))).toHaveLength(1);
    expect((await ask('lab/Old')).body).toMatchObject({ name: 'old', deprecated: true });
  });

  test('is followed when it is deprecated later', async () => {
    await offer('lab/aging', '1');
    capitalise('aging', false);
    expect((await ask('lab/aging')).body.deprecated).toBe(false);
    await atRest(mirror);
    capitalise('aging', true);
    await nextRound(mirror, refresh('aging'));
    expect((await ask('lab/aging')).body.deprecated).toBe(true);
  });

  test('is found by the command in the categories', async () => {
    await upstream.admin.publish(await upstream.admin.create('lab/filed', { tags: ['Imaging'] }), tool('filed', '1'));
    capitalise('filed', true);
    expect(statuses(await importInto(mirror, relay.url, { names: ['lab/filed'] }))).toEqual({
      'lab/filed': 'imported',
    });
  });
});

test("a provider's rule gets its group at the first start, but never an owner of the upstream", async () => {
  await mirror.restart(settings('taken=staff; later=staff'));
  const statusOf = async (name: string) => (await mirror.anonymous.get(`/groups/${name}`)).status;
  expect([await statusOf('early'), await statusOf('taken'), await statusOf('later')]).toEqual([200, 404, 200]);
});
