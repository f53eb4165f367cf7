import { beforeAll, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import type { Client } from '../support/client.js';
import { creditedTool } from '../support/credited.js';
import { useGpg } from '../support/gpg.js';
import { dependencies, tarball, tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const gpg = useGpg();
const SORTER = '/tools/ada~sorter/versions/1.0_galaxy1';
const FILES = {
  ...tool('a_helper', '0.1'),
  ...creditedTool('sorter', '1.0+galaxy1', {
    requires: [['coreutils', '9.1']],
    image: `images.example/lab/gnu:9@sha256:${'a'.repeat(64)}`,
    more: '<xrefs><xref type="bio.tools">Sorty</xref></xrefs><creator><organization name="Sorting Lab"/></creator>',
  }),
  Dockerfile: 'FROM scratch\n',
  'docs/read me.txt': Buffer.from('à la carte', 'latin1'),
  'test-data/in.bin': Buffer.from([0, 1, 2, 3, 255]),
};
let ada: Client;

const get = (path: string) => shed.anonymous.request('get', `/ga4gh/trs/v2${path}`);
const read = async (path: string) => (await get(path).expect(200)).body;
const ids = (items: { id: string }[]) => items.map(({ id }) => id);
const checksum = (content) => ({ type: 'sha-256', checksum: sha256Of(content) });

beforeAll(async () => {
  ada = await shed.user('ada');
  await ada.post('/groups', { name: 'lab' }).expect(201);
  const key = gpg.generate();
  await ada.post('/users/ada/keys', { armoredKey: gpg.export(key) }).expect(201);
  const sorter = await ada.create('sorter', { synopsis: 'Puts lines in order' });
  for (const version of ['0.1', '0.2', '0.3']) await ada.publish(sorter, tool('sorter', version));
  await ada.publish(sorter, tarball(FILES), { signature: gpg.sign(key, tarball(FILES)) });
  await ada.publish(sorter, tool('sorter', '5'), { version: 'draft', public: false });
  await ada.put(`${sorter}/revisions/0.2/yank`, { reason: 'Backwards' }).expect(200);
  await shed.admin.put(`${sorter}/revisions/0.3/quarantine`, { reason: 'Mines coins' }).expect(200);

  const flow = {
    'main/flow.ga': JSON.stringify({
      ...workflow(shed.url, ['cat1']),
      creator: [{ class: 'Organization', name: 'Plumbers' }],
    }),
    'main/flow-tests.yml': '- doc: One\n',
  };
  await ada.publish(await ada.create('lab/flow', { type: 'workflow' }), flow, { version: 'v1' });
  await ada.publish(await ada.create('lab/suite_all'), dependencies('ada/sorter'), { version: '1' });
  await ada.publish(await ada.create('hidden'), tool('hidden', '1'), { public: false });
});

test('both prefixes describe the service and its classes', async () => {
  const info = await read('/service-info');
  expect(info.type).toEqual({ group: 'org.ga4gh', artifact: 'trs', version: '2.0.1' });
  expect((await ada.request('get', '/api/ga4gh/trs/v2/service-info')).body).toEqual(info);
  expect(await read('/toolClasses')).toContainEqual(expect.objectContaining({ id: 'workflow', name: 'Workflow' }));
});

test('a tool lists the versions that are on offer, and a yanked one can still be fetched', async () => {
  const sorter = await read('/tools/ada~sorter');
  expect(sorter.aliases).toEqual(['ada/sorter', 'ada~sorter~a_helper', 'ada~sorter~sorter', 'bio.tools:Sorty']);
  expect(sorter.versions).toMatchObject([
    { id: '0.1', signed: false, is_production: true, author: ['ada'] },
    { id: '1.0_galaxy1', name: '1.0+galaxy1', signed: true, author: ['Sorting Lab'], containerfile: true },
  ]);
  const [, latest] = sorter.versions;
  expect(latest.included_apps).toEqual(['https://bio.tools/Sorty']);
  expect(latest.images).toMatchObject([
    { image_type: 'Conda', image_name: 'coreutils=9.1' },
    { image_type: 'Docker', registry_host: 'images.example', checksum: [{ checksum: 'a'.repeat(64) }] },
  ]);
  expect(await read('/tools/ADA%2Fsorter/versions')).toEqual(sorter.versions);
  expect(await (await fetch(latest.url)).json()).toEqual(latest);
  for (const version of ['1.0+galaxy1', '1.0%2Bgalaxy1', 'latest']) {
    expect(await read(`/tools/ada~sorter/versions/${version}`)).toEqual(latest);
  }
  expect((await ada.read('/installables/ada/sorter/revisions/latest/addresses')).trs).toBe(latest.url);
  expect(await read('/tools/ada~sorter/versions/0.2')).toMatchObject({ is_production: false });
});

test("the Tool Shed's form of id is one tool, with that tool's versions", async () => {
  expect(await read('/tools/ada~sorter~a_helper')).toMatchObject({ versions: [{ id: '0.1', is_production: false }] });
  const { content } = await read('/tools/ada~sorter~a_helper/versions/0.1/GALAXY/descriptor');
  expect(content).toBe(FILES['a_helper.xml']);
});

test.each([
  ['', 'ada~sorter lab~flow lab~suite_all'],
  ['toolClass=Workflow&descriptorType=GALAXY&description=&name=&organization=', 'lab~flow'],
  ['toolClass=suite', 'lab~suite_all'],
  ['toolClass=Other', ''],
  ['id=Ada~Sorter', 'ada~sorter'],
  ['id=ada~sorter~a_helper', 'ada~sorter~a_helper'],
  ['id=ada~sorter~absent', ''],
  ['id=ada~hidden', ''],
  ['alias=ada~sorter~sorter', 'ada~sorter'],
  ['alias=bio.tools:sorty', 'ada~sorter'],
  ['alias=lab/flow', 'lab~flow'],
  ['descriptorType=CWL', ''],
  ['registry=Images.example', 'ada~sorter'],
  ['registry=images', ''],
  ['organization=LAB', 'lab~flow lab~suite_all'],
  ['name=lab/gnu', 'ada~sorter'],
  ['name=made for', 'lab~flow'],
  ['name=%25', ''],
  ['toolname=the sorter', 'ada~sorter'],
  ['description=order lines', 'ada~sorter'],
  ['author=plumb', 'lab~flow'],
  ['registry=docker.io', ''],
  ['author=sorting', 'ada~sorter'],
  ["author=' OR true --", ''],
  ['author=lab&toolname=flow', 'lab~flow'],
  ['checker=true', ''],
  ['checker=false&offset=2', 'lab~suite_all'],
  ['offset=999999999', ''],
  ['limit=0', ''],
])('/tools?%s finds "%s"', async (query, found) => {
  expect(ids(await read(`/tools?${query}`)).join(' ')).toBe(found);
});

test('the headers lead through the pages, and keep the filter', async () => {
  const { headers } = await get('/tools?organization=lab&limit=1');
  expect(headers).toMatchObject({ current_offset: '0', current_limit: '1', last_page: headers.next_page });
  const second = await fetch(headers.next_page!);
  expect(ids(await second.json())).toEqual(['lab~suite_all']);
  expect([second.headers.get('next_page'), second.headers.get('self_link')]).toEqual([null, headers.next_page]);
  expect((await get('/tools?limit=5000')).headers.current_limit).toBe('1000');
});

test('a list takes as many queries for three tools as for one', async () => {
  const queries = (limit: number) => shed.queriesOf(() => read(`/tools?limit=${limit}&checker=false`));
  expect(await queries(3)).toBe(await queries(1));
});

test('files have their types, and come wrapped or plain', async () => {
  expect(await read(`${SORTER}/GALAXY/files`)).toEqual([
    { path: 'Dockerfile', file_type: 'CONTAINERFILE' },
    { path: 'a_helper.xml', file_type: 'SECONDARY_DESCRIPTOR' },
    { path: 'docs/read me.txt', file_type: 'OTHER' },
    { path: 'sorter.xml', file_type: 'PRIMARY_DESCRIPTOR' },
    { path: 'test-data/in.bin', file_type: 'TEST_FILE' },
  ]);
  expect((await read(`${SORTER}/GALAXY/files?checksums=true`))[0].checksum).toEqual(checksum(FILES.Dockerfile));
  const xml = FILES['sorter.xml'];
  expect(await read(`${SORTER}/GALAXY/descriptor`)).toMatchObject({ content: xml, checksum: [checksum(xml)] });
  expect(await get(`${SORTER}/PLAIN_GALAXY/descriptor`)).toMatchObject({ type: 'text/plain', text: xml });
  for (const path of ['docs/read%20me.txt', 'docs%2Fread%20me.txt']) {
    expect((await read(`${SORTER}/GALAXY/descriptor/${path}`)).content).toBe('à la carte');
  }
  const binary = await read(`${SORTER}/GALAXY/descriptor/test-data/in.bin`);
  expect(binary).toEqual({ checksum: [checksum(await (await fetch(binary.url)).bytes())], url: binary.url });
  expect(await read(`${SORTER}/GALAXY/tests`)).toEqual([binary]);
});

test('a workflow has its tests, and paths from its own folder', async () => {
  const flow = '/tools/lab~flow/versions/v1/GALAXY';
  expect(JSON.parse((await read(`${flow}/descriptor`)).content).a_galaxy_workflow).toBe('true');
  expect(await read(`${flow}/tests`)).toEqual([await read(`${flow}/descriptor/flow-tests.yml`)]);
  expect(await read(`${flow}/tests`)).toMatchObject([{ content: '- doc: One\n' }]);
});

test("container files are the archive's own and a generated one, each the same at its URL", async () => {
  const wrappers = await read(`${SORTER}/containerfile`);
  expect(wrappers).toMatchObject([
    { content: FILES.Dockerfile },
    { content: expect.stringContaining('coreutils=9.1') },
  ]);
  for (const { url, checksum: sums } of wrappers) expect([checksum(await (await fetch(url)).bytes())]).toEqual(sums);
  expect(await read('/tools/lab~suite_all/versions/1/containerfile')).toHaveLength(1);
  expect(await read('/tools/lab~flow/versions/v1')).toMatchObject({ containerfile: false, author: ['Plumbers'] });
});

test.each([
  ['/tools/nonsense', 404, 'owner~name'],
  ['/tools/ada~hidden', 404, 'no public revision'],
  ['/tools/ada~sorter~absent', 404, 'no tool "absent"'],
  ['/tools/ada~sorter/versions/draft', 404, 'no revision "draft"'],
  ['/tools/ada~sorter~sorter/versions/5', 404, 'of version "5"'],
  ['/tools/ada~sorter~sorter/versions/0.3/GALAXY/descriptor', 404, 'of version "0.3"'],
  ['/tools/ada~sorter/versions/0.3/GALAXY/files?format=zip', 410, 'Mines coins'],
  ['/tools/lab~flow/versions/v1/containerfile', 404, 'no Dockerfile'],
  [`${SORTER}/CWL/descriptor`, 404, 'Ask for GALAXY'],
  [`${SORTER}/GALAXY/descriptor/..%2F..%2Fsorter.xml`, 404, 'has no file'],
  ['/tools?offset=first', 400, 'offset'],
  ['/tools?limit=2147483648', 400, 'limit'],
  ['/tools?name=%00', 400, 'NUL'],
])('%s is refused with %i', async (path, code, said) => {
  const { status, body } = await ada.request('get', `/ga4gh/trs/v2${path}`);
  expect([status, body]).toEqual([code, { code, message: expect.stringContaining(said) }]);
});

test('of two tools that conflict, each has a container file of its own; a version is found by a name with `_`', async () => {
  const files = {
    ...creditedTool('old', '1', { requires: [['zlib', '1.2']], image: 'lab/old:1' }),
    ...creditedTool('new', '1', { requires: [['zlib', '1.3']] }),
  };
  await ada.publish(await ada.create('pair'), files, { version: '1_beta' });
  const [{ content }] = await read('/tools/ada~pair~old/versions/1/containerfile');
  expect(content.match(/zlib=[\d.]+/g)).toEqual(['zlib=1.2']);
  expect((await read('/tools/ada~pair/versions/1_beta')).id).toBe('_1_5fbeta');
  expect(ids(await read('/tools?registry=docker.io'))).toEqual(['ada~pair']);
});
