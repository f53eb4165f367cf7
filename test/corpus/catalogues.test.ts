// The published samples and schemas of toolinfo and of AiiDAlab's registry.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { readApps, readCategories } from '../../src/formats/aiidalab/registry.js';
import { parseReleaseLine } from '../../src/formats/git/release-line.js';
import { ShapedFile, sourceOf } from '../../src/formats/shaped-file.js';
import { Cli } from '../cli/cli.js';
import { standardFile, unpackCorpus } from '../support/corpus.js';
import { TestSource, useHost } from '../support/host.js';
import { setupCfg } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => ({ ...host.allowed, SHED_RATE_LIMIT: 'off' }));
const bytesOf = (path: string) => readFileSync(standardFile(path));
const schemaOf = (path: string) => JSON.parse(String(bytesOf(path)));
const ajv = addFormats(new Ajv({ strict: false, allErrors: true, unicodeRegExp: false }));
for (const name of readdirSync(standardFile('aiidalab/schemas'))) {
  ajv.addSchema({ ...schemaOf(`aiidalab/schemas/${name}`), $id: name });
}
ajv.addSchema(schemaOf('toolinfo/schema-1.2.2.json'), 'toolinfo');
const faultsOf = (schema: string, document: unknown) => (ajv.validate(schema, document) ? [] : ajv.errors);

test('every toolinfo sample loads, and the one that breaks its schema is reported by field', async () => {
  const logs: Record<string, string[]> = {};
  for (const name of readdirSync(standardFile('toolinfo/examples'))) {
    const { run } = await TestSource.add(shed.admin, host.serve(`/${name}`, bytesOf(`toolinfo/examples/${name}`)));
    logs[name] = run.log.map(({ outcome, subject, message }) =>
      outcome === 'created' ? basename(subject) : `${outcome} ${message.split(':')[0]}`,
    );
  }
  expect(logs).toEqual({
    'canivote.schema-invalid.json': ['warning tool_type', 'canivote'],
    'glamoroustohtml.json': ['glamoroustohtml'],
    'heritage.json': ['heritage-api', 'heritage-daily-uploads'],
    'integraality.json': ['toolforge-integraality'],
    'moremenu.json': ['moremenu'],
    'paws.json': ['wikimedia-paws'],
  });
});

test('our toolinfo validates, for the corpus and for those samples', async () => {
  await new Cli(shed.admin).run(['publish', '--recursive', unpackCorpus()]);
  const [ours, external] = [
    await shed.anonymous.read('/toolinfo.json'),
    await shed.anonymous.read('/toolinfo.json?type=external'),
  ];
  expect([ours.length > 200, external.length]).toEqual([true, 7]);
  expect(faultsOf('toolinfo', [...ours, ...external])).toEqual([]);
  expect(faultsOf('toolinfo', [{ ...ours[0], keywords: [] }])).not.toEqual([]);
}, 600_000);

test.each([
  ['apps.yaml', 16, 18],
  ['apps-2021-with-refs.yaml', 9, 11],
])('%s parses, with each of its release lines', async (name, apps, lines) => {
  const fileOf = (path: string) => ShapedFile.yaml(sourceOf(path, bytesOf(`aiidalab/${path}`)));
  // The references lead to public hosts, so nothing is fetched.
  const load = async (url: string) => ({ title: basename(url), description: url });
  const categories = await readCategories(fileOf('categories.yaml'), host.url, load);
  const read = [];
  for await (const app of readApps(fileOf(name), host.url, load, categories)) read.push(app);
  expect(read.filter((app) => app.problems)).toEqual([]);
  const releases = read.flatMap((app) => app.releases);
  expect([read.length, releases.map(({ url }) => parseReleaseLine(url).selection.kind)]).toEqual([
    apps,
    Array(lines).fill('tags'),
  ]);
  expect(releases[0].overrides.metadata).toMatchObject({
    categories: ['classical', 'quantum'],
    logo: expect.stringMatching(/LSMO\.png$/),
  });
});

test("our replies validate against AiiDAlab's schemas", async () => {
  const repository = host.repository('hello');
  repository.commit({ 'setup.cfg': bytesOf('aiidalab/example-setup.cfg') }, 'v0.1.1');
  host.serve('/categories.yaml', bytesOf('aiidalab/categories.yaml'));
  await TestSource.add(shed.admin, host.serve('/apps.yaml', `hello:\n  releases: ["${repository.line('@:')}"]\n`));
  await shed.admin.publish(await shed.admin.create('uploaded', { type: 'app' }), { 'setup.cfg': setupCfg('Uploaded') });
  await shed.admin.publish(await shed.admin.create('bare', { type: 'app' }), { 'start.md': '' });

  const served = async (path: string) =>
    (await shed.anonymous.request('get', `/aiidalab/api/v1/${path}.json`).expect(200)).body;
  const index = await served('apps_index');
  expect([Object.keys(index.apps), faultsOf('apps_index.schema.json', index)]).toEqual([
    ['bare', 'hello', 'uploaded'],
    [],
  ]);
  for (const id of Object.keys(index.apps)) expect(faultsOf('app.schema.json', await served(`apps/${id}`))).toEqual([]);
  expect(faultsOf('app.schema.json', { ...(await served('apps/bare')), metadata: {} })).not.toEqual([]);
  expect((await served('apps/hello')).releases['v0.1.1']).toMatchObject({
    metadata: { title: 'Hello World', categories: ['quantum'], authors: 'AiiDAlab team', version: '0.1.1' },
    environment: { python_requirements: ['pip', 'pytest # This comment makes this requirement invalid'] },
  });
});
