import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { hashNode, NULL_NODE } from '../../src/formats/mercurial/nodes.js';
import { Cli, writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { dataManager, LOCATE_TOOL } from '../support/data-tools.js';
import { yamlTool } from '../support/load-cases.js';
import { tool, toolXml, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { GalaxyServer } from './support/galaxy-server.js';
import { clients, ROOT } from './support/python.js';

jest.setTimeout(450_000);

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const server = new GalaxyServer();
let author: Client;

const example = (path: string) => readFileSync(join(ROOT, 'examples/sequences/test-data', path), 'utf8');
const guid = (name: string, version: string) => `${new URL(shed.url).host}/repos/examples/${name}/${name}/${version}`;

beforeAll(async () => {
  author = await shed.user('examples');
  const [cli, dest] = [new Cli(author), tempFolder()];
  await cli.ok(['publish', '--recursive', join(ROOT, 'examples')]);
  const filter = (name: string) => ({
    'filter.xml': `<tool id="filter" name="Filter" version="1.0" profile="23.0">
      <command>cat '$__tool_directory__/name.txt' > '$output'</command>
      <inputs/><outputs><data name="output" format="txt"/></outputs></tool>`,
    'name.txt': name,
  });
  const others = {
    reads: filter('reads'),
    ligands: filter('ligands'),
    locate: LOCATE_TOOL,
    fetch_mouse: dataManager('mouse'),
    fetch_fly: dataManager('fly', 'fetch'),
    fetch_worm: dataManager('worm', 'fetch'),
    greeting: { 'probe.yml': yamlTool('outputs: {output: {format: txt}}') },
  };
  for (const [name, files] of Object.entries(others)) await author.publish(await author.create(name), files);
  const names = ['suite_sequences', ...Object.keys(others)].map((name) => `examples/${name}`);
  const { galaxy: settings } = await cli.json(['install', ...names, '--dest', dest]);
  await server.start(settings, shed.url);
});
afterAll(() => server.stop());

/** Ephemeris. Its own default is the public Tool Shed, so ours is always named. */
function shedTools(command: 'install' | 'update', name: string, ...revisions: string[]) {
  const entry = { tool_shed_url: shed.url, owner: 'examples', name, revisions, tool_panel_section_label: 'Examples' };
  // Only the file can ask for a suite's members: no flag does.
  const cwd = writeFiles({ 'tools.yml': JSON.stringify({ install_repository_dependencies: true, tools: [entry] }) });
  const target = ['--galaxy', server.url, '--api-key', server.key];
  return clients.run('shed-tools', [command, ...target, '-t', 'tools.yml', '--skip-install-resolver-dependencies'], {
    cwd,
  });
}

async function installedChangesets(name: string) {
  const records = await server.api(`/tool_shed_repositories?name=${name}`);
  expect(records.filter(({ status }) => status !== 'Installed')).toEqual([]);
  return records.map((record) => record.changeset_revision).sort();
}

test('Galaxy loads the tool_conf.xml that `shed install` writes, and runs a tool from it', async () => {
  const loaded = (await server.loadedTools()).map(({ id, version }) => `${id} ${version}`);
  expect(loaded).toEqual(
    expect.arrayContaining(['count_reads 1.0.0', 'gc_content 1.0.0+galaxy0', 'reverse_complement 1.0.0+galaxy0']),
  );
  expect(await server.runTool('gc_content', example('sequences.fasta'), 'fasta')).toBe(example('gc_content.tabular'));
});

const fullId = (name: string, id: string) => `${new URL(shed.url).host}/repos/examples/${name}/${id}/1.0`;

test('after `shed install`, two tools with one id both run, under their full ids', async () => {
  for (const name of ['reads', 'ligands']) {
    expect(await server.runToolWith(fullId(name, 'filter'), {})).toBe(name);
    const { changeset } = await author.read(`/installables/examples/${name}/revisions/latest`);
    const loaded = await server.api(`/tools/${fullId(name, 'filter')}`);
    expect(loaded.tool_shed_repository).toMatchObject({ name, changeset_revision: changeset });
  }
});

test("after `shed install`, a tool runs on its table's own row, and on those of data managers", async () => {
  expect(await server.runToolWith('locate', { genome: 'human' })).toBe('/data/human\n');
  for (const [genome, manager] of Object.entries({ mouse: 'fetch_mouse', fly: fullId('fetch_fly', 'fetch') })) {
    await server.runToolWith(manager, {});
    expect(await server.runToolWith('locate', { genome })).toBe(`/data/${genome}\n`);
  }
});

test('after `shed install`, a YAML tool runs', async () => {
  expect(await server.runToolWith('probe', {})).toBe('hello\n');
});

test('`shed-tools install` installs the example suite, and one of its tools gives the right output', async () => {
  await shedTools('install', 'suite_sequences');
  const suite = await author.read('/installables/examples/suite_sequences/revisions/latest');
  expect(suite.members).toHaveLength(3);
  for (const { name, changeset } of [suite, ...suite.members])
    expect(await installedChangesets(name)).toEqual([changeset]);

  const output = await server.runTool(guid('reverse_complement', '1.0.0+galaxy0'), example('sequences.fasta'), 'fasta');
  expect(output).toBe(example('reverse_complement.fasta'));
});

test("the admin's Tool Shed page lists our shed, searches it and shows a repository's revisions", async () => {
  expect(await server.api('/tool_shed')).toEqual([{ name: 'Galaxy Shed', url: encodeURIComponent(`${shed.url}/`) }]);
  const browse = (query: Record<string, string>) =>
    server.api(`/tool_shed/request?${new URLSearchParams({ tool_shed_url: `${shed.url}/`, ...query })}`);
  const search = async (q: string) =>
    (await browse({ controller: 'repositories', q, page: '1', page_size: '50' })).hits.map((hit) => hit.repository);

  const [found] = await search('complement');
  expect(found).toMatchObject({ name: 'reverse_complement', repo_owner_username: 'examples' });
  expect(await browse({ controller: 'categories' })).toContainEqual(
    expect.objectContaining({ name: 'Fasta Manipulation' }),
  );
  expect((await search("category:'Fasta Manipulation'")).map(({ name }) => name)).toContain('gc_content');
  expect(await search('nothinglikethis')).toEqual([]);

  const { changeset } = await author.read(`/installables/examples/${found.name}/revisions/latest`);
  expect(Object.keys(await browse({ controller: 'repositories', id: found.id, action: 'metadata' }))).toEqual([
    `0:${changeset}`,
  ]);
});

test('a workflow goes to a lock, and to a list that Ephemeris installs, with an all-digit changeset id', async () => {
  const [outer, inner] = [await author.create('outer'), await author.create('inner')];
  const old = await author.publish(outer, tool('outer', '1.0'));
  const changeset = await publishWithDigitsOnly(inner, 'inner');
  await author.publish(outer, tool('outer', '2.0'));
  const steps = ['examples/outer/outer/1.0', workflow(shed.url, [`examples/inner/inner/1.0@${changeset}`])];
  const cli = new Cli(shed.anonymous);
  writeFiles({ 'analysis.ga': JSON.stringify(workflow(shed.url, steps)) }, cli.home);
  await cli.ok('lock analysis.ga');
  await cli.ok('lock shed.lock -o tools.yml');

  const options = ['--galaxy', server.url, '--api-key', server.key, '--skip-install-resolver-dependencies'];
  await clients.run('shed-tools', ['install', ...options, '-t', 'tools.yml'], { cwd: cli.home });
  expect(await installedChangesets('inner')).toEqual([expect.stringMatching(/^\d{12}$/)]);
  expect(await installedChangesets('outer')).toEqual([old.changeset]);
  // The reload that follows one install can overtake the next.
  await server.api('/configuration/toolbox', {}, 'PUT');
  await server.until(async () => {
    const loaded = (await server.loadedTools()).map(({ id }) => id);
    return ['outer', 'inner'].every((name) => loaded.includes(guid(name, '1.0')));
  });
});

/** One changeset id in 281 has only digits. This tries commit messages for a first changeset until it gets one. */
async function publishWithDigitsOnly(path: string, name: string) {
  await author.publish(path, tool(name, '1.0'));
  const own = 'installable_id = (SELECT id FROM installables WHERE name = $1)';
  const [{ text }] = await shed.sql(`SELECT text FROM changesets WHERE ${own}`, [name]);
  for (let attempt = 0; ; attempt++) {
    const other = Buffer.from(`${text} ${attempt}`);
    const node = hashNode(NULL_NODE, other);
    if (!/^\d{12}/.test(node)) continue;
    await shed.tamper(`UPDATE changesets SET text = $2, node = $3 WHERE ${own}`, [name, other, node]);
    return node.slice(0, 12);
  }
}

test('Ephemeris picks the highest version after a backport', async () => {
  const path = await author.create('backported');
  await author.publish(path, tool('backported', '1.0'));
  const { changeset } = await author.publish(path, tool('backported', '2.0'));
  await author.publish(path, tool('backported', '1.1'));
  await shedTools('install', 'backported');
  expect(await installedChangesets('backported')).toEqual([changeset]);
  expect(await server.api(`/tools/${guid('backported', '2.0')}`)).toMatchObject({ version: '2.0' });
});

test('Ephemeris passes over a yanked revision, unless it is pinned', async () => {
  const path = await author.create('yanked');
  const good = await author.publish(path, tool('yanked', '1.0'));
  const bad = await author.publish(path, tool('yanked', '2.0'));
  await author.put(`${path}/revisions/2.0/yank`, { reason: 'Wrong results' }).expect(200);
  await shedTools('install', 'yanked');
  expect(await installedChangesets('yanked')).toEqual([good.changeset]);

  await shedTools('install', 'yanked', bad.changeset);
  expect(await installedChangesets('yanked')).toEqual([good.changeset, bad.changeset].sort());
});

test('`shed-tools update` applies a rebuild in place, which Galaxy uses once its toolbox is reloaded', async () => {
  const path = await author.create('rebuilt');
  const build = (description: string) =>
    author.publish(path, { 'rebuilt.xml': toolXml('rebuilt', '1.0', { description }) });
  await build('first');
  await shedTools('install', 'rebuilt');
  const { changeset } = await build('second');
  await shedTools('update', 'rebuilt');
  expect(await installedChangesets('rebuilt')).toEqual([changeset]);
  await server.api('/configuration/toolbox', {}, 'PUT');
  await server.until(async () => (await server.api(`/tools/${guid('rebuilt', '1.0')}`)).description === 'second');
});

test('of two rebuilds that were installed newer first, Galaxy runs the newer', async () => {
  const path = await author.create('backwards');
  const build = (description: string) =>
    author.publish(path, { 'backwards.xml': toolXml('backwards', '1.0', { description }) });
  const [older, newer] = [await build('older'), await build('newer')];
  await shedTools('install', 'backwards', newer.changeset, older.changeset);
  expect(await installedChangesets('backwards')).toEqual([older.changeset, newer.changeset].sort());
  const loaded = (await server.loadedTools()).filter(({ id }) => id === guid('backwards', '1.0'));
  expect(loaded).toMatchObject([{ description: 'newer' }]);
});
