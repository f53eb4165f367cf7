// What a revision records of its workflows' tools, read in both directions.
import { beforeAll, expect, test } from '@jest/globals';
import { type Client, codes, refusal } from '../support/client.js';
import { eventually, useHost } from '../support/host.js';
import { importInto } from '../support/imports.js';
import { type Files, tool, toolXml, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const [shed, mirror] = [useShed(), useShed({ SHED_REQUIRE_REVIEW: 'true' })];
const SORTER = '/installables/lab/sorter';
let lab: Client;

const flow = (...steps: (string | object)[]) => ({ 'main.ga': JSON.stringify(workflow(shed.url, steps)) });
const create = (name: string, client = lab) => client.create(name, { type: 'workflow' });
const publish = async (name: string, files: Files, fields = {}) => lab.publish(await create(name), files, fields);
const toolsOf = async (name: string, client = shed.anonymous, version = 'latest') =>
  (await client.read(`/installables/lab/${name}/revisions/${version}/workflow-tools`)).items.map((item) =>
    [item.workflow, item.status, item.toolId ?? item.url ?? [], item.revision?.version ?? []].flat().join(' '),
  );
const usesOf = async (path: string, client = shed.anonymous, query = '') =>
  (await client.read(`${path}/workflow-uses${query}`)).items.map(({ name, version }) => `${name}@${version}`);

beforeAll(async () => {
  lab = await shed.user('lab');
  await lab.publish(await lab.create('sorter'), tool('sort', '1', { 'shuffle.xml': toolXml('shuffle', '1') }));
  await lab.publish(SORTER, tool('sort', '2'));
});

test('each workflow has its tools, with those of its subworkflows, and nothing is fetched for them', async () => {
  let fetches = 0;
  const url = host.serve('/far.ga', (_, response) => response.end(String(++fetches)));
  const own = new URL(shed.url).host;
  const revision = await publish('mixed', {
    ...flow('lab/sorter/sort/1', 'lab/sorter/sort/1', 'Cut1', workflow(host.url, ['lab/sorter/sort/2'])),
    'second.gxwf.yml': `class: GalaxyWorkflow\nsteps: [{run: part/inner.yml}, {run: "${url}"}]\n`,
    'part/inner.yml': `steps: [{tool_id: ${own.toUpperCase()}/repos/Lab/Sorter/sort}, {tool_id: ${own}/repos/lab/later/later/1}]`,
    'third.gxwf.yml': 'class: GalaxyWorkflow\nsteps: [{run: ../../etc/hostname}]\n',
  });
  expect(revision.warnings).toMatchObject([
    { code: 'unreadable-file', path: 'third.gxwf.yml', line: 2, message: expect.stringContaining('There is no file') },
    { code: 'missing-workflow-tool', path: 'second.gxwf.yml', message: expect.stringContaining('lab/later') },
  ]);
  expect(await toolsOf('mixed')).toEqual([
    ...['main.ga here sort 1', 'main.ga other-shed sort', 'main.ga built-in Cut1'],
    ...['second.gxwf.yml here sort 2', 'second.gxwf.yml missing later', `second.gxwf.yml subworkflow ${url}`],
    'third.gxwf.yml unreadable',
  ]);
  expect([fetches, revision.dependencies]).toEqual([0, []]);

  await lab.publish(await lab.create('later'), tool('later', '1'));
  expect(await toolsOf('mixed')).toContain('second.gxwf.yml here later 1');
  expect(codes(await lab.read('/installables/lab/mixed/revisions/latest'))).toEqual(['unreadable-file']);
  expect((await lab.read(`${SORTER}/workflow-uses`)).items).toMatchObject([
    { workflow: 'main.ga', title: 'Made for a test', current: true, tools: [{ id: 'sort', version: '1' }] },
    { workflow: 'second.gxwf.yml', title: 'second', tools: [{ id: 'sort', version: null }] },
  ]);
});

test("a subworkflow whose paths start at its main workflow's folder is not called unreadable", async () => {
  const running = (path: string) => `class: GalaxyWorkflow\nsteps: [{run: ${path}}]\n`;
  const files = { 'top.yml': running('part/middle.yml'), 'part/middle.yml': running('main.ga'), ...flow('Cut1') };
  expect((await publish('layered', files)).warnings).toEqual([]);
  expect(await toolsOf('layered')).toEqual(['main.ga built-in Cut1', 'top.yml built-in Cut1']);
});

test('a dry run warns of a missing tool version, and records nothing', async () => {
  const { body } = await lab.upload(await create('tried'), flow('lab/sorter/sort/9'), { dryRun: true });
  expect(body.warnings).toMatchObject([{ code: 'missing-workflow-tool', message: expect.stringContaining('is 2, 1') }]);
  expect(await shed.sql("SELECT FROM workflow_tools WHERE tool_version = '9'")).toEqual([]);
});

test('a tool lists each workflow once, by its latest revision or else the last that used it', async () => {
  const path = await lab.create('cutter');
  await lab.publish(path, tool('cut', '1', { 'paste.xml': toolXml('paste', '1'), ...flow('lab/cutter/cut/1') }));
  await publish('moved_on', flow('lab/cutter/cut/1'));
  await lab.publish('/installables/lab/moved_on', flow('Cut1'));
  await publish('stays', flow('lab/cutter/cut/1'));
  await lab.publish('/installables/lab/stays', flow('lab/cutter/cut/1', 'lab/cutter/paste/1'));
  expect(await usesOf(path)).toEqual(['stays@2', 'moved_on@1']);
  expect(await usesOf(path, lab, '?toolId=paste')).toEqual(['stays@2']);
  expect(await lab.read(`${path}/workflow-uses?limit=1&offset=1`)).toMatchObject({
    items: [{ name: 'moved_on', current: false }],
    total: 2,
  });
});

test('nothing private or quarantined shows through, in either direction', async () => {
  const path = await lab.create('secret');
  const draft = await lab.publish(path, tool('secret', '1'), { public: false, version: 'draft' });
  const open = await publish('open', flow(`lab/secret/secret/1@${draft.version}`));
  expect(open.warnings[0].message).not.toContain('draft');
  for (const client of [lab, shed.anonymous]) expect(await toolsOf('open', client)).toEqual(['main.ga missing secret']);

  await publish('hidden', flow('lab/secret/secret/1'), { public: false, version: 'draft' });
  const hidden = '/installables/lab/hidden/revisions/draft';
  expect(await refusal(shed.anonymous.get(`${hidden}/workflow-tools`))).toBe('404 not-found');
  expect([await toolsOf('hidden', lab, 'draft'), await usesOf(path)]).toEqual([['main.ga missing secret'], ['open@1']]);
  await lab.post(`${hidden}/release`).expect(200);
  expect(await usesOf(path)).toEqual(['hidden@draft', 'open@1']);

  await shed.admin.put(`${hidden}/quarantine`, { reason: 'It is malware' }).expect(200);
  expect([await usesOf(path), await refusal(lab.get(`${hidden}/workflow-tools`))]).toEqual([
    ['open@1'],
    '410 quarantined',
  ]);
  await lab.publish('/installables/lab/open', flow('Cut1'), { public: false, version: 'next' });
  await lab.delete('/installables/lab/open/revisions/next').expect(204);
});

test('what is under review is told as if it did not exist', async () => {
  const ada = await mirror.user('ada');
  const files = (name: string) => ({ 'main.ga': JSON.stringify(workflow(mirror.url, [`ada/${name}/held/1`])) });
  await ada.publish(await ada.create('held'), tool('held', '1'));
  const told = async (name: string) =>
    (await ada.publish(await create(`uses_${name}`, ada), files(name))).warnings
      .find(({ code }) => code === 'missing-workflow-tool')
      .message.replace(`ada/${name}`, '');
  expect(await told('held')).toBe(await told('absent'));
  await mirror.admin.post('/reviews/ada/held/approve').expect(200);
  expect(await usesOf('/installables/ada/held', mirror.anonymous)).toEqual([]);
  await mirror.admin.post('/reviews/ada/uses_held/approve').expect(200);
  expect(await usesOf('/installables/ada/held', mirror.anonymous)).toEqual(['uses_held@1']);
});

test("an imported workflow has its tools, and is linked with the copies of its shed's", async () => {
  await publish('copied', flow('lab/sorter/shuffle/1', 'lab/cutter/cut/1'));
  await importInto(mirror, shed.url, { names: ['lab/copied', 'lab/sorter'] });
  expect(await toolsOf('copied', mirror.anonymous)).toEqual(['main.ga other-shed shuffle 1', 'main.ga other-shed cut']);
  expect(await usesOf(SORTER, mirror.anonymous)).toEqual(['copied@1']);
});

test('a workflow with very many tools is paged, and its warnings are bounded', async () => {
  const steps = Array.from({ length: 2500 }, (_, index) => `lab/absent_${index}/tool/1`);
  expect((await publish('large', flow(...steps))).warnings).toHaveLength(50);
  const page = await lab.read('/installables/lab/large/revisions/1/workflow-tools?limit=1000&offset=2000');
  expect([page.total, page.items.length, page.items[0].name, page.next]).toEqual([2500, 500, 'absent_2000', null]);
});

test('a revision that was stored without its tools gets them from a job, or from whoever asks first', async () => {
  const forget = (due: string) =>
    shed.sql(`WITH forgotten AS (DELETE FROM workflow_tools WHERE tool_id = 'shuffle' OR revision_id IN
      (SELECT revision_id FROM workflow_tools WHERE tool_id = 'shuffle') RETURNING revision_id)
      INSERT INTO jobs (kind, subject, due_at) SELECT DISTINCT 'workflow-tools', revision_id, ${due} FROM forgotten`);
  const expected = ['main.ga here shuffle 1', 'main.ga here cut 1'];
  await forget("now() + interval '1 day'");
  expect(await Promise.all([1, 2, 3].map(() => toolsOf('copied', lab)))).toEqual([expected, expected, expected]);
  await forget('now()');
  await eventually(async () => (await usesOf(SORTER, lab, '?toolId=shuffle')).length === 1);
  expect(await toolsOf('copied', lab)).toEqual(expected);
});
