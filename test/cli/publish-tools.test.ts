// What an author sees of tools that Galaxy reads in its own way.
import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { FULL_YAML_TOOL, XML_CASES, yamlTool } from '../support/load-cases.js';
import { type Files, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';

const shed = useShed();
let lab: Client;

beforeAll(async () => void (lab = await shed.user('lab')));

const publish = (name: string, files: Files) => new Cli(lab).json(['publish', writeFiles(files), '--name', name]);
const fetched = async (path: string) => (await fetch(`${shed.url}${path}`)).json();

test('a missing sample is named, with what Galaxy will do', async () => {
  const folder = writeFiles(XML_CASES['a table without its sample']!.files);
  const { status, stderr } = await new Cli(lab).run(['publish', folder, '--name', 'picker']);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/t\.xml:2: .*leaves out the tool "probe".*tool-data\/refs\.loc\.sample.*\[invalid-tool\]/),
  ]);
});

test('a padded version stays in the tool, and not in the version of its revision', async () => {
  const [row] = await publish('padded', { 't.xml': toolXml('padded', ' 0.4.1 +galaxy0') });
  expect(row).toMatchObject({ version: '0.4.1+galaxy0', warnings: [{ code: 'odd-tool', path: 't.xml', line: 1 }] });
  const { tools } = await lab.read('/installables/lab/padded/revisions/latest');
  expect(tools).toMatchObject([{ id: 'padded', version: ' 0.4.1 +galaxy0' }]);
});

test('a YAML tool gives its version, is found, is served by TRS, and needs a bump when it changes', async () => {
  const [row] = await publish('counter', { 'count.yml': FULL_YAML_TOOL });
  expect(row).toMatchObject({ version: '2.1+galaxy0', warnings: [{ code: 'yaml-tool', path: 'count.yml' }] });
  expect((await shed.anonymous.read('/installables?q=per+line')).items).toMatchObject([{ name: 'counter' }]);
  const descriptor = '/ga4gh/trs/v2/tools/lab~counter~count/versions/latest/GALAXY/descriptor';
  expect(await fetched(descriptor)).toMatchObject({ content: FULL_YAML_TOOL });

  const [again] = await publish('counter', { 'count.yml': FULL_YAML_TOOL.replace('wc -w', 'wc -l') });
  expect(again.warnings).toContainEqual(expect.objectContaining({ code: 'tool-not-bumped', path: 'count.yml' }));
});

test('`auto_tool_repositories` gives a YAML tool a package of its own, as Planemo does', async () => {
  const folder = writeFiles({
    '.shed.yml': 'auto_tool_repositories:\n  name_template: "auto_{{ tool_id }}"\n',
    'probe.yml': yamlTool(),
    'sort.xml': toolXml('sort', '3'),
    'settings.yml': 'threads: 1\n',
  });
  const rows = await new Cli(lab).json(['publish', folder]);
  expect(rows.map(({ name, version }) => `${name}@${version}`)).toEqual(['auto_probe@1.2', 'auto_sort@3']);
  const { items } = await lab.read('/installables/lab/auto_sort/revisions/3/files');
  expect(items.map(({ path }) => path)).toEqual(['settings.yml', 'sort.xml']);
});
