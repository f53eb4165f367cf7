// GA4GH TRS on the loaded corpus, for trs-cli, Galaxy, and Schemathesis with the official document.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { sha256Of } from '../../src/formats/files.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { standardFile, unpackCorpus } from '../support/corpus.js';
import { tempFolder } from '../support/folders.js';
import { tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { galaxy, PythonEnvironment, standards } from './support/python.js';
import { useSession } from './support/session.js';

const LONG = 600_000;
const SORTER = tool('sort', '1.0+galaxy1', { 'sort.py': 'print("é")\n', 'README.md': '# Sorter\n' });

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const trsCli = useSession(standards, 'standard_clients');
const galaxyTrs = useSession(galaxy, 'galaxy_trs');
let ada: Client;
let port: number;
let flow: string;
let tools;

beforeAll(async () => {
  ada = await shed.user('ada');
  port = Number(new URL(shed.url).port);
  await new Cli(ada).run(['publish', '--recursive', unpackCorpus()]);
  await ada.publish(await ada.create('sorter'), SORTER);
  const odd = { 'c:d.txt': 'Not a drive', 'bin/run é.sh': { content: 'true\n', mode: 0o755 }, empty: '' };
  await ada.publish(await ada.create('odd'), tool('odd', '1', odd));
  flow = JSON.stringify(workflow(shed.url, ['ada/sorter/sort/1.0+galaxy1']));
  const path = await ada.create('ordering', { type: 'workflow', synopsis: 'Puts lines in order' });
  await ada.publish(path, { 'ordering.ga': flow }, { version: '0.1+lab' });
  tools = (await ada.request('get', '/ga4gh/trs/v2/tools')).body;
  expect(tools.length).toBeGreaterThan(200);
}, LONG);

test('trs-cli accepts every kind of reply', async () => {
  const ask = async (method: string, fields = {}) => (await trsCli('trs_call', port, method, fields)).map(JSON.parse);
  const version = { id: 'ada~sorter', version_id: '1.0_galaxy1' };
  expect((await ask('get_tools')).map(({ id }) => id)).toEqual(tools.map(({ id }) => id));
  expect(await ask('get_service_info')).toMatchObject([{ type: { artifact: 'trs' } }]);
  expect(await ask('get_tool_classes')).toHaveLength(8);
  expect(await ask('get_version', version)).toMatchObject([{ name: '1.0+galaxy1', is_production: true }]);
  expect(await ask('get_descriptor', { ...version, type: 'GALAXY' })).toMatchObject([{ content: SORTER['sort.xml'] }]);
  expect(await ask('get_containerfiles', version)).toMatchObject([{ content: expect.stringMatching(/^FROM/) }]);
  expect(await ask('get_tool', { id: 'ada~absent' })).toMatchObject([{ code: 404 }]);
});

test("trs-cli downloads a tool's files one by one", async () => {
  const folder = tempFolder();
  const byType = await trsCli('trs_download', port, 'ada~sorter', '1.0_galaxy1', folder);
  expect(byType.PRIMARY_DESCRIPTOR).toEqual(['sort.xml']);
  const files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(files)).toEqual(SORTER);
});

test(
  'trs-cli downloads each of them as a zip file, which holds exactly its files',
  async () => {
    for (const { id, organization, name, versions } of tools) {
      const folder = tempFolder();
      const executables = await trsCli('trs_unzip', port, id, versions[0].id, folder);
      const { items } = await ada.read(`/installables/${organization}/${name}/revisions/latest/files?limit=1000`);
      const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
      expect(entries.filter((entry) => entry.isFile())).toHaveLength(items.length);
      for (const { path, sha256 } of items) expect(sha256Of(readFileSync(join(folder, path)))).toBe(sha256);
      expect(executables).toEqual(items.filter(({ executable }) => executable).map(({ path }) => path));
    }
  },
  LONG,
);

test('Galaxy finds a workflow and no tool, and fetches it, also from its URL', async () => {
  const url = shed.running.address;
  for (const query of ['', 'lines in order', 'organization:ada name:order']) {
    expect(await galaxyTrs('search', url, query)).toMatchObject([{ id: 'ada~ordering' }]);
  }
  const [version] = await galaxyTrs('call', url, 'get_versions', 'ada~ordering');
  for (const id of [version.id, version.name]) {
    expect(await galaxyTrs('call', url, 'get_version_descriptor', 'ada~ordering', id)).toBe(flow);
  }
  expect(await galaxyTrs('fetch', version.url)).toBe(flow);
  await expect(galaxyTrs('call', url, 'get_tool', 'ada~absent')).rejects.toThrow('There is no installable ada/absent');
});

/** The official document, mended only where no public server could meet it. */
function officialDocument() {
  const read = (name: string) => parse(readFileSync(standardFile(`trs/${name}`), 'utf8'));
  const [document, serviceInfo] = [read('openapi-2.0.1.yaml'), read('service-info-1.0.0.yaml')];
  // It includes this by its URL.
  document.paths['/service-info'] = serviceInfo.paths['/service-info'];
  Object.assign(document.components.schemas, serviceInfo.components.schemas);
  // It has no reply for a malformed request, nor for the versions of an unknown tool.
  const error = document.paths['/tools/{id}'].get.responses['404'];
  for (const { get } of Object.values<{ get }>(document.paths)) get.responses['400'] = error;
  document.paths['/tools/{id}/versions'].get.responses['404'] = error;
  // It demands a token, where a public shed needs none.
  for (const { get } of Object.values<{ get }>(document.paths)) delete get.security;
  return stringify(document, { aliasDuplicateObjects: false });
}

test.each(['/ga4gh/trs/v2', '/api/ga4gh/trs/v2'])(
  'Schemathesis finds no fault at %s',
  async (prefix) => {
    const cwd = tempFolder();
    // Mostly what exists, or nearly every request would end in a 404.
    const real = {
      id: tools.map(({ id }) => id),
      version_id: ['latest'],
      relative_path: ['macros.xml', 'README.md', 'repository_dependencies.xml'],
      type: ['GALAXY'],
    };
    const lines = Object.entries(real).flatMap(([name, values]) => [
      `dictionaries.${name}.values = ${JSON.stringify(values)}`,
      `parameters."path.${name}" = { dictionary = "${name}", probability = 0.9 }`,
    ]);
    writeFileSync(join(cwd, 'schemathesis.toml'), lines.join('\n'));
    writeFileSync(join(cwd, 'trs.yaml'), officialDocument());
    const { status, output } = await new PythonEnvironment('schemathesis').attempt(
      'schemathesis',
      [
        ...['run', 'trs.yaml', '--url', shed.running.address + prefix, '--checks', 'all'],
        // The document allows any text as an offset, and a negative limit.
        ...['--exclude-checks', 'positive_data_acceptance'],
        ...['--seed', process.env.FUZZ_SEED ?? '1', '--max-examples', process.env.FUZZ_RUNS ?? '40'],
        ...['--suppress-health-check', 'all', '--max-redirects', '0', '--no-shrink', '--no-color'],
      ],
      { cwd },
    );
    if (status !== 0) throw new Error(output);
    expect(output).toMatch(/Selected: 11\/11\s+Tested: 11\n/);
    process.stdout.write(output.slice(output.indexOf('Test cases:')));
  },
  LONG,
);
