// Syncs from the real Tool Shed. None of our servers runs until a test starts the mirror.
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { Cli, snapshot, writeFiles } from '../cli/cli.js';
import { carriesContent, importInto, statuses, useRelay } from '../support/imports.js';
import { dependencies, type Files, tool, toolXml, workflow } from '../support/packages.js';
import { TestShed } from '../support/shed.js';
import { useHg } from './support/mercurial.js';
import { OFFLINE } from './support/offline.js';
import { clients } from './support/python.js';
import { useRealToolShed, useToolShedUser } from './support/tool-shed-server.js';

jest.setTimeout(300_000);

const OWNER = 'lab';
const toolShed = useRealToolShed();
const relay = useRelay(() => toolShed.url);
const { api, create, upload, installable, workingCopyOf } = useToolShedUser(toolShed, OWNER, ['Tools']);
const hg = useHg(clients);
const mirror = new TestShed();

const ids: Record<string, string> = {};
/** Every changeset of each repository, from the oldest on. */
const changesets: Record<string, string[]> = {};
let sources: Files;
/** The first to sync, whose cache and toolbox later tests go on with. */
let admin: Cli;
let firstTree: ReturnType<typeof snapshot>;
let firstLock: string;
let credentials: string[];

async function release(name: string, files: Files) {
  ids[name] ??= await create(name, name.startsWith('suite') ? { type: 'repository_suite_definition' } : {});
  await upload(ids[name], files);
  await noteTip(name);
}

async function noteTip(name: string) {
  (changesets[name] ??= []).push(await hg('log', '-R', workingCopyOf(name), '-r', 'tip', '-T', '{node|short}'));
}

/** The command on a machine with an empty cache. It has a token, which is not for a Tool Shed. */
function newcomer(files: Files = sources) {
  const cli = new Cli({ url: relay.url, token: 'meant-for-a-galaxy-shed' }, OFFLINE);
  writeFiles(files, cli.home);
  return cli;
}

const listOf = (...tools: object[]) => JSON.stringify({ tools: tools.map((each) => ({ owner: OWNER, ...each })) });
const syncing = (what = 'tools.yml analysis.ga') => `sync ${what} --dest toolbox --rate off`;
const treeOf = (cli: Cli) => snapshot(join(cli.home, 'toolbox'));
const textOf = (cli: Cli, path: string) => readFileSync(join(cli.home, path), 'utf8');
/** Names each revision by its number in the history. */
const numbered = (revisions) =>
  revisions.map(({ name, changeset }) => `${name}:${changesets[name]!.indexOf(changeset)}`);

/** Each transfer of history, with the number of the changeset that it starts after. */
function pulls() {
  const described = relay.requests.filter(carriesContent).map((request) => {
    const { pathname, searchParams } = new URL(request, relay.url);
    return { name: pathname.split('/').at(-1), changeset: searchParams.get('common')!.slice(0, 12) };
  });
  return numbered(described)
    .map((pull) => pull.replace(':-1', ''))
    .sort();
}

beforeEach(() => {
  credentials = [];
  relay.meddle = (_url, _body, { req }) => void credentials.push(...(req.headersDistinct.authorization ?? []));
});
afterEach(() => expect(credentials).toEqual([]));
afterAll(() => mirror.stop());

