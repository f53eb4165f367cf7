import { beforeAll, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { dockstoreYml, flow, inFolder, trimming, TRIMMING_ENTRIES, trimmingFiles } from '../support/dockstore.js';
import { TestSource, useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
const [PAIRED, SINGLE] = ['ada~trim-v2-1~workflow~Trim-paired', 'ada~trim-v2-1~workflow~trim-single'];
let ada: Client;
let cli: Cli;
let printed: string;

const get = (path: string) => shed.anonymous.request('get', `/ga4gh/trs/v2${path}`);
const read = async (path: string) => (await get(path).expect(200)).body;
const ids = (items: { id: string }[]) => items.map(({ id }) => id);
/** The name of the workflow that Galaxy would get. */
const served = async (id: string, version = 'latest') =>
  JSON.parse((await read(`/tools/${id}/versions/${version}/GALAXY/descriptor`)).content).name;

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(ada);
  const lone = { 'count.ga': flow('Count', { annotation: 'Counts\nreads' }) };
  writeFiles(
    {
      ...inFolder('flows/reads/Trim-v2.1', trimming()),
      ...inFolder('flows/z/count', { ...lone, '.dockstore.yml': dockstoreYml({ main: '/count.ga' }) }),
    },
    cli.home,
  );
  printed = await cli.ok('publish flows/reads/Trim-v2.1/.dockstore.yml');
  await cli.ok('publish --recursive flows');
});

test('the command publishes each directory once, and shows where Galaxy imports each workflow from', async () => {
  const urls = [PAIRED, SINGLE].map((id) => `${shed.url}/ga4gh/trs/v2/tools/${id}/versions/0.3`);
  expect(printed.match(/http\S+/g)).toEqual(urls);
  expect((await cli.ok('info ada/trim-v2-1@0.3')).match(/http\S+/g)).toEqual(urls);
  expect(await cli.json('publish --recursive flows')).toMatchObject([
    { name: 'trim-v2-1', status: 'unchanged', warnings: [], workflows: [{ id: PAIRED }, { id: SINGLE, url: urls[1] }] },
    { name: 'count', version: '0.3', status: 'unchanged', workflows: [{ id: 'ada~count~workflow~main' }] },
  ]);
  expect(await ada.read('/installables/ada/count')).toMatchObject({
    type: 'workflow',
    synopsis: 'Counts reads',
    license: 'MIT',
  });
  expect(await cli.fails('publish flows')).toContain('flows has no .dockstore.yml, but folders in it have');
});

test('each workflow has its own record, descriptor, files and tests', async () => {
  expect(await read(`/tools/${PAIRED}`)).toMatchObject({
    id: PAIRED,
    name: 'Trim pairs',
    description: 'Shortens both mates',
    toolclass: { name: 'Workflow' },
    versions: [{ id: '0.3', author: ['Trimming Lab'], is_production: true, url: expect.stringContaining(PAIRED) }],
  });
  expect((await read('/tools/ada~trim-v2-1')).aliases).toEqual(['ada/trim-v2-1', PAIRED, SINGLE]);
  const names = [
    PAIRED,
    SINGLE.toUpperCase().replace('WORKFLOW', 'workflow'),
    'ada~trim-v2-1',
    'ada~count~workflow~main',
  ];
  expect(await Promise.all(names.map((id) => served(id)))).toEqual([
    'Trim pairs',
    'Trim singles',
    'Trim pairs',
    'Count',
  ]);

  const typed = (await read(`/tools/${SINGLE}/versions/0.3/GALAXY/files`)).filter((each) => each.file_type !== 'OTHER');
  expect(typed).toEqual([
    { path: 'a_single.ga', file_type: 'PRIMARY_DESCRIPTOR' },
    { path: 'checks/single.yml', file_type: 'TEST_FILE' },
    { path: 'test-data/reads.txt', file_type: 'TEST_FILE' },
  ]);
  const tests = async (id: string) =>
    (await read(`/tools/${id}/versions/0.3/GALAXY/tests`)).map((each) => each.content);
  expect([await tests(PAIRED), await tests(SINGLE)]).toEqual([
    ['- doc: Pairs\n', undefined],
    ['- doc: Singles\n', undefined],
  ]);
});

test.each([
  ['toolClass=Workflow&descriptorType=GALAXY', ['ada~trim-v2-1', PAIRED, SINGLE, 'ada~count']],
  ['offset=2&limit=1', [SINGLE]],
  ['toolClass=tool', []],
  ['descriptorType=CWL', []],
  ['id=ada~trim-v2-1', ['ada~trim-v2-1']],
  [`id=${SINGLE}`, [SINGLE]],
  ['id=ada~count~workflow~main', ['ada~count~workflow~main']],
  ['id=ada~count~workflow~absent', []],
  ['alias=ada~count~workflow~main', ['ada~count']],
  ['alias=ada~count~workflow~absent', []],
  ['name=singles', ['ada~trim-v2-1', SINGLE]],
  ['toolname=trim-paired', ['ada~trim-v2-1', PAIRED]],
  ['author=barber', ['ada~trim-v2-1', SINGLE]],
  ['description=mates', ['ada~trim-v2-1', PAIRED, SINGLE]],
])('/tools?%s finds %j', async (query, found) => {
  expect(ids(await read(`/tools?${query}`))).toEqual(found);
});

