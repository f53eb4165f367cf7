// Gives a whole Galaxy the toolbox of `shed sync`, whose ids have the host of a shed that does not exist.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { BUILT_IN_COLUMNS } from '../../src/formats/galaxy/built-in-tables.js';
import { Cli, snapshot, writeFiles } from '../cli/cli.js';
import { dockstoreYml } from '../support/dockstore.js';
import { yamlTool } from '../support/load-cases.js';
import { type Files, tableSamples, tool, toolXml, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { GalaxyServer } from './support/galaxy-server.js';
import { OFFLINE } from './support/offline.js';

jest.setTimeout(450_000);

const HOST = 'toolshed.elsewhere.test';
const genomes = (rows = 'hg38\tHuman\t/data/hg38\n') => tableSamples('genomes', rows, 'value, name, path');
const NEW_ROW = { value: 'mm10', name: 'Mouse', path: '/data/mm10' };

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const server = new GalaxyServer();
const entries: object[] = [];
let cli: Cli;
let analysis: ReturnType<typeof workflow>;
let addresses: { id: string; url: string }[];
let written: ReturnType<typeof snapshot>;

const guid = (id: string) => `${HOST}/repos/${id}`;
const toolbox = () => join(cli.home, 'toolbox');

async function publish(fullName: string, files: Files, type = 'tool'): Promise<string> {
  return (await shed.admin.publish(await shed.admin.create(fullName, { type }), files)).changeset;
}

function list(fullName: string, fields: object = {}) {
  const [owner, name] = fullName.split('/');
  entries.push({ tool_shed_url: HOST, owner, name, ...fields });
  writeFiles({ 'tools.yml': JSON.stringify({ tools: entries }) }, cli.home);
}

/** Leaves out the reminders that Galaxy imports workflows, and loads none from a toolbox. */
async function sync(...flags: string[]) {
  const wanted = ['analysis.ga', 'tools.yml', 'reads/tidying'];
  const outcome = await cli.json(['sync', ...wanted, '--dest', 'toolbox', '--mirror', shed.url, ...flags]);
  const isReminder = ({ code, message }) => code === 'not-loaded' && message.startsWith('reads/tidying@');
  return { ...outcome, warnings: outcome.warnings.filter((warning) => !isReminder(warning)) };
}

/** The tool runs a script beside it, so that it works only from the right folder. */
function filter(script: string): Files {
  const command = `'$__tool_directory__/filter.sh' '$input' > '$output'`;
  return {
    'filter.xml': toolXml('filter', '1.0', { command }),
    'filter.sh': { content: `#!/bin/sh\n${script}\n`, mode: 0o755 },
  };
}

/** Each step takes the output of the one before it. */
function chained({ steps, ...rest }: ReturnType<typeof workflow>) {
  const connected = Object.values<object>(steps).map((step, id) => {
    const input_connections = id > 0 ? { input: { id: id - 1, output_name: 'output' } } : {};
    return { ...step, id, annotation: '', tool_state: '{}', input_connections };
  });
  return { ...rest, 'format-version': '0.1', annotation: '', steps: { ...connected } } as ReturnType<typeof workflow>;
}

/** Publishes a directory with two declared workflows. Nothing else names their tools, and the second is not the lead. */
async function publishWorkflows() {
  const step = async (id: string, command: string) => {
    const files = { [`${id}.xml`]: toolXml(id, '1.0', { command: `${command} '$input' > '$output'` }) };
    return `reads/${id}/${id}/1.0@${await publish(`reads/${id}`, files)}`;
  };
  const [order, dedupe] = [await step('order', 'sort'), await step('dedupe', 'uniq')];
  const file = (name: string, steps: string[]) =>
    JSON.stringify({ ...chained(workflow(shed.url, steps)), name, release: '0.1' });
  const directory = {
    'Tidying/.dockstore.yml': dockstoreYml({ ordered: '/a_ordered.ga', distinct: '/b_distinct.ga' }),
    'Tidying/a_ordered.ga': file('Ordered lines', [order]),
    'Tidying/b_distinct.ga': file('Distinct lines', [order, dedupe]),
  };
  const published = await new Cli(shed.admin, OFFLINE).json([
    'publish',
    '-r',
    writeFiles(directory),
    '--owner',
    'reads',
  ]);
  expect(published).toMatchObject([{ name: 'tidying', version: '0.1', warnings: [] }]);
  addresses = published[0].workflows;
}

beforeAll(async () => {
  for (const owner of ['reads', 'ligands']) await shed.user(owner);
  cli = new Cli(shed.anonymous, OFFLINE);
  const steps = [
    `reads/filter/filter/1.0@${await publish('reads/filter', filter('grep keep "$1"'))}`,
    `ligands/filter/filter/1.0@${await publish('ligands/filter', filter('tr a-z A-Z < "$1"'))}`,
  ];
  analysis = chained(workflow(`https://${HOST}`, steps));
  writeFiles({ 'analysis.ga': JSON.stringify(analysis) }, cli.home);

  const manager = {
    ...genomes(),
    'data_manager/fetch.xml': `<tool id="fetch" name="Fetch" version="1.0" tool_type="manage_data" profile="23.0">
      <command>echo '${JSON.stringify({ data_tables: { genomes: [NEW_ROW] } })}' > '$output'</command>
      <inputs/><outputs><data name="output" format="data_manager_json"/></outputs></tool>`,
    'data_manager_conf.xml': `<data_managers><data_manager tool_file="data_manager/fetch.xml" id="fetcher">
      <data_table name="genomes"><output><column name="value"/><column name="name"/><column name="path"/></output></data_table>
      </data_manager></data_managers>`,
  };
  await publish('reads/data_manager_fetch', manager, 'data_manager');
  await publish('reads/locate', {
    ...genomes(),
    'locate.xml': `<tool id="locate" name="Locate" version="1.0" profile="23.0">
      <command>echo '$genome.fields.path' > '$output'</command>
      <inputs><param name="genome" type="select"><options from_data_table="genomes"/></param></inputs>
      <outputs><data name="output" format="txt"/></outputs></tool>`,
  });
  const visualization = {
    'config/dots.xml': `<visualization name="Dot plot">
      <data_sources><data_source><model_class>HistoryDatasetAssociation</model_class></data_source></data_sources>
      <entry_point entry_point_type="script" src="dots.js"/></visualization>`,
    'static/dots.js': 'document.title = "Dots";\n',
  };
  await publish('reads/dots', visualization, 'visualization');

  await publishWorkflows();

  list('reads/filter', { tool_panel_section_label: 'Reads & genomes' });
  list('reads/locate', { tool_panel_section_label: 'Reads & genomes' });
  list('ligands/filter', { tool_panel_section_id: 'chemistry', tool_panel_section_label: 'Small molecules' });
  list('reads/data_manager_fetch');
  list('reads/dots');
  await publish('reads/greeting', { 'probe.yml': yamlTool('outputs: {output: {format: txt}}') });
  list('reads/greeting', { tool_panel_section_id: 'chemistry' });
  const outcome = await sync();
  expect(outcome.warnings).toMatchObject([{ code: 'yaml-tool' }]);
  written = snapshot(toolbox());
  const trsServers = [{ id: 'shed', label: 'Shed', doc: '', api_url: shed.url, link_url: shed.url }];
  await server.start({
    ...outcome.galaxy,
    // Galaxy's default is Dockstore, and it fetches from no private address unless told to.
    trs_servers_config_file: join(writeFiles({ 'trs.yml': JSON.stringify(trsServers) }), 'trs.yml'),
    fetch_url_allowlist: '127.0.0.1,::1',
  });
});
afterAll(() => server.stop());

test("Galaxy has the toolbox's table, and otherwise exactly those that we take for built in", async () => {
  const ours = [...BUILT_IN_COLUMNS].map(([name, columns]) => [name, columns.map(([column]) => column).join(', ')]);
  const loaded = {};
  for (const { name } of await server.api('/tool_data')) {
    loaded[name] = (await server.api(`/tool_data/${name}`)).columns.join(', ');
  }
  expect(loaded).toEqual({ ...Object.fromEntries(ours), genomes: 'value, name, path' });
});

test("Galaxy runs an unedited workflow that names another host, and two owners' tools with one id", async () => {
  expect(await server.api('/tool_shed')).toEqual([]);
  expect(await server.runWorkflow(analysis, 'keep one\ndrop two\nkeep three\n')).toBe('KEEP ONE\nKEEP THREE\n');
});

test("Galaxy imports each declared workflow through TRS, and runs it on the tools that its installable's sync brought", async () => {
  const found = await server.api('/trs_search?trs_server=shed&query=name:distinct');
  expect(found.map(({ id }) => id)).toEqual(['reads~tidying', 'reads~tidying~workflow~distinct']);
  const imported = (fields: object) => server.api('/workflows', { archive_source: 'trs_tool', ...fields });

  const { id, versions } = found[1];
  const second = await imported({ trs_server: 'shed', trs_tool_id: id, trs_version_id: versions[0].id });
  expect(await server.runImported(second.id, 'b\na\nb\n')).toBe('a\nb\n');
  const first = await imported({ trs_url: addresses[0]!.url });
  expect((await server.api(`/workflows/${first.id}`)).name).toBe('Ordered lines');
});

test("Galaxy shows the list's sections beside its own, and keeps the data manager out of them", async () => {
  const panel = await server.api('/tools?in_panel=true');
  const sections = panel.flatMap(({ id, name, elems = [] }) => {
    const tools = elems.map((each) => each.id).filter((each) => each.startsWith(HOST));
    return tools.length > 0 ? { id, name, tools } : [];
  });
  expect(sections).toEqual([
    {
      id: 'reads_&_genomes',
      name: 'Reads & genomes',
      tools: [guid('reads/filter/filter/1.0'), guid('reads/locate/locate/1.0')],
    },
    {
      id: 'chemistry',
      name: 'Small molecules',
      tools: [guid('ligands/filter/filter/1.0'), guid('reads/greeting/probe/1.2')],
    },
  ]);
  expect(panel.filter(({ id }) => id.startsWith(HOST))).toEqual([]);
  expect(panel.map(({ name }) => name)).toContain('Get Data');
});

test('Galaxy runs a YAML tool under its full id', async () => {
  expect(await server.runToolWith(guid('reads/greeting/probe/1.2'), {})).toBe('hello\n');
});

test('Galaxy lists the visualization', async () => {
  expect(await server.api('/plugins')).toContainEqual(expect.objectContaining({ name: 'dots', html: 'Dot plot' }));
});

test("a tool runs on a data manager's new row, which is all that Galaxy writes to the toolbox", async () => {
  await server.runToolWith(guid('reads/data_manager_fetch/fetch/1.0'), {});
  expect(await server.runToolWith(guid('reads/locate/locate/1.0'), { genome: 'mm10' })).toBe('/data/mm10\n');
  expect(snapshot(toolbox())).toEqual({ ...written, 'tool-data/genomes.loc': expect.any(String) });
  expect(await sync('--check')).toMatchObject({ differs: false });
});

test("Galaxy picks up a tool that a sync adds while it runs, and the data manager's row survives", async () => {
  await publish('reads/late', tool('late', '1.0', genomes('dm6\tFly\t/data/dm6\n')));
  list('reads/late');
  expect(await sync()).toMatchObject({ added: [{ name: 'late' }], warnings: [{ code: 'file-kept' }] });
  await server.until(async () => (await server.loadedTools()).some(({ id }) => id === guid('reads/late/late/1.0')));

  const row = Object.values(NEW_ROW);
  expect(readFileSync(join(toolbox(), 'tool-data/genomes.loc'), 'utf8')).toContain(row.join('\t'));
  expect((await server.api('/tool_data/genomes/reload')).fields).toContainEqual(row);
  expect(await server.runToolWith(guid('reads/locate/locate/1.0'), { genome: 'mm10' })).toBe('/data/mm10\n');
  expect(await sync('--check')).toMatchObject({ differs: false });
});