beforeAll(async () => {
  await release('base', tool('base', '1.0', { build: 'first' }));
  await release('member', tool('member', '1.0', dependencies(`${OWNER}/base`)));
  await release('rebuilt', tool('rebuilt', '1.0', { build: 'first' }));
  await release('suite_all', dependencies(`${OWNER}/member`, `${OWNER}/rebuilt`));
  for (const name of ['base', 'rebuilt']) await release(name, tool(name, '1.0', { build: 'second' }));
  await release('rebuilt', tool('rebuilt', '2.0'));
  for (const version of ['1.9', '1.10']) await release('unpinned', tool('unpinned', version));
  for (const version of ['1.0', '2.0', '3.0']) await release('step', tool('step', version));

  await release('linked', tool('linked', '1.0', { 'scripts/run.sh': { content: 'true\n', mode: 0o755 } }));
  symlinkSync('scripts/run.sh', join(workingCopyOf('linked'), 'run.sh'));
  await hg('commit', '--addremove', '-R', workingCopyOf('linked'), '-u', OWNER, '-m', 'Link');
  await api(`/repositories/${ids.linked}/reset_metadata`, {});
  await noteTip('linked');

  const steps = [`${OWNER}/step/step/1.0`, `${OWNER}/step/step/2.0@${changesets.step![1]}`];
  sources = {
    'analysis.ga': JSON.stringify(workflow(relay.url, steps)),
    'tools.yml': listOf(
      ...[
        { name: 'suite_all', revisions: changesets.suite_all, tool_panel_section_label: 'From a suite' },
        { name: 'rebuilt', revisions: [changesets.rebuilt![0], changesets.rebuilt![2]] },
        { name: 'unpinned', tool_panel_section_label: 'Latest' },
        { name: 'linked' },
      ].map((entry) => ({ ...entry, tool_shed_url: relay.url })),
    ),
  };
});

test('a list and a workflow come from the Tool Shed, which sends each history once', async () => {
  admin = newcomer();
  const { revisions, warnings } = await admin.json(syncing());
  expect([numbered(revisions), warnings]).toEqual([
    ['base:1', 'linked:1', 'member:0', 'rebuilt:1', 'rebuilt:2', 'step:0', 'step:1', 'suite_all:0', 'unpinned:1'],
    [],
  ]);
  expect(pulls()).toEqual(Object.keys(ids).sort());
  [firstTree, firstLock] = [treeOf(admin), textOf(admin, 'toolbox/shed.lock')];

  const [base, linked] = revisions.map(({ path }) => path);
  expect(textOf(admin, `toolbox/${base}/build`)).toBe('second');
  expect(firstTree[`${linked}/run.sh`]).toMatch(/^755 /);
  expect(textOf(admin, `toolbox/${linked}/run.sh`)).toBe('true\n');
});

test('a rerun only asks whether it is still a Tool Shed', async () => {
  expect(await admin.json(syncing())).toMatchObject({ differs: false });
  expect(relay.requests).toEqual(['/api/v1/about']);
});

test('`shed lock` writes the lock that a sync does, from the histories in the cache', async () => {
  await admin.ok('lock tools.yml analysis.ga --rate off');
  expect(textOf(admin, 'shed.lock')).toBe(firstLock);
  expect(pulls()).toEqual([]);
});

test('a shed that imported the Tool Shed gives the same tree', async () => {
  await mirror.start({ SHED_RATE_LIMIT: 'off' });
  expect(new Set(Object.values(statuses(await importInto(mirror, relay.url))))).toEqual(new Set(['imported']));
  relay.requests = [];
  const cli = newcomer();
  await cli.ok(`${syncing()} --mirror ${mirror.url}`);
  expect(textOf(cli, 'toolbox/shed.lock')).toBe(firstLock);
  expect(treeOf(cli)).toEqual(firstTree);
  expect(Object.keys(firstTree)).toContain('.shed-ledger');
  expect(relay.requests).toEqual([]);
});

