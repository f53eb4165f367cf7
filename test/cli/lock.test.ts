import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import type { Client } from '../support/client.js';
import { dependencies, tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';

const shed = useShed();
const SORTER = '/installables/ada/sorter';
const changesets: Record<string, string> = {};
let ada: Client;
let cli: Cli;

const fileOf = (name: string) => readFileSync(join(cli.home, name), 'utf8');
const resolve = async (client: Client, ...wanted: object[]) =>
  (await client.post('/locks/resolve', { wanted }).expect(200)).body.results.map(({ revision, problem, warnings }) =>
    [problem?.code ?? revision.version, ...warnings.map(({ code }) => code)].join(' '),
  );
const check = async (client: Client, ...pins: string[]) =>
  (await client.post('/locks/check', { pins }).expect(200)).body.items;
const states = async (client: Client, ...pins: string[]) =>
  (await check(client, ...pins)).map((item) => `${item.pin} ${item.states}`);

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(shed.anonymous);
  const publish = async (path: string, ...upload) => {
    const { name, version, changeset } = await ada.publish(path, ...(upload as [never]));
    changesets[`${name}@${version}`] = changeset;
  };
  await publish(await ada.create('base'), tool('base', '1'));
  await ada.create('sorter');
  await publish(SORTER, tool('sort', '1.0'));
  await publish(SORTER, tool('sort', '1.0', { 'note.txt': 'A rebuild' }));
  await publish(SORTER, tool('sort', '2.0+galaxy0', dependencies('ada/base')));
  await publish(SORTER, tool('sort', '3.0'), { public: false, version: 'draft' });
  await publish(await ada.create('cutter'), tool('cut', '5'));
  await publish(await ada.create('suite_text'), dependencies('ada/sorter', 'ada/cutter'));
  await publish(await ada.create('fork'), tool('cut', '5', { 'other.txt': '' }));
});

test('a workflow with a subworkflow goes to a lock that installs, and to an Ephemeris list', async () => {
  const inner = workflow(shed.url, [`ada/sorter/sort/2.0+galaxy0@${changesets['sorter@1.0']}`, 'ada/cutter/cut/5']);
  const outer = workflow(shed.url, [`ada/sorter/sort/1.0@${changesets['sorter@1.0']}`, 'Cut1', inner]);
  writeFiles({ 'analysis.ga': JSON.stringify(outer) }, cli.home);
  const { status, stderr } = await cli.run('lock analysis.ga');
  expect([status, stderr.split('\n')]).toEqual([
    0,
    [
      `warning: The pin ${changesets['sorter@1.0']} is ada/sorter@1.0, which lacks the tool "sort" 2.0+galaxy0, so 2.0+galaxy0 is locked in its place. [pin-lacks-tool]`,
      'Left to Galaxy, since they name no shed: Cut1.',
      '',
    ],
  ]);
  await cli.ok('install --lock shed.lock --dest tools');
  expect(fileOf('tools/shed.lock')).toBe(fileOf('shed.lock'));
  const locked = JSON.parse(fileOf('shed.lock')).revisions.map(({ name, version }) => `${name}@${version}`);
  expect(locked).toEqual(['base@1', 'cutter@5', 'sorter@1.0', 'sorter@2.0+galaxy0']);

  await cli.ok('lock shed.lock -o tools.yml');
  const entry = { owner: 'ada', tool_shed_url: shed.url };
  expect(parse(fileOf('tools.yml'))).toEqual({
    install_repository_dependencies: true,
    tools: [
      { ...entry, name: 'cutter', revisions: [changesets['cutter@5']] },
      { ...entry, name: 'sorter', revisions: [changesets['sorter@1.0'], changesets['sorter@2.0+galaxy0']] },
    ],
  });
});

test("a tool list keeps its sections and flags, a suite's members join it, and what is missing is reported", async () => {
  const list = `install_repository_dependencies: false
tool_panel_section_label: Text
tools:
- {owner: ada, name: suite_text, tool_shed_url: elsewhere.test}
- {owner: ada, name: base, revisions: [123456789012]}
`;
  writeFiles({ 'list.yml': list }, cli.home);
  expect(await cli.fails('lock list.yml --format ephemeris')).toMatch(
    /elsewhere.test.*\[other-shed\]\nmissing: ada\/base has no revision "123456789012".*\n.*1 of 2 .*\[lock-incomplete\]/,
  );
  expect(existsSync(join(cli.home, 'tools.yml.lock'))).toBe(false);
  const { tools, ...flags } = parse(await cli.ok('lock list.yml --format ephemeris --allow-missing -o -'));
  expect(flags).toEqual({ install_repository_dependencies: false });
  expect(tools.map((each) => `${each.name} ${each.tool_panel_section_label}`)).toEqual([
    'cutter Text',
    'sorter Text',
    'suite_text Text',
  ]);
});

