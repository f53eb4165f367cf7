// Where `shed sync` fetches from, what it tells each shed, and whom it trusts.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, codes } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { useHost } from '../support/host.js';
import { importInto } from '../support/imports.js';
import { dependencies, tool, workflow } from '../support/packages.js';
import { asToolShed, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { Cli, snapshot, writeFiles } from './cli.js';
import { namesOf, Toolbox } from './toolbox.js';

const [shed, other] = [useShed(), useShed()];
const proxy = useProxy(() => shed.url);
const liar = useHost();
const gpg = useGpg();
let lab: Client;

const newToolbox = (env: Record<string, string> = {}, client = shed.anonymous) => new Toolbox(new Cli(client, env));
const listOf = (...tools: object[]) => `${writeFiles({ 'list.yml': JSON.stringify({ tools }) })}/list.yml`;

beforeAll(async () => {
  lab = await shed.user('lab');
  await lab.publish(await lab.create('base'), tool('base', '1'));
  await lab.publish(await lab.create('cut'), tool('cut', '1', dependencies('lab/base')));
  await lab.publish(await lab.create('suite_text'), dependencies('lab/cut'));
  await other.admin.publish(await other.admin.create('sort'), tool('sort', '1'));
});

test('each entry comes from the shed that it names, and a credential goes only to its own', async () => {
  const toolbox = newToolbox({ HTTP_PROXY: proxy.url }, lab);
  const list = listOf(
    { owner: 'lab', name: 'base' },
    { owner: 'admin', name: 'sort', tool_shed_url: `${new URL(other.url).host}/` },
  );
  const { added } = await toolbox.sync(list);
  expect(added.map(({ name, host }) => `${name} http://${host}`).sort()).toEqual([
    `base ${shed.url}`,
    `sort ${other.url}`,
  ]);
  const signedIn = () =>
    new Set(proxy.passages.flatMap(({ url, headers }) => (headers.authorization ? new URL(url).origin : [])));
  expect(signedIn()).toEqual(new Set([lab.url]));

  proxy.passages = [];
  await toolbox.sync(`admin/sort --url ${other.url} --keep`);
  expect(signedIn()).not.toContain(other.url);
});

test("through a mirror the ids keep their hosts, and the origin's lock gives the same bytes", async () => {
  await importInto(other, shed.running.address, { names: ['lab/suite_text'] });
  const [direct, mirrored, byLock] = [
    newToolbox(),
    newToolbox({ HTTP_PROXY: proxy.url }),
    newToolbox({ HTTP_PROXY: proxy.url }),
  ];
  await direct.sync('lab/suite_text');
  await mirrored.sync(`lab/suite_text --url ${shed.url} --mirror ${other.url}`);
  await byLock.sync(`${direct.path('shed.lock')} --mirror ${other.url}`);
  expect([mirrored.snapshotLessLogs(), byLock.snapshot()]).toEqual([direct.snapshotLessLogs(), direct.snapshot()]);

  const flow = writeFiles({ 'flow.ga': JSON.stringify(workflow('https://far.test', ['lab/base/base/1'])) });
  await mirrored.sync(`${flow}/flow.ga --mirror ${other.url} --yes`);
  expect(mirrored.read('shed_tool_conf.xml')).toContain('guid="far.test/repos/lab/base/base/1"');
  expect(new Set(proxy.passages.map(({ url }) => new URL(url).origin))).toEqual(new Set([other.url]));
});

test('a private revision comes with a saved sign-in, and not without', async () => {
  await lab.publish('/installables/lab/base', tool('base', '2'), { public: false, version: 'draft' });
  const toolbox = newToolbox({ SHED_URL: shed.url });
  expect(await toolbox.fails('lab/base@draft')).toContain('[not-found]');
  await toolbox.cli.ok('login --with-token', (await lab.withToken()).token);
  await toolbox.sync('lab/base@draft');
  expect(toolbox.tools).toEqual(['lab/base/base/2']);
  await toolbox.cli.ok('cache prune --all');
  const copy = new Toolbox(toolbox.cli);
  await copy.sync(toolbox.path('shed.lock'));
  expect(copy.snapshot()).toEqual(toolbox.snapshot());
});

test('a rerun hears of a yank and of a quarantine, in three requests', async () => {
  const path = await lab.create('doomed');
  await lab.publish(path, tool('doomed', '1'));
  const toolbox = newToolbox({ HTTP_PROXY: proxy.url });
  await toolbox.sync('lab/doomed lab/base');
  await lab.put(`${path}/revisions/1/yank`, { reason: 'Slow' }).expect(200);
  proxy.passages = [];
  expect([codes(await toolbox.sync('lab/doomed lab/base')), proxy.passages.length]).toEqual([['yanked'], 3]);
  await shed.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Malware' }).expect(200);
  expect(await new Toolbox(toolbox.cli).fails(toolbox.path('shed.lock'))).toMatch(/Malware.*\[quarantined\]/);
  proxy.fault = () => 200;
  await toolbox.fails('lab/doomed lab/base');
  proxy.fault = () => undefined;
  expect(await toolbox.fails('lab/cut --keep')).toContain('[quarantined]');
  expect(namesOf((await toolbox.sync('lab/cut --keep --allow-missing --yes')).removed)).toEqual(['lab/doomed']);
  expect((await toolbox.sync('lab/cut --keep')).differs).toBe(false);
});

test('a lock is fetched by the address that the user has for its shed', async () => {
  const [first, second] = [newToolbox(), newToolbox({ SHED_URL: proxy.url })];
  await first.sync('lab/base');
  await second.sync(first.path('shed.lock'));
  expect(proxy.passages.filter(({ url }) => url.endsWith('/archive'))).toHaveLength(1);
  expect(await newToolbox({ SHED_URL: '' }).fails(`lab/base --mirror ${other.url}`)).toContain('--url');
});

test.each(['changeset', 'name'])("a shed's %s that is a path is refused", async (field) => {
  const answer = (await shed.anonymous.post('/locks/resolve', { wanted: [{ owner: 'lab', name: 'base' }] })).body;
  for (const each of [answer.revisions[0], answer.results[0].revision]) each[field] = '../../../../../../escaped';
  liar.routes
    .set('/api/v1/about', { software: 'galaxy-shed', requireLogin: false })
    .set('/api/v1/locks/resolve', answer);
  expect(await newToolbox().fails(`lab/base --url ${liar.url}`)).toMatch(
    /answers with .*escaped.*\[checksum-mismatch\]/,
  );
});

describe('with signatures', () => {
  let key: string;
  async function sign(name: string) {
    const path = `/installables/lab/${name}/revisions/1`;
    const signature = String(gpg.sign(key, await lab.bytes(`${path}/archive`)));
    await lab.post(`${path}/signatures`, { signature }).expect(201);
  }

  test('a suite vouches for members but not dependencies, in every run and offline too', async () => {
    key = gpg.generate();
    await lab.post('/users/lab/keys', { armoredKey: gpg.export(key) }).expect(201);
    const toolbox = newToolbox();
    await toolbox.sync('lab/suite_text');
    await sign('suite_text');
    expect(await toolbox.fails(`lab/suite_text --trust ${key}`)).toMatch(
      /^error: .*lab\/base@1 is not signed.*\[signature-required\]\n$/,
    );
    await sign('base');
    await toolbox.sync(`lab/suite_text --trust ${key}`);
    const offline = new Toolbox(toolbox.cli);
    expect(await offline.fails(`lab/suite_text --offline --trust ${'0'.repeat(40)}`)).toContain('[signature-required]');
    await offline.sync(`lab/suite_text --offline --trust ${key}`);
    expect(offline.snapshot()).toEqual(toolbox.snapshot());

    gpg.revoke(key);
    await lab.post('/users/lab/keys', { armoredKey: gpg.export(key) });
    expect(await toolbox.fails('lab/suite_text --require-signature')).toMatch(/revoked.*\[signature-required\]/s);
  });
});

describe('from a Tool Shed', () => {
  test('each history is fetched once, without a credential, at four requests a second', async () => {
    proxy.fault = asToolShed;
    const toolbox = newToolbox({}, lab);
    const started = performance.now();
    await toolbox.sync(`lab/suite_text lab/cut --url ${proxy.url}`);
    // A slow machine only makes this truer.
    expect(performance.now() - started).toBeGreaterThan((proxy.passages.length - 1) * 250);
    expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/cut/cut/1']);
    expect(proxy.passages.filter(({ url }) => url.includes('getbundle'))).toHaveLength(3);
    expect(proxy.passages.filter(({ headers }) => headers.authorization)).toEqual([]);

    proxy.passages = [];
    const copy = new Toolbox(toolbox.cli);
    await copy.sync(toolbox.path('shed.lock'));
    expect([snapshot(copy.dest), proxy.passages.map(({ url }) => url)]).toEqual([
      toolbox.snapshot(),
      ['/api/v1/about'],
    ]);
    expect(await copy.fails(`${toolbox.path('shed.lock')} --require-signature`)).toContain('has no signatures');
  });

  test('every repository that fails is named', async () => {
    proxy.fault = (url) => (url.includes('getbundle') ? 403 : asToolShed(url));
    const said = await newToolbox().fails(`lab/base lab/cut lab/absent --url ${proxy.url} --rate off`);
    expect(said.match(/(?<=^failed: )[\w/]+/gm)).toEqual(['lab/absent', 'lab/base', 'lab/cut']);
    expect(said).toContain('[sync-failed]');
  });
});