describe('once the Tool Shed has a new version of one tool, and has replaced a locked changeset of another', () => {
  beforeAll(async () => {
    await release('unpinned', tool('unpinned', '2.0'));
    await release('base', tool('base', '1.0', { build: 'third' }));
    expect(await installable(toolShed.url, 'base')).toEqual([changesets.base![2]]);
  });

  test('the lock still gives its bytes, from the Tool Shed and from a mirror that has followed it', async () => {
    expect(statuses(await importInto(mirror, relay.url))).toMatchObject({ [`${OWNER}/base`]: 'updated' });
    for (const from of ['', ` --mirror ${mirror.url}`]) {
      const cli = newcomer({ 'shed.lock': firstLock });
      await cli.ok(syncing('shed.lock') + from);
      expect(treeOf(cli)).toEqual(firstTree);
    }
  });

  test('`shed outdated` names the new version, and pulls no history', async () => {
    const { checked, items } = await admin.json('outdated toolbox/shed.lock --rate off');
    expect([checked, items.map(({ name, states, latest }) => [name, states, latest.changeset])]).toEqual([
      9,
      [
        ['step', ['outdated'], changesets.step![2]],
        ['unpinned', ['outdated'], changesets.unpinned![2]],
      ],
    ]);
    expect(pulls()).toEqual([]);
  });

  test('`shed lock --update` adds one line to a tool list', async () => {
    const entry = (name: string, ...numbers: number[]) =>
      `- name: ${name}\n  owner: ${OWNER}\n  revisions:\n${numbers.map((number) => `  - ${changesets[name]![number]}\n`).join('')}`;
    const cli = newcomer({ 'tools.yml.lock': `tools:\n${entry('unpinned', 1)}${entry('rebuilt', 2)}` });
    await cli.ok('lock --update tools.yml.lock --rate off');
    // An id that YAML would read as a number gets quotes.
    expect(textOf(cli, 'tools.yml.lock').replace(/['"]/g, '')).toBe(
      `tools:\n${entry('unpinned', 1, 2)}${entry('rebuilt', 2)}`,
    );
    expect(pulls()).toEqual([]);
  });

  test('`shed lock --update` moves what a lock does not pin, and pulls only the new changeset', async () => {
    await admin.ok('lock --update toolbox/shed.lock -o next.lock --rate off');
    const { added, removed } = await admin.json(`${syncing('next.lock')} --yes`);
    expect([numbered(added), numbered(removed)]).toEqual([['unpinned:2'], ['unpinned:1']]);
    expect(pulls()).toEqual(['unpinned:1']);
    expect(textOf(admin, `toolbox/${added[0].path}/unpinned.xml`)).toBe(toolXml('unpinned', '2.0'));
  });
});

test('a malicious revision is refused as a pin, in a lock and as a dependency, and is not the latest', async () => {
  for (const version of ['1.0', '2.0']) await release('infected', tool('infected', version));
  await release('carrier', tool('carrier', '1.0', dependencies(`${OWNER}/infected`)));
  const pin = `${OWNER}/infected@${changesets.infected![1]}`;
  const locker = newcomer({});
  await locker.ok(`lock ${pin} --rate off`);
  await api(`/repositories/${ids.infected}/revisions/${changesets.infected![1]}/malicious`, undefined, 'PUT');

  const cli = newcomer({ 'shed.lock': textOf(locker, 'shed.lock') });
  for (const source of [pin, 'shed.lock', `${OWNER}/carrier`]) {
    expect(await cli.fails(syncing(source))).toContain(`${pin} is refused. The Tool Shed marks it as malicious.`);
  }
  expect((await cli.json('outdated --rate off')).items).toMatchObject([{ pin, states: ['quarantined'] }]);
  expect(numbered((await cli.json(syncing(`${OWNER}/infected`))).revisions)).toEqual(['infected:0']);
});

test('a deprecated repository, for which the Tool Shed answers 500, comes only from the cache', async () => {
  await release('retired', tool('retired', '1.0'));
  await release('heir', tool('heir', '1.0', dependencies(`${OWNER}/retired`)));
  const early = newcomer({});
  await early.ok(`lock ${OWNER}/retired --rate off`);
  await api(`/repositories/${ids.retired}/deprecated`, undefined, 'PUT');

  expect((await early.json('outdated --rate off')).items).toMatchObject([{ name: 'retired', states: ['deprecated'] }]);
  const cached = await early.json(syncing(`${OWNER}/retired`));
  expect([numbered(cached.revisions), cached.warnings]).toMatchObject([['retired:0'], [{ code: 'deprecated' }]]);

  expect(await newcomer({}).fails(syncing(`${OWNER}/heir`))).toContain('status 500. The repository is deprecated');
});