test('a tool id and version give the highest revision that has them, unless a pin does', async () => {
  const [sorter, sort] = [
    { owner: 'Ada', name: 'sorter' },
    { toolId: 'sort', toolVersion: '1.0' },
  ];
  const wanted = [
    sort,
    { toolId: 'sort' },
    { ...sorter, ...sort, version: changesets['sorter@1.0'] },
    { ...sorter, ...sort, version: 'abcdefabcdef' },
    { ...sort, toolVersion: '9' },
    { toolId: 'cut' },
    { ...sorter, toolId: 'cut' },
  ];
  expect(await resolve(shed.anonymous, ...wanted)).toEqual([
    ...['1.0-r2', '2.0+galaxy0', '1.0', '1.0-r2 pin-not-found'],
    ...['not-found', 'ambiguous-tool', 'not-found'],
  ]);
  expect((await cli.json('lock --tool sort@1.0 -o one.lock')).revisions).toMatchObject([{ version: '1.0-r2' }]);
  for (const bad of [{}, { owner: 'ada' }, { toolId: 'sort', version: '1.0' }]) {
    await shed.anonymous.post('/locks/resolve', { wanted: [bad] }).expect(400);
  }
});

test('a private revision exists only for those with access, and only when it is named', async () => {
  const wanted = [
    { owner: 'ada', name: 'sorter', version: 'draft' },
    { owner: 'ada', name: 'sorter', version: 'draft', toolId: 'sort', toolVersion: '3.0' },
    { toolId: 'sort', toolVersion: '3.0' },
  ];
  expect(await resolve(ada, ...wanted)).toEqual(['draft', 'draft', 'not-found']);
  expect(await states(ada, 'ada/sorter@draft', 'ada/sorter@latest')).toEqual([]);
  for (const client of [shed.anonymous, await shed.user('outsider')]) {
    expect(await resolve(client, ...wanted)).toEqual(['not-found', 'not-found', 'not-found']);
    const { text } = await client.post('/locks/resolve', { wanted: [{ toolId: 'sort', toolVersion: '9' }] });
    expect(text).toContain('There is 2.0+galaxy0, 1.0."');
    expect(await states(client, 'ada/sorter@draft')).toEqual(['ada/sorter@draft missing']);
  }
});

test('one request tells what is outdated, withdrawn, deprecated or missing, and where to move', async () => {
  expect(await cli.ok('outdated --fail-on any')).toBe('Everything is up to date.\nChecked 4 pins.\n');
  expect(await states(ada, 'ada/sorter@1.0-r2', 'ada/sorter@1.0')).toEqual(['ada/sorter@1.0-r2 outdated']);

  await ada.put(`${SORTER}/revisions/1.0-r2/yank`, { reason: 'Slow' }).expect(200);
  expect(await resolve(ada, { toolId: 'sort', toolVersion: '1.0' })).toEqual(['1.0']);
  await ada.put(`${SORTER}/revisions/1.0/yank`, { reason: 'Wrong' }).expect(200);
  expect(await resolve(ada, { toolId: 'sort', toolVersion: '1.0' })).toEqual(['1.0-r2 withdrawn-pin']);
  await ada.put(`${SORTER}/revisions/1.0/replacement`, { owner: 'ada', name: 'cutter', version: '5' }).expect(200);
  const next = await ada.publish('/installables/ada/cutter', tool('cut', '6'));
  await ada
    .put('/installables/ada/cutter/revisions/5/replacement', { owner: 'ada', name: 'cutter', version: '6' })
    .expect(200);
  await ada
    .put('/installables/ada/fork/deprecation', { reason: 'A copy', successor: { owner: 'ada', name: 'cutter' } })
    .expect(200);
  await shed.admin.put('/installables/ada/base/revisions/1/quarantine', { reason: 'Malware' }).expect(200);
  expect(await resolve(ada, { owner: 'ada', name: 'suite_text' })).toEqual(['quarantined']);

  const old = `ADA/sorter@${changesets['sorter@1.0']}`;
  const pins = [
    old,
    'ada/sorter@2.0+galaxy0',
    'ada/cutter@5',
    'ada/fork@latest',
    'ada/base@1',
    'ada/base@7',
    'no/such@1',
  ];
  expect(await states(shed.anonymous, ...pins)).toEqual([
    `${old} yanked,replaced`,
    'ada/sorter@2.0+galaxy0 blocked',
    'ada/cutter@5 replaced,outdated',
    'ada/fork@latest deprecated',
    'ada/base@1 quarantined',
    'ada/base@7 missing',
    'no/such@1 missing',
  ]);
  expect((await check(shed.anonymous, ...pins))[0]).toMatchObject({
    version: '1.0',
    yankReason: 'Wrong',
    latest: { version: '2.0+galaxy0', changeset: changesets['sorter@2.0+galaxy0'] },
    upgradePath: [
      { name: 'cutter', version: '5' },
      { name: 'cutter', version: '6', changeset: next.changeset },
    ],
  });

  const { status, stdout } = await cli.run('outdated analysis.ga --fail-on yanked');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/ada\/cutter@5 +5 +replaced, outdated +6 \(\w{12}\)/)]);
  expect((await cli.json('outdated shed.test/repos/ada/base/base/1')).items).toMatchObject([
    { states: ['quarantined'] },
  ]);
  expect((await cli.run('outdated tools.yml --fail-on missing')).status).toBe(0);
});

