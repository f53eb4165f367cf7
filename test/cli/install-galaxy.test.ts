// What `shed install` tells Galaxy beyond plain tools. test/interop/galaxy-server.test.ts gives it to a real Galaxy.
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { dataManager, genomes, LOCATE_TOOL } from '../support/data-tools.js';
import { tempFolder } from '../support/folders.js';
import { yamlTool } from '../support/load-cases.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, snapshot, writeFiles } from './cli.js';

const shed = useShed();
const mirror = useShed();
const changesets: Record<string, string> = {};
let lab: Client;

const LOC = '_galaxy/tool-data/genomes.loc';
const MANAGERS = '_galaxy/data_manager_conf.xml';
const textOf = (dest: string, path: string) => readFileSync(join(dest, path), 'utf8');
const valuesOf = (xml: string, name: string) => xml.match(new RegExp(`(?<= ${name}=")[^"]+`, 'g'));
const install = (dest: string, ...names: string[]) =>
  new Cli(shed.anonymous).json(['install', ...names.map((name) => `lab/${name}`), '--dest', dest]);

beforeAll(async () => {
  lab = await shed.user('lab');
  const packages = {
    locate: LOCATE_TOOL,
    fetch: dataManager('mouse'),
    flies: tool('flies', '1', genomes('fly\t/data/fly\n')),
    reads: { ...tool('filter', '1'), ...tool('trim', '1') },
    ligands: tool('filter', '2'),
    greeting: { 'probe.yml': yamlTool() },
  };
  for (const [name, files] of Object.entries(packages)) {
    changesets[name] = (await lab.publish(await lab.create(name), files)).changeset;
  }
});

test('data tables and data managers get files of their own, whatever the order of the installs', async () => {
  const [atOnce, stepwise] = [tempFolder(), tempFolder()];
  const { galaxy, warnings } = await install(atOnce, 'locate', 'fetch', 'flies');
  expect([galaxy, warnings]).toEqual([
    {
      tool_config_file: join(atOnce, 'tool_conf.xml'),
      tool_data_table_config_path: join(atOnce, '_galaxy/tool_data_table_conf.xml'),
      data_manager_config_file: join(atOnce, MANAGERS),
    },
    [],
  ]);
  expect(textOf(atOnce, LOC).split('\n').sort()).toEqual(['', 'fly\t/data/fly', 'human\t/data/human']);
  expect(valuesOf(textOf(atOnce, MANAGERS), 'tool_file')).toEqual(['../lab/fetch/1.0/data_manager/fetch.xml']);
  for (const name of ['flies', 'fetch', 'locate']) await install(stepwise, name);
  expect(snapshot(stepwise)).toEqual(snapshot(atOnce));
});

