import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { hashNode, NULL_NODE } from '../../src/formats/mercurial/nodes.js';
import { leafHash } from '../../src/formats/tlog/tree.js';
import { Cli, writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { dataManager, LOCATE_TOOL } from '../support/data-tools.js';
import { importInto } from '../support/imports.js';
import { yamlTool } from '../support/load-cases.js';
import { dependencies, tool, toolXml, workflow } from '../support/packages.js';
import { TestShed, useShed } from '../support/shed.js';
import { GalaxyServer } from './support/galaxy-server.js';
import { clients, ROOT } from './support/python.js';
import { documentedFiles, redirectingLine, toolShedLine } from './support/tool-sheds-conf.js';

jest.setTimeout(450_000);

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const closed = useShed({ SHED_REQUIRE_LOGIN: 'true' });
/** `shed` mirrors a suite of this one, which then goes down. */
const source = new TestShed();
const server = new GalaxyServer();
let author: Client;
let reader: Client;
let mirroredSuite: string;

const example = (path: string) => readFileSync(join(ROOT, 'examples/sequences/test-data', path), 'utf8');
const guid = (name: string, version: string) => `${new URL(shed.url).host}/repos/examples/${name}/${name}/${version}`;

/** Returns the files of a tool without inputs, whose output is `text`. */
const printer = (id: string, text: string) => ({
  [`${id}.xml`]: `<tool id="${id}" name="Printer" version="1.0" profile="23.0">
    <command>cat '$__tool_directory__/name.txt' > '$output'</command>
    <inputs/><outputs><data name="output" format="txt"/></outputs></tool>`,
  'name.txt': text,
});

/** Publishes `suite_NAME` with the one member NAME, which prints its name. Returns the suite's changeset. */
async function publishSuite(owner: Client, name: string): Promise<string> {
  await owner.publish(await owner.create(name), printer(name, name));
  return (await owner.publish(await owner.create(`suite_${name}`), dependencies(`${owner.name}/${name}`))).changeset;
}

beforeAll(async () => {
  await source.start();
  try {
    mirroredSuite = await publishSuite(await source.user('faraway'), 'far');
    await importInto(shed, source.url, { names: ['faraway/suite_far'], env: { SHED_FETCH_ALLOW: 'localhost' } });
  } finally {
    await source.stop();
  }
  reader = await (await closed.user('galaxy')).withToken({ scopes: ['read'] });
  author = await shed.user('examples');
  const [cli, dest] = [new Cli(author), tempFolder()];
  await cli.ok(['publish', '--recursive', join(ROOT, 'examples')]);
  const others = {
    reads: printer('filter', 'reads'),
    ligands: printer('filter', 'ligands'),
    locate: LOCATE_TOOL,
    fetch_mouse: dataManager('mouse'),
    fetch_fly: dataManager('fly', 'fetch'),
    fetch_worm: dataManager('worm', 'fetch'),
    greeting: { 'probe.yml': yamlTool('outputs: {output: {format: txt}}') },
  };
  for (const [name, files] of Object.entries(others)) await author.publish(await author.create(name), files);
  const names = ['suite_sequences', ...Object.keys(others)].map((name) => `examples/${name}`);
  const { galaxy: settings } = await cli.json(['install', ...names, '--dest', dest]);
  const { toolShed, hgrc } = documentedFiles(closed.url, reader.token!);
  // Galaxy imports a workflow from no private address unless it is told to.
  await server.start({ ...settings, fetch_url_allowlist: '127.0.0.1,::1' }, [
    toolShedLine('Galaxy Shed', shed.url),
    redirectingLine(source.url, shed.url),
    toolShed,
    toolShedLine('Without the token', closed.running.address),
  ]);
  writeFiles({ hgrc }, server.folder);
});
afterAll(() => server.stop());

/** Ephemeris exits with 0 even after a failed install, so only its summary tells. */
const NO_ERRORS = 'Errored repositories (0)';

type Entry = { tool_shed_url: string; owner: string; name: string; revisions: string[] };

/** Returns what Ephemeris prints. Its own default is the public Tool Shed, so each entry names a shed. */
async function ephemeris(command: 'install' | 'update', entries: Entry[], env = {}) {
  const tools = entries.map((entry) => ({ ...entry, tool_panel_section_label: 'Examples' }));
  // Only the file can ask for a suite's members: no flag does.
  const cwd = writeFiles({ 'tools.yml': JSON.stringify({ install_repository_dependencies: true, tools }) });
  const target = ['--galaxy', server.url, '--api-key', server.key];
  const options = ['-t', 'tools.yml', '--skip-install-resolver-dependencies'];
  return (await clients.run('shed-tools', [command, ...target, ...options], { cwd, env })).output;
}

async function shedTools(command: 'install' | 'update', name: string, ...revisions: string[]) {
  const entry = { tool_shed_url: shed.url, owner: 'examples', name, revisions };
  expect(await ephemeris(command, [entry])).toContain(NO_ERRORS);
}

/** Returns a workflow whose one step is a tool without inputs, given as `owner/name/id/version` on that shed. */
function workflowOf(shedUrl: string, tool: string) {
  const made = workflow(shedUrl, [tool]);
  const step = { ...made.steps[1], id: 0, annotation: '', tool_state: '{}', input_connections: {} };
  return { ...made, 'format-version': '0.1', annotation: '', steps: { 0: step } };
}

async function untilLoaded(...ids: string[]) {
  // The reload that follows one install can overtake the next.
  await server.api('/configuration/toolbox', {}, 'PUT');
  await server.until(async () => {
    const loaded = (await server.loadedTools()).map(({ id }) => id);
    return ids.every((id) => loaded.includes(id));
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
  expect(await server.api('/tool_shed')).toContainEqual({
    name: 'Galaxy Shed',
    url: encodeURIComponent(`${shed.url}/`),
  });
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
  await untilLoaded(guid('outer', '1.0'), guid('inner', '1.0'));
});

/** One changeset id in 281 has only digits. This tries commit messages for a first changeset until it gets one. */
async function publishWithDigitsOnly(path: string, name: string) {
  await author.publish(path, tool(name, '1.0'));
  const own = 'installable_id = (SELECT id FROM installables WHERE name = $1)';
  const [{ text, node: first }] = await shed.sql(`SELECT text, node FROM changesets WHERE ${own}`, [name]);
  for (let attempt = 0; ; attempt++) {
    const other = Buffer.from(`${text} ${attempt}`);
    const node = hashNode(NULL_NODE, other);
    if (!/^\d{12}/.test(node)) continue;
    await shed.tamper(`UPDATE changesets SET text = $2, node = $3 WHERE ${own}`, [name, other, node]);
    // The log has the first id, and the command refuses a changeset that is not as its entry says.
    const [entry] = await shed.sql('SELECT number, text FROM log_entries WHERE strpos(text, $1) > 0', [first]);
    const logged = entry.text.replace(first, node);
    await shed.tamper('UPDATE log_entries SET text = $2, hash = $3 WHERE number = $1', [
      entry.number,
      logged,
      leafHash(logged),
    ]);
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

test("while a mirror's source is down, its suite installs, and a workflow that names the source runs unedited", async () => {
  const entry = { tool_shed_url: shed.url, owner: 'faraway', name: 'suite_far', revisions: [mirroredSuite] };
  expect(await ephemeris('install', [entry])).toContain(NO_ERRORS);
  expect(await installedChangesets('suite_far')).toEqual([mirroredSuite]);
  await untilLoaded(`${new URL(shed.url).host}/repos/faraway/far/far/1.0`);
  expect(await server.runWorkflow(workflowOf(source.url, 'faraway/far/far/1.0'))).toBe('far');
});

describe('a closed shed', () => {
  let lab: Client;
  let suite: Entry;
  const netrc = () => documentedFiles(closed.url, reader.token!).netrc;

  beforeAll(async () => {
    lab = await closed.user('lab');
    const revisions = [await publishSuite(lab, 'shut')];
    suite = { tool_shed_url: closed.url, owner: 'lab', name: 'suite_shut', revisions };
  });

  test('gives nothing to a Galaxy without the token, and no latest revision to Ephemeris', async () => {
    const output = await ephemeris('install', [
      { ...suite, tool_shed_url: closed.running.address },
      { ...suite, revisions: [] },
    ]);
    expect(output).toContain('Errored repositories (2)');
    expect(output).toContain('Error attempting to retrieve installation information from tool shed');
    expect(output).toContain('login-required');
    expect(server.log).toContain('401 Client Error: You are not signed in');
    expect([await installedChangesets('suite_shut'), await installedChangesets('shut')]).toEqual([[], []]);
  });

  test('gives a suite to a Galaxy with the token, whose tool then runs in a workflow', async () => {
    expect(await ephemeris('install', [suite])).toContain(NO_ERRORS);
    expect(await installedChangesets('suite_shut')).toEqual(suite.revisions);
    await untilLoaded(`${new URL(closed.url).host}/repos/lab/shut/shut/1.0`);
    expect(await server.runWorkflow(workflowOf(closed.url, 'lab/shut/shut/1.0'))).toBe('shut');
  });

  test('tells Ephemeris the latest revision if it has a .netrc', async () => {
    const { changeset } = await lab.publish(await lab.create('newest'), tool('newest', '1.0'));
    const NETRC = join(writeFiles({ netrc: netrc() }), 'netrc');
    const entry = { ...suite, name: 'newest', revisions: [] };
    expect(await ephemeris('install', [entry], { NETRC })).toContain(NO_ERRORS);
    expect(await installedChangesets('newest')).toEqual([changeset]);
  });

  test("answers Galaxy's admin page and its import of a workflow only if Galaxy has a .netrc", async () => {
    const files = { 'main.ga': JSON.stringify(workflowOf(closed.url, 'lab/shut/shut/1.0')) };
    const path = await lab.create('flow', { type: 'workflow' });
    await lab.publish(path, files, { version: '1' });
    const [{ url }] = (await lab.read(`${path}/revisions/1/addresses`)).workflows;
    const query = new URLSearchParams({ tool_shed_url: `${closed.url}/`, controller: 'repositories', q: 'shut' });
    const search = () => server.api(`/tool_shed/request?${query}`);
    const importWorkflow = () => server.api('/workflows', { archive_source: 'trs_tool', trs_url: url });
    await expect(search()).rejects.toThrow('Invalid server response. 401');
    await expect(importWorkflow()).rejects.toThrow('You are not signed in');

    writeFiles({ netrc: netrc() }, server.folder);
    expect((await search()).hits.map((hit) => hit.repository.name)).toContain('shut');
    expect(await importWorkflow()).toHaveProperty('id');
    rmSync(join(server.folder, 'netrc'));
  });

  test("leaves neither the token nor a ticket in Galaxy's log, database, settings or clones", () => {
    const holdsSecret = (text: string) => text.includes(reader.token!) || text.includes('ticket:');
    const holders = readdirSync(server.folder, { recursive: true, withFileTypes: true })
      .filter((file) => file.isFile() && holdsSecret(readFileSync(join(file.parentPath, file.name), 'latin1')))
      .map(({ name }) => name);
    expect([holders.sort(), holdsSecret(server.log)]).toEqual([['hgrc', 'tool_sheds_conf.xml'], false]);
  });
});