test('a version that is spelt like a changeset id wins over it here too', async () => {
  const path = await ada.create('spelt');
  const { changeset } = await ada.publish(path, tool('spelt', '1'));
  const second = await ada.publish(path, tool('spelt', '2'));
  const both = [changeset, second.changeset].map((id) => `ada/spelt@${id}`);
  expect(await states(ada, ...both)).toEqual([]);
  for (const odd of ['abcdefabcdef', `${changeset} ${second.changeset}`, changeset.slice(0, 11)]) {
    expect(await states(ada, ...both, `ada/spelt@${odd}`)).toEqual([`ada/spelt@${odd} missing`]);
  }
  expect(await check(ada, `ada/spelt@${changeset}`)).toMatchObject([{ version: '1', states: ['outdated'] }]);
  await ada.publish(path, tool('spelt', '3'), { version: changeset });
  await ada.put(`${path}/revisions/${changeset}/yank`, { reason: 'Odd' }).expect(200);
  expect(await check(ada, `ada/spelt@${changeset}`)).toMatchObject([{ version: changeset, yankReason: 'Odd' }]);
});

test('a lock of 20,000 pins fits into one request', async () => {
  const pins = Array.from({ length: 20_000 }, (_, number) => `owner${number % 3000}/some_repository@${1e11 + number}`);
  expect((await check(shed.anonymous, ...pins)).map(({ pin }) => pin).sort()).toEqual(pins.sort());
});

test('`shed changes` lists the feed, and says how to continue', async () => {
  const { items, cursor } = await cli.json('changes ada/fork');
  expect(items.map(({ action }) => action)).toEqual([
    'installable.create',
    'revision.publish',
    'installable.deprecate',
  ]);
  expect(await cli.ok(`changes --after ${cursor}`)).toBe(`Nothing has changed.\nContinue with --after ${cursor}.\n`);
});

test("each entry keeps its own flags, and its list's where two lists disagree", async () => {
  const own = { install_repository_dependencies: true, install_tool_dependencies: true };
  const lists = {
    'a.yml': { install_resolver_dependencies: true, tools: [{ owner: 'ada', name: 'cutter' }] },
    'b.yml': {
      install_repository_dependencies: false,
      install_resolver_dependencies: false,
      tools: [{ owner: 'ada', name: 'fork', ...own }],
    },
  };
  writeFiles(Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, JSON.stringify(list)])), cli.home);
  for (const route of ['', ` --mirror ${shed.url}`]) {
    expect(parse(await cli.ok(`lock a.yml b.yml --format ephemeris -o -${route}`))).toMatchObject({
      install_repository_dependencies: false,
      install_resolver_dependencies: false,
      tools: [
        { name: 'cutter', install_resolver_dependencies: true },
        { name: 'fork', ...own },
      ],
    });
  }
});

test("an error names the user's file and entry, and advises only what works", async () => {
  await cli.ok('lock ada/fork -o good.lock');
  await cli.ok('lock ada/fork --format toolbox -o box.lock');
  writeFiles(
    {
      'absent.yml': 'tools: [{owner: ada, name: absent}]',
      'slash.yml': 'tools: [{owner: ada, name: fork}, {owner: ada, name: ada/fork}]',
      'url.yml': 'tools: [{owner: ada, name: fork, tool_shed_url: "ftp://shed.test"}]',
      'plain.ga': JSON.stringify(workflow(shed.url, ['Cut1'])),
      'stale.lock': fileOf('good.lock').replaceAll('"5"', '"6"'),
    },
    cli.home,
  );
  const expected = {
    'lock absent.yml': /See entry 1 of absent.yml.*\nerror: 1 of 1 (?!.*--allow-missing)/,
    'lock plain.ga': /Nothing needs a shed(?!.*--allow-missing)/,
    'sync absent.yml --dest box': /See entry 1 of absent.yml/,
    'sync url.yml --dest box': /not a shed's URL. See entry 1 of url.yml/,
    'outdated slash.yml': /"ada\/fork" is not the name .* See entry 2 of slash.yml/,
    'install --lock absent.yml --dest box': /absent.yml is a tool list. Run `shed lock absent.yml`/,
    'install --lock plain.ga --dest box': /plain.ga is a workflow/,
    'install --lock box.lock --dest box': /Run `shed sync box.lock --dest DIR`/,
    'install --lock stale.lock --dest box': /has no revision "6". See stale.lock/,
  };
  for (const [command, message] of Object.entries(expected)) expect(await cli.fails(command)).toMatch(message);
});
