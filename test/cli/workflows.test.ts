// `shed lock` and `shed sync` of published workflows, and of subworkflows that are named by URL.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import type { Client } from '../support/client.js';
import { useHost } from '../support/host.js';
import { importInto } from '../support/imports.js';
import { dependencies, tool, workflow } from '../support/packages.js';
import { asToolShed, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';
import { Toolbox } from './toolbox.js';

const [shed, other] = [useShed(), useShed()];
const [proxy, host] = [useProxy(() => shed.url), useHost()];
let lab: Client;

const flow = (...steps: (string | object)[]) => ({ 'main.ga': JSON.stringify(workflow(shed.url, steps)) });
const publish = async (name: string, files) => lab.publish(await lab.create(name, { type: 'workflow' }), files);
const newToolbox = (env: Record<string, string> = {}, client = shed.anonymous) => new Toolbox(new Cli(client, env));
const labelsOf = ({ revisions }) => revisions.map(({ name, version }) => `${name}@${version}`).sort();
const running = (url: string) => `class: GalaxyWorkflow\nsteps:\n  nested: {run: "${url}"}\n`;
const trsUrl = (base: string, id: string) => `${base}/ga4gh/trs/v2/tools/${id}/versions/1`;

beforeAll(async () => {
  lab = await shed.user('lab');
  await lab.publish(await lab.create('base'), tool('base', '1'));
  await lab.publish(await lab.create('sorter'), tool('sort', '1', dependencies('lab/base')));
  await lab.publish('/installables/lab/sorter', tool('sort', '2'));
  await lab.publish(await lab.create('cutter'), tool('cut', '1'));
  await other.admin.publish(await other.admin.create('far'), tool('far', '1'));
  await publish('ordering', flow('lab/sorter/sort/1', 'Cut1'));
  await publish('wide', flow('lab/cutter/cut/1', workflow(other.url, ['admin/far/far/1'])));
  await lab.publish(await lab.create('suite_flows'), dependencies('lab/ordering'));
});

test('a lock of a workflow has its tools, also through a suite, and installs as it is', async () => {
  const cli = new Cli(shed.anonymous);
  const locked = await cli.json('lock lab/suite_flows');
  expect([labelsOf(locked), locked.builtIn]).toEqual([['base@1', 'ordering@1', 'sorter@1', 'suite_flows@1'], ['Cut1']]);
  await cli.ok('install --lock shed.lock --dest tools');
  const text = readFileSync(join(cli.home, 'shed.lock'), 'utf8');
  expect([readFileSync(join(cli.home, 'tools/shed.lock'), 'utf8'), await cli.ok('lock shed.lock -o -')]).toEqual([
    text,
    text,
  ]);

  const entry = '{owner: lab, name: ordering, tool_panel_section_label: Text, install_tool_dependencies: true}';
  writeFiles({ 'list.yml': `install_repository_dependencies: false\ntools: [${entry}]` }, cli.home);
  for (const route of ['', ` --mirror ${shed.url}`]) {
    const { tools } = parse(await cli.ok(`lock list.yml --format ephemeris -o -${route}`));
    const kept = { tool_panel_section_label: 'Text', install_tool_dependencies: true };
    expect(tools).toMatchObject(['ordering', 'sorter'].map((name) => ({ name, ...kept })));
  }
});

test("a tool's example workflow brings nothing", async () => {
  await lab.publish(await lab.create('shown'), tool('shown', '1', flow('lab/cutter/cut/1')));
  expect(labelsOf(await new Cli(shed.anonymous).json('lock lab/shown'))).toEqual(['shown@1']);
});

test("`shed lock` asks one shed for another's tools, and its advice works", async () => {
  const cli = new Cli(shed.anonymous, { HTTP_PROXY: proxy.url });
  proxy.passages = [];
  expect(await cli.fails('lock lab/wide')).toMatch(
    /\[other-shed\]\nmissing: There is no installable admin\/far. See main.ga of lab\/wide@1.*\n.*--format toolbox.*--allow-missing/,
  );
  expect(new Set(proxy.passages.map(({ url }) => new URL(url).origin))).toEqual(new Set([lab.url]));
  expect(labelsOf(await cli.json('lock lab/wide --allow-missing'))).toEqual(['cutter@1', 'wide@1']);
  expect((await cli.json('lock lab/wide --format toolbox')).revisions).toHaveLength(3);
});

test('a sync brings the tools from their sheds, and gives the same again from its lock and offline', async () => {
  const toolbox = newToolbox();
  expect((await toolbox.sync('lab/wide lab/suite_flows')).builtIn).toEqual(['Cut1']);
  expect(toolbox.tools.sort()).toEqual(['admin/far/far/1', 'lab/base/base/1', 'lab/cutter/cut/1', 'lab/sorter/sort/1']);

  await lab.publish('/installables/lab/cutter', tool('cut', '1', { 'note.txt': 'A rebuild' }));
  expect(await toolbox.sync('lab/wide lab/suite_flows')).toMatchObject({ differs: false, builtIn: ['Cut1'] });
  const [byLock, offline] = [newToolbox(), new Toolbox(toolbox.cli)];
  await byLock.sync(toolbox.path('shed.lock'));
  await offline.sync('lab/wide lab/suite_flows --offline');
  expect([byLock.snapshot(), offline.snapshot()]).toEqual([toolbox.snapshot(), toolbox.snapshot()]);

  const { removed } = await toolbox.sync('lab/suite_flows --yes');
  expect(removed.map(({ name }) => name).sort()).toEqual(['cutter', 'far', 'wide']);
});

test('a missing tool stops a sync or is left out alone, and comes once it is there', async () => {
  await publish('early', flow('lab/base/base/1', 'lab/late/late/1', 'no one/x/y/1'));
  const toolbox = newToolbox();
  expect(await toolbox.fails('lab/early')).toMatch(
    /lab\/late: There is no installable lab\/late. See main.ga of lab\/early@/,
  );
  expect((await toolbox.sync('lab/early --allow-missing')).missing).toHaveLength(2);
  await lab.publish(await lab.create('late'), tool('late', '1'));
  expect((await toolbox.sync(toolbox.path('shed.lock'))).differs).toBe(false);
  await toolbox.sync('lab/early --allow-missing');
  expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/late/late/1']);
});

test('a workflow that could not be read is not locked in silence', async () => {
  await publish('broken', { 'main.gxwf.yml': running('gone.yml') });
  const { cli } = newToolbox();
  for (const command of ['lock lab/broken', 'sync lab/broken --dest box']) {
    expect(await cli.fails(command)).toContain('main.gxwf.yml:3: steps.nested: There is no file "gone.yml"');
    await cli.ok(`${command} --allow-missing`);
  }
});

test('an update moves a workflow with its tools, and no tool past what the workflow names', async () => {
  await publish('moving', flow('lab/sorter/sort/1', 'lab/cutter/cut/1'));
  const toolbox = newToolbox();
  const { cli } = toolbox;
  await cli.ok('lock lab/moving');
  await toolbox.sync('lab/moving');
  const update = () => cli.json(`lock --update shed.lock ${toolbox.path('shed.lock')}`);
  expect((await update()).files).toEqual([]);

  await lab.publish('/installables/lab/moving', flow('lab/sorter/sort/2'));
  await update();
  expect(labelsOf(JSON.parse(readFileSync(join(cli.home, 'shed.lock'), 'utf8')))).toEqual(['moving@2', 'sorter@2']);
  await toolbox.sync('lab/moving --yes');
  expect(toolbox.tools).toEqual(['lab/sorter/sort/2']);

  await shed.admin.put('/installables/lab/moving/revisions/2/quarantine', { reason: 'It is malware' }).expect(200);
  expect((await toolbox.sync(`${toolbox.path('shed.lock')} --allow-missing --yes`)).revisions).toEqual([]);
});

test("a workflow brings the same from its shed, from a mirror, and through the Tool Shed's API", async () => {
  await importInto(other, shed.url, { names: ['lab/ordering', 'lab/sorter'] });
  const [direct, mirrored, older] = [newToolbox(), newToolbox(), newToolbox({ HTTP_PROXY: proxy.url })];
  await direct.sync('lab/ordering');
  await mirrored.sync(`lab/ordering --url ${shed.url} --mirror ${other.url}`);
  proxy.fault = asToolShed;
  await older.sync(`lab/ordering --url ${shed.url} --rate 1000`).finally(() => (proxy.fault = () => undefined));
  expect(direct.tools).toContain('lab/sorter/sort/1');
  expect([mirrored.snapshotLessLogs(), older.lock.requested]).toEqual([
    direct.snapshotLessLogs(),
    direct.lock.requested,
  ]);
});

test('a subworkflow comes by its TRS URL, from a file or a published workflow, and from the cache', async () => {
  await publish('parts', {
    'main.gxwf.yml': running('more/inner.yml'),
    'more/inner.yml': flow('lab/base/base/1')['main.ga'].replace('a_galaxy_workflow', 'part'),
  });
  const text = running(trsUrl(shed.url, 'lab~parts'));
  await publish('outer', { 'main.gxwf.yml': text });
  const toolbox = newToolbox();
  const { cli } = toolbox;
  writeFiles({ 'mine.yml': text, 'renamed.yml': running(trsUrl('https://far.test', 'lab~parts')) }, cli.home);
  expect(labelsOf(await cli.json('lock mine.yml'))).toEqual(['base@1']);
  expect(labelsOf(await cli.json('lock lab/outer'))).toEqual(['base@1', 'outer@1']);
  const renamed = await cli.json('lock renamed.yml');
  expect([labelsOf(renamed), renamed.warnings[0].code]).toEqual([['base@1'], 'other-shed']);
  expect((await cli.json('outdated mine.yml')).checked).toBe(1);

  expect(await toolbox.fails('mine.yml --offline')).toContain('[not-cached]');
  await toolbox.sync('lab/outer');
  await toolbox.sync('mine.yml --offline --yes');
  expect(toolbox.tools).toEqual(['lab/base/base/1']);
});

test('another host is asked for a subworkflow only where other sheds are, and gets no credential', async () => {
  const seen: unknown[] = [];
  const url = host.serve('/first.yml', ({ headers }, response) => {
    seen.push(headers.authorization);
    response.end(running(trsUrl(host.url, '#workflow/git.test/lab/second')));
  });
  const content = `steps: [{tool_id: ${new URL(shed.url).host}/repos/lab/base/base/1}, {run: "${url}"}]`;
  host.serve(
    `/ga4gh/trs/v2/tools/${encodeURIComponent('#workflow/git.test/lab/second')}/versions/1/GALAXY/descriptor`,
    { content },
  );
  const toolbox = newToolbox({}, lab);
  writeFiles({ 'mine.yml': running(url) }, toolbox.cli.home);
  expect(await toolbox.cli.fails('lock mine.yml')).toMatch(
    /first.yml: .*--format toolbox.* See steps.nested of mine.yml/,
  );
  expect(await toolbox.fails(`mine.yml --mirror ${other.url}`)).toContain('[subworkflow-unavailable]');
  expect(seen).toEqual([]);
  await toolbox.sync('mine.yml');
  expect([toolbox.tools, seen]).toEqual([['lab/base/base/1'], [undefined]]);

  host.serve('/first.yml', (_, response) => response.writeHead(501).end());
  expect(await toolbox.fails('mine.yml --allow-missing --yes')).toContain('answers with status 501');
  expect(toolbox.tools).toEqual(['lab/base/base/1']);
});

test('a version with spaces around it is found with or without them, and keeps them in its id', async () => {
  await lab.publish(await lab.create('spaced'), tool('spaced', ' 3.2 '));
  const toolbox = newToolbox();
  for (const version of [' 3.2 ', '3.2']) {
    writeFiles(flow(`lab/spaced/spaced/${version}`), toolbox.cli.home);
    expect((await toolbox.cli.json('lock main.ga')).revisions).toMatchObject([{ name: 'spaced' }]);
    await toolbox.sync('main.ga');
    expect(toolbox.tools).toEqual(['lab/spaced/spaced/ 3.2 ']);
  }
});

test("`shed show` lists a workflow's tools, and a tool's workflows", async () => {
  const cli = new Cli(shed.anonymous);
  expect(await cli.ok('show lab/wide@1')).toMatch(/cut +1 +lab\/cutter@1-r2 +latest\nmain.ga +far +1 +admin\/far on /);
  expect(await cli.ok('info lab/cutter')).toMatch(/lab\/wide@1 +Made for a test +cut 1\n/);
});