test('ids that were served before there was a .dockstore.yml keep their workflows', async () => {
  const path = await ada.create('old', { type: 'workflow' });
  await ada.publish(path, trimmingFiles('1'));
  expect(ids(await read('/tools?name=old'))).toEqual([
    'ada~old',
    'ada~old~workflow~a_single',
    'ada~old~workflow~paired_reads',
  ]);
  await ada.publish(path, inFolder('old-2', trimming('2')));
  for (const version of ['1', '2']) {
    expect(await served('ada~old', version)).toBe('Trim singles');
    expect(await served('ada~old~workflow~paired_reads', version)).toBe('Trim pairs');
  }

  const { 'Trim-paired': main, ...others } = TRIMMING_ENTRIES;
  await ada.publish(path, { ...trimming('3'), '.dockstore.yml': dockstoreYml({ ...others, main }) });
  expect([await served('ada~old', '2'), await served('ada~old', '3')]).toEqual(['Trim singles', 'Trim pairs']);
});

test('an id follows its workflow through a new order and a renamed file, and ends where the workflow does', async () => {
  const path = await ada.create('moving', { type: 'workflow' });
  const publish = (version: string, entries: Record<string, string>, fields = {}) => {
    const files = Object.entries(entries).map(([name, file]) => [file, flow(`${name} ${version}`)]);
    return ada.publish(
      path,
      { ...Object.fromEntries(files), '.dockstore.yml': dockstoreYml(entries) },
      { version, ...fields },
    );
  };
  await publish('0', { b: 'b.ga', secret: 's.ga' }, { public: false });
  await publish('1', { a: 'a.ga', b: 'b.ga' });
  await publish('2', { b: 'a.ga', a: 'z.ga' });
  await publish('3', { c: 'c.ga', a: 'z.ga' });
  expect(await Promise.all(['1', '2', '3'].map((version) => served('ada~moving', version)))).toEqual([
    'a 1',
    'a 2',
    'a 3',
  ]);
  expect(ids(await read('/tools/ada~moving~workflow~b/versions'))).toEqual(['1', '2']);
  expect(await served('ada~moving~workflow~b')).toBe('b 2');

  await ada.put(`${path}/revisions/2/yank`, { reason: 'Mixed up' }).expect(200);
  expect([await served('ada~moving~workflow~b'), await served('ada~moving~workflow~b', '2')]).toEqual(['b 1', 'b 2']);
  await shed.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Mines coins' }).expect(200);
  expect(await served('ada~moving', '2')).toBe('a 2');
  for (const [rest, code, said] of [
    ['b/versions/1/GALAXY/descriptor', 410, 'Mines coins'],
    ['b/versions/3', 404, 'ada/moving@3 has no workflow "b"'],
    ['secret', 404, 'offers no workflow "secret"'],
    ['secret/versions/0', 404, 'no revision "0"'],
  ] as const) {
    expect((await get(`/tools/ada~moving~workflow~${rest}`)).body).toEqual({
      code,
      message: expect.stringContaining(said),
    });
  }
  expect((await ada.read(`${path}/revisions/0/addresses`)).workflows).toEqual([]);
});

test("a workflow beside a tool of its name is listed as a workflow, and leaves the tool's ids alone", async () => {
  const files = tool('cut', '1', { 'cut.ga': flow('Cutting') });
  await ada.publish(await ada.create('cut'), files);
  expect(ids(await read('/tools?toolClass=Workflow&name=cut'))).toEqual(['ada~cut~workflow~cut']);
  expect(await served('ada~cut~workflow~cut')).toBe('Cutting');
  for (const id of ['ada~cut', 'ada~cut~cut']) {
    expect((await read(`/tools/${id}/versions/1/GALAXY/descriptor`)).content).toBe(files['cut.xml']);
  }
});

test('a git source publishes each directory of a collection, and names the one that is faulty', async () => {
  const repository = host.repository('collection');
  const faulty = { '.dockstore.yml': dockstoreYml({ main: '/gone.ga' }) };
  repository.commit({ ...inFolder('flows/Fetched', trimming()), ...inFolder('flows/faulty', faulty) }, 'v1');
  expect((await TestSource.add(ada, repository.line('@main:'))).lines).toEqual([
    'refused ada/faulty@v1 invalid-dockstore-yml',
    'published ada/fetched@v1',
  ]);
  expect(await served('ada~fetched~workflow~trim-single', 'v1')).toBe('Trim singles');
});