test('the command says which settings of Galaxy to change', async () => {
  const { stdout } = await new Cli(shed.anonymous).run('install lab/fetch lab/greeting --dest tools');
  expect(stdout).toMatch(/_galaxy\/tool_data_table_conf.xml to Galaxy's tool_data_table_config_path/);
  expect(stdout).toMatch(/_galaxy\/data_manager_conf.xml to Galaxy's data_manager_config_file/);
  expect(stdout).toContain("Set Galaxy's enable_beta_tool_formats to true.");
});

test("a data manager's rows survive later installs", async () => {
  const dest = tempFolder();
  await install(dest, 'locate');
  appendFileSync(join(dest, LOC), 'mouse\t/data/mouse\n');
  expect((await install(dest, 'locate')).warnings).toEqual([]);
  expect((await install(dest, 'flies')).warnings).toMatchObject([{ code: 'file-kept', path: LOC }]);
  expect(textOf(dest, LOC)).toBe('human\t/data/human\nmouse\t/data/mouse\n');
});

test('an install goes on where someone has deleted an earlier revision', async () => {
  const dest = tempFolder();
  await install(dest, 'fetch');
  rmSync(join(dest, 'lab/fetch'), { recursive: true });
  await install(dest, 'locate');
  expect(valuesOf(textOf(dest, 'tool_conf.xml'), 'file')).toEqual(['lab/locate/1.0/locate.xml']);
});

test("someone's own file of data managers is never overwritten", async () => {
  const dest = writeFiles({ [MANAGERS]: 'mine' });
  expect(await new Cli(shed.anonymous).fails(['install', 'lab/fetch', '--dest', dest])).toContain('[file-error]');
  expect([textOf(dest, MANAGERS), existsSync(join(dest, 'lab'))]).toEqual(['mine', false]);
});

test('only the tools that share an id get full ids, which outlast a move and an install from a mirror', async () => {
  const [first, dest] = [tempFolder(), join(tempFolder(), 'moved')];
  await install(first, 'reads');
  expect((await install(first, 'ligands')).warnings).toEqual([
    { code: 'shared-tool-id', message: expect.stringContaining('lab/reads and lab/ligands each have "filter"') },
  ]);
  renameSync(first, dest);
  const repositories = `${new URL(shed.url).host}/repos/lab`;
  const guids = [`${repositories}/ligands/filter/2`, `${repositories}/reads/filter/1`];
  const files = valuesOf(textOf(dest, 'tool_conf.xml'), 'file')!;
  expect(valuesOf(textOf(dest, 'tool_conf.xml'), 'guid')).toEqual(guids);
  expect(files).toEqual([
    `_galaxy/tools/${repositories}/ligands/${changesets.ligands}/ligands/filter.xml`,
    `_galaxy/tools/${repositories}/reads/${changesets.reads}/reads/filter.xml`,
    'lab/reads/1/trim.xml',
  ]);
  expect(textOf(dest, files[1]!)).toBe(textOf(dest, 'lab/reads/1/filter.xml'));

  const before = snapshot(dest);
  await install(dest, 'reads');
  expect(snapshot(dest)).toEqual(before);
  await mirror.admin.publish(await mirror.admin.create('other'), tool('other', '1'));
  await new Cli(mirror.anonymous).ok(['install', 'admin/other', '--dest', dest]);
  expect(valuesOf(textOf(dest, 'tool_conf.xml'), 'guid')).toEqual(guids);
  for (const file of valuesOf(textOf(dest, 'tool_conf.xml'), 'file')!) expect(textOf(dest, file)).toContain('<tool ');
});

test('a YAML tool is listed, even if its revision was stored without it', async () => {
  await lab.publish(await lab.create('early'), { 'probe.yml': yamlTool('', '"1.2"', 'early') });
  await shed.tamper('DELETE FROM revision_tools WHERE tool_id = $1', ['early']);
  const dest = tempFolder();
  const { revisions } = await install(dest, 'early');
  expect(JSON.parse(textOf(dest, 'shed.lock')).revisions[0].tools).toEqual([]);
  expect(valuesOf(textOf(dest, 'tool_conf.xml'), 'file')).toEqual(['lab/early/1.2/probe.yml']);
  expect(revisions[0].warnings).toMatchObject([{ code: 'yaml-tool', path: 'probe.yml' }]);
});

test.each([
  ['a changeset', /revisions\/[^/]+$/, { changeset: '../../../../../../outside' }],
  ['an address', /about$/, { url: 'http://host/../../../../outside' }],
])('%s from the shed cannot lead a link out of the directory', async (_, route, fields) => {
  const faulty = createServer(async ({ url }, response) => {
    if (!route.test(url!)) return void response.writeHead(307, { location: shed.url + url }).end();
    response.end(JSON.stringify({ ...((await (await fetch(shed.url + url)).json()) as object), ...fields }));
  });
  await once(faulty.listen(0, '127.0.0.1'), 'listening');
  const box = tempFolder();
  const cli = new Cli({ url: `http://127.0.0.1:${(faulty.address() as AddressInfo).port}`, token: undefined });
  const { stderr } = await cli.run(['install', 'lab/reads', 'lab/ligands', '--dest', join(box, 'a/b/tools')]);
  faulty.close().closeAllConnections();
  expect(stderr).toContain("cannot be part of a tool's id");
  expect(Object.keys(snapshot(box)).filter((path) => /outside|_galaxy/.test(path))).toEqual([]);
});
