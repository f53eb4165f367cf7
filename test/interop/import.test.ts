// Imports from the real Tool Shed, and gives the result to the real Mercurial and to Galaxy's installer.
import { chmodSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { codes, refusal } from '../support/client.js';
import { unpackCorpus } from '../support/corpus.js';
import { tempFolder } from '../support/folders.js';
import { carriesContent, importInto, operatorOf, statuses, useRelay } from '../support/imports.js';
import { atRest } from '../support/mirrors.js';
import { dependencies, type Files, tool, toolXml } from '../support/packages.js';
import { createDatabase, PASSWORD, TestShed, useShed } from '../support/shed.js';
import { readTree, useHg, verify } from './support/mercurial.js';
import { useNginx } from './support/nginx.js';
import { clients, galaxy, oldMercurial } from './support/python.js';
import { useSession } from './support/session.js';
import { useTinyproxy } from './support/tinyproxy.js';
import { useRealToolShed, useToolShedUser } from './support/tool-shed-server.js';

jest.setTimeout(600_000);

const toolShed = useRealToolShed();
const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const relay = useRelay(() => toolShed.url);
const proxy = useTinyproxy();
const [hg, oldHg] = [useHg(clients), useHg(oldMercurial)];
const installer = useSession(galaxy, 'galaxy_installs');
const OWNER = 'recetox';
const CATEGORIES = ['Metabolomics', 'Proteomics', 'Old things'];
const { api, key, create, upload, installable, workingCopyOf } = useToolShedUser(toolShed, OWNER, CATEGORIES);

/** A verified clone: its log, with the numbers, and its files. */
async function cloneOf(url: string, name: string, release = hg) {
  const folder = tempFolder();
  await release('clone', `${url}/repos/${OWNER}/${name}`, folder);
  await verify(release, folder);
  const log = await release('log', '-R', folder, '-T', '{rev} {node} {p1node} {p2node} {date} {file_copies} {tags}\n');
  return { folder, log: log.trimEnd().split('\n') };
}

describe('a suite of the corpus, which Planemo has uploaded three times', () => {
  const SUITE = 'suite_mzspeclib';
  let members: string[];
  let firstPin: string;

  beforeAll(async () => {
    const cwd = join(unpackCorpus(), 'RECETOX/tools/mzspeclib');
    const planemo = (command: string) =>
      clients.run('planemo', [command, '--shed_target', toolShed.url, '--shed_key', key(), '-m', command], { cwd });
    const edit = (change: (text: string) => string) =>
      writeFileSync(join(cwd, 'macros.xml'), change(readFileSync(join(cwd, 'macros.xml'), 'utf8')));
    await planemo('shed_create');
    members = (await api('/repositories')).map(({ name }) => name).filter((name) => name !== SUITE);
    [firstPin] = (await installable(toolShed.url, members[0]!)) as [string];
    edit((text) => `${text}\n<!-- Changed without a new version. -->\n`);
    await planemo('shed_upload');
    edit((text) => text.replace(/(name="@TOOL_VERSION@">)[^<]+/, (_, start) => `${start}99.0`));
    await planemo('shed_upload');
  });

  test('comes with its members, and every changeset id and number is equal', async () => {
    await api('/tools/build_search_index', undefined, 'PUT', toolShed.adminToken);
    const operator = operatorOf(shed, { SHED_FETCH_PROXY: proxy.url });
    const rows = await operator.json(['admin', 'import', relay.url, `${OWNER}/${SUITE}`]);
    expect(proxy.requests()).toHaveLength(relay.requests.length);
    expect(
      rows
        .map(({ name, status, changesets, revisions, warnings }) => [name, status, changesets, revisions, warnings])
        .sort(),
    ).toEqual([[SUITE, 'imported', 3, 1, []], ...members.map((name) => [name, 'imported', 3, 2, []])].sort());
    expect(members.length).toBeGreaterThan(1);
    for (const name of [SUITE, ...members]) {
      const theirs = await cloneOf(toolShed.url, name);
      for (const release of [hg, oldHg]) {
        const ours = await cloneOf(shed.url, name, release);
        expect([ours.log, readTree(ours.folder)]).toEqual([theirs.log, readTree(theirs.folder)]);
      }
      expect(await installable(shed.url, name)).toEqual(await installable(toolShed.url, name));
      const [{ description, create_time: created }] = await api(`/repositories?name=${name}`);
      expect(await shed.anonymous.read(`/installables/${OWNER}/${name}`)).toMatchObject({
        synopsis: description.trim(),
        tags: ['Metabolomics', 'Proteomics'],
        createdAt: `${created.slice(0, 23)}Z`,
      });
    }
    const { revisions } = await new Cli(shed.anonymous).json(`install ${OWNER}/${SUITE} --dest tools`);
    expect(revisions).toHaveLength(members.length + 1);
  });

  test('is not transferred again', async () => {
    expect(new Set(Object.values(statuses(await importInto(shed, relay.url))))).toEqual(new Set(['unchanged']));
    expect(relay.requests.filter(carriesContent)).toEqual([]);
  });

  test("gives Galaxy's installer an old pin, and one that the Tool Shed had replaced", async () => {
    const [name] = members as [string];
    const [old] = await installable(toolShed.url, name);
    expect(old).not.toBe(firstPin);
    for (const pin of [old, firstPin]) {
      await installer('start', tempFolder(), shed.url);
      await installer('install', OWNER, name, pin, true);
      const [record] = await installer('installed', name);
      expect(record).toMatchObject({ status: 'Installed', changeset: old, upgradeAvailable: true });
      expect(await hg('identify', '--id', '-R', record.folder)).toBe(`${old}\n`);
    }
  });

  test('installs whole from a mirror, but only in a Galaxy that also knows the Tool Shed that it names', async () => {
    const install = async () => installer('install', OWNER, SUITE, (await installable(shed.url, SUITE))[0], true);
    await installer('start', tempFolder(), shed.url);
    await install();
    expect(await installer('installed', SUITE)).toMatchObject([{ status: 'Error' }]);
    await installer('start', tempFolder(), shed.url, toolShed.url);
    await install();
    for (const name of [SUITE, ...members]) {
      expect(await installer('installed', name)).toMatchObject([{ status: 'Installed' }]);
    }
  });

  describe("on an empty mirror, whose upstream has the public Tool Shed's limits", () => {
    const nginx = useNginx(() => toolShed.url);
    const mirror = new TestShed();
    beforeAll(async () => {
      const account = { username: 'bystander', email: 'bystander@example.org', password: PASSWORD };
      await api('/users', account, 'POST', toolShed.adminToken);
      await mirror.start({ SHED_UPSTREAM: nginx.url, SHED_UPSTREAM_WAIT_SECONDS: '500' });
    });
    afterAll(() => mirror.stop());

    test("is fetched once for Galaxy's install and twenty other askers, without a refusal", async () => {
      const [changeset] = await installable(toolShed.url, SUITE);
      await installer('start', tempFolder(), mirror.url, toolShed.url);
      const [, ...lists] = await Promise.all([
        installer('install', OWNER, SUITE, changeset, true),
        ...Array.from({ length: 20 }, () => installable(mirror.url, SUITE)),
      ]);
      expect(lists).toEqual(Array(20).fill([changeset]));
      for (const name of [SUITE, ...members]) {
        const theirs = await installable(toolShed.url, name);
        const [record] = await installer('installed', name);
        expect(record).toMatchObject({ status: 'Installed', changeset: theirs.at(-1) });
        expect(await hg('identify', '--id', '-R', record.folder)).toBe(`${theirs.at(-1)}\n`);
        expect(await hg('paths', 'default', '-R', record.folder)).toBe(`${mirror.url}/repos/${OWNER}/${name}\n`);
        expect(await installable(mirror.url, name)).toEqual(theirs);
      }

      expect(await atRest(mirror)).toMatchObject({ problem: null, repositories: { mirrored: members.length + 1 } });
      const urls = nginx.requests().map(({ url }) => url);
      expect([nginx.refusals(), urls.filter(carriesContent).length]).toEqual([[], members.length + 1]);
      expect(urls.filter((url, index) => url.includes(OWNER) && urls.indexOf(url) < index)).toEqual([]);
    });

    test("tells a miss from a failure, and keeps the Tool Shed's owners from being taken", async () => {
      expect(await refusal(mirror.anonymous.get(`/installables/${OWNER}/absent`))).toBe('404 not-found');
      expect(await refusal(mirror.admin.post('/groups', { name: 'bystander' }))).toBe('409 name-reserved');
      await nginx.stop();
      expect(await refusal(mirror.anonymous.get(`/installables/${OWNER}/unknown`))).toBe('502 upstream-failed');
    });

    test('serves `shed sync --mirror` while the upstream is stopped', async () => {
      const cli = new Cli(mirror.anonymous);
      const entry = { tool_shed_url: nginx.url, owner: OWNER };
      const [old] = await installable(toolShed.url, members[0]!);
      const tools = [
        { ...entry, name: SUITE },
        { ...entry, name: members[0], revisions: [old] },
      ];
      writeFiles({ 'tools.yml': JSON.stringify({ tools }) }, cli.home);
      await cli.ok(`sync tools.yml --dest toolbox --mirror ${mirror.url}`);
      const files = Object.keys(readTree(join(cli.home, 'toolbox')));
      const folderOf = (name: string, changeset?: string) =>
        `${new URL(nginx.url).host}/repos/${OWNER}/${name}/${changeset}/`;
      const folders = [folderOf(members[0]!, old)];
      for (const name of [SUITE, ...members])
        folders.push(folderOf(name, (await installable(toolShed.url, name)).at(-1)));
      expect(folders.filter((folder) => !files.some((file) => file.includes(folder)))).toEqual([]);
    });
  });

  test('goes on with a publish after the hand-over', async () => {
    const [name] = members as [string];
    const before = await cloneOf(toolShed.url, name);
    const heir = await shed.user('heir');
    await shed.admin.put(`/installables/${OWNER}/${name}/controller`, { controller: 'heir' }).expect(200);
    const { changeset } = await heir.publish(`/installables/${OWNER}/${name}`, tool(name, '100'));
    await hg('pull', '--update', '-R', before.folder, `${shed.url}/repos/${OWNER}/${name}`);
    await verify(hg, before.folder);
    expect(await hg('log', '-R', before.folder, '-r', 'head()', '-T', '{rev} {node|short}')).toBe(`3 ${changeset}`);
    expect(Object.keys(readTree(before.folder))).toEqual([`${name}.xml`]);
  });
});

describe('history from the days of `hg push`', () => {
  const PATH = `/installables/${OWNER}/tangled`;
  let [id, folder] = ['', ''];
  const inRepository = (...args: string[]) => hg('--cwd', folder, ...args);
  const commit = async (files: Files, message = 'Change') => {
    writeFiles(files, folder);
    await inRepository(
      'commit',
      '--addremove',
      '-u',
      'Zoë <zoe@example.org>',
      '-d',
      '2012-03-04 05:06 -0700',
      '-m',
      message,
    );
  };
  const importAgain = async () => {
    await api(`/repositories/${id}/reset_metadata`, {});
    return (await importInto(shed, relay.url, { names: [`${OWNER}/tangled`] }))[`${OWNER}/tangled`]!;
  };
  /** Each changeset can be cloned alone, and a clone of it from the Tool Shed can pull the rest from us. */
  async function expectSameHistory() {
    const { log } = await cloneOf(toolShed.url, 'tangled');
    for (const release of [hg, oldHg]) expect((await cloneOf(shed.url, 'tangled', release)).log).toEqual(log);
    for (const [number, node] of log.map((line) => line.split(' ') as [string, string])) {
      const [ours, theirs] = [tempFolder(), tempFolder()];
      await hg('clone', '-r', number, `${shed.url}/repos/${OWNER}/tangled`, ours);
      expect(await hg('log', '-R', ours, '-r', '.', '-T', '{rev} {node}')).toBe(`${number} ${node}`);
      await hg('clone', '-r', number, folder, theirs);
      await hg('pull', '-R', theirs, `${shed.url}/repos/${OWNER}/tangled`);
      for (const clone of [ours, theirs]) await verify(hg, clone);
      expect(await hg('log', '-R', theirs, '-T', 'x')).toHaveLength(log.length);
    }
  }

  beforeAll(async () => {
    id = await create('tangled');
    await upload(id, tool('tangled', '1', { 'shared.txt': 'a\nb\nc\nd\ne\n', 'old.txt': 'Moves', 'gone.txt': 'Goes' }));
    folder = workingCopyOf('tangled');
  });

  test('keeps its merges, heads, copies, tags, links and odd names, also when it comes in two runs', async () => {
    await inRepository('rename', 'old.txt', 'new.txt');
    await inRepository('remove', 'gone.txt');
    await commit({ 'shared.txt': 'A\nb\nc\nd\ne\n', 'marked.bin': '\x01\nlooks like metadata', empty: '' });
    await inRepository('update', '0');
    await commit({ 'shared.txt': 'a\nb\nc\nd\nE\n', 'tangled.xml': toolXml('tangled', '2') });
    expect(await importAgain()).toMatchObject({ status: 'imported', changesets: 3 });
    await expectSameHistory();

    await inRepository('update', '1');
    await commit({ 'side.txt': 'On the side' });
    await inRepository('merge', '--tool', ':merge');
    await commit({}, 'Merge');
    await inRepository('tag', '-u', 'zoe', 'v2');
    await inRepository('update', '3');
    await inRepository('branch', 'abandoned');
    await commit({}, 'A branch that changes no file');
    await inRepository('update', 'default');
    symlinkSync('shared.txt', join(folder, 'link.txt'));
    symlinkSync('../nowhere', join(folder, 'dangling'));
    cpSync(join(folder, 'new.txt'), join(folder, 'NEW.txt'));
    chmodSync(join(folder, 'side.txt'), 0o755);
    await commit({ 'gone.txt': 'Back', 'tangled.xml': toolXml('tangled', '3') }, 'Ünïcode\n\nin full');
    const outcome = await importAgain();
    expect(outcome).toMatchObject({ status: 'updated', changesets: 5 });
    expect(outcome.warnings.map(({ path, message }) => path ?? message).sort()).toEqual(['dangling', 'new.txt']);
    await expectSameHistory();

    const latest = await shed.anonymous.read(`${PATH}/revisions/latest`);
    expect(latest).toMatchObject({
      version: '3',
      message: 'Ünïcode\n\nin full',
      publishedAt: '2012-03-04T12:06:00.000Z',
    });
    const cli = new Cli(shed.anonymous);
    await cli.ok(`install ${OWNER}/tangled --dest tools`);
    const installed = readTree(join(cli.home, `tools/${OWNER}/tangled/3`));
    expect([String(installed['link.txt']!.content), installed['side.txt']!.executable]).toEqual([
      'A\nb\nc\nd\nE\n',
      true,
    ]);
  });

  test('keeps a name that is not UTF-8, and can be continued', async () => {
    writeFileSync(Buffer.from(`${folder}/caf\xe9.txt`, 'latin1'), 'Latin-1');
    await commit({});
    const outcomes = await importInto(shed, relay.url, { names: [`${OWNER}/tangled`] });
    expect(outcomes[`${OWNER}/tangled`]).toMatchObject({ status: 'updated', changesets: 1, revisions: 0 });
    await shed.admin.put(`${PATH}/controller`, { controller: 'admin' }).expect(200);
    const { changeset } = await shed.admin.publish(PATH, tool('tangled', '4', { 'side.txt': 'On the side' }));
    const { folder: clone, log } = await cloneOf(shed.url, 'tangled');
    expect(log[0]).toMatch(new RegExp(`^9 ${changeset}\\w+ ${(await inRepository('id', '--debug', '-i')).trim()}`));
    expect(Object.keys(readTree(clone)).sort()).toEqual(['side.txt', 'tangled.xml']);
    const previous = await fetch(
      `${shed.url}/repository/previous_changeset_revisions?owner=${OWNER}&name=tangled&changeset_revision=${changeset}`,
    );
    expect(await previous.text()).not.toContain((await shed.anonymous.read(`${PATH}/revisions/3`)).changeset);
  });
});

test('circular dependencies, deprecation and malware come along as far as they can', async () => {
  const [hen, egg, retired, hidden] = [
    await create('hen'),
    await create('egg'),
    await create('retired'),
    await create('hidden'),
  ];
  await upload(hen, tool('hen', '1'));
  await upload(egg, tool('egg', '1', dependencies(`${OWNER}/hen`)));
  await upload(hen, tool('hen', '1', dependencies(`${OWNER}/egg`)));
  await upload(retired, tool('retired', '1'));
  await upload(hidden, tool('hidden', '1'));
  await api(`/repositories/${hidden}/deprecated`, undefined, 'PUT');
  const first = await importInto(shed, relay.url, { owners: [OWNER] });
  const warningsOf = (...names: string[]) =>
    names.flatMap((name) => first[`${OWNER}/${name}`]!.warnings.map(({ message }) => message));
  expect(warningsOf('hen', 'egg')).toEqual([expect.stringContaining('leads in a circle')]);
  expect(statuses(first)[`${OWNER}/hidden`]).toBe('failed fetch-failed');

  // The other way to list revisions must give the same.
  relay.meddle = (url) => (url.endsWith('/metadata') ? 500 : undefined);
  await api(`/repositories/${hidden}/deprecated`, undefined, 'DELETE');
  await api(`/repositories/${retired}/deprecated`, undefined, 'PUT');
  await api(
    `/repositories/${egg}/revisions/${(await installable(toolShed.url, 'egg'))[0]}/malicious`,
    undefined,
    'PUT',
  );
  // This Tool Shed answers 500 for the history of a deprecated repository.
  const second = Object.entries(statuses(await importInto(shed, relay.url)));
  expect(second.filter(([, status]) => status.startsWith('failed'))).toEqual([
    [`${OWNER}/retired`, 'failed fetch-failed'],
  ]);
  expect(await shed.anonymous.read(`/installables/${OWNER}/hidden`)).toMatchObject({ deprecated: false, latest: '1' });
  expect(await shed.anonymous.read(`/installables/${OWNER}/retired`)).toMatchObject({
    deprecated: true,
    latest: '1',
    tags: ['Old things'],
  });
  expect(await shed.anonymous.read(`/installables/${OWNER}/egg/revisions/1`)).toMatchObject({ quarantined: true });
});

test('a name that nobody can create here is imported, and Galaxy installs it', async () => {
  await upload(await create('_helper'), tool('helper', '1'));
  await importInto(shed, relay.url, { names: [`${OWNER}/_helper`] });
  await installer('start', tempFolder(), shed.url);
  await installer('install', OWNER, '_helper', (await installable(toolShed.url, '_helper'))[0], true);
  expect(await installer('installed', '_helper')).toMatchObject([{ status: 'Installed' }]);
});

test('what an upload would be refused for is only a warning', async () => {
  const broken = '<tool id="broken" name="B" version="1"><command>&undefined;</command></tool>';
  const files = tool('flawed', '1', { 'broken.xml': broken, 'a.txt': 'One', 'A.txt': 'Another' });
  await upload(await create('flawed'), files);
  await shed.admin.upload(await shed.admin.create('flawed'), tool('flawed', '1', { 'broken.xml': broken })).expect(422);
  await importInto(shed, relay.url, { names: [`${OWNER}/flawed`] });
  const revision = await shed.anonymous.read(`/installables/${OWNER}/flawed/revisions/1`);
  expect(codes(revision)).toEqual(['unreadable-file', 'file-left-out']);
});

test('all of it passes the check, survives a backup, and can be imported by a further shed', async () => {
  const file = join(tempFolder(), 'backup.tar');
  expect(await operatorOf(shed).ok('admin check')).toContain('Nothing is damaged.');
  await operatorOf(shed).ok(['admin', 'backup', file]);
  const [restored, further, database] = [new TestShed(), new TestShed(), await createDatabase()];
  try {
    const env = { DATABASE_URL: database.url, SHED_DATA_DIR: tempFolder() };
    await operatorOf(shed, env).ok(['admin', 'restore', file]);
    await restored.start(env);
    await further.start();
    const outcomes = statuses(
      await importInto(further, restored.running.address, {
        names: ['tangled', 'suite_mzspeclib', '_helper'].map((name) => `${OWNER}/${name}`),
      }),
    );
    expect(new Set(Object.values(outcomes))).toEqual(new Set(['imported']));
    expect((await cloneOf(further.url, 'tangled')).log).toEqual((await cloneOf(shed.url, 'tangled')).log);
    expect(await restored.anonymous.read('/changes?limit=1000')).toEqual(
      await shed.anonymous.read('/changes?limit=1000'),
    );
    expect(await operatorOf(further).ok('admin check')).toContain('Nothing is damaged.');
  } finally {
    await Promise.all([restored.stop(), further.stop()]);
    await database.drop();
  }
});

test("at the Tool Shed's own address it serves a Galaxy that installed from there, and installs a suite", async () => {
  const [suite, [member]] = ['suite_mzspeclib', await api('/repositories?name=mzspeclib_validate')];
  const [old, latest] = await installable(toolShed.url, member.name);
  await installer('start', tempFolder(), toolShed.url);
  await installer('install', OWNER, member.name, old, true);
  await toolShed.stop();
  await shed.restart({ SHED_URL: toolShed.url, SHED_PORT: new URL(toolShed.url).port });

  await installer('install', OWNER, suite, (await installable(toolShed.url, suite))[0], true);
  await installer('check');
  expect(await installer('installed', suite)).toMatchObject([
    { status: 'Installed', dependencies: expect.arrayContaining([member.name]), missingDependencies: [] },
  ]);
  expect(await installer('installed', member.name)).toMatchObject([
    { changeset: old, status: 'Installed', upgradeAvailable: true },
    { changeset: latest, status: 'Installed' },
  ]);
});
