import { appendFileSync, chmodSync, cpSync, existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { type Client, codes } from '../support/client.js';
import { dependencies, tableSamples, tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, snapshot, writeFiles } from './cli.js';
import { flipMiddle, namesOf, Toolbox } from './toolbox.js';

const shed = useShed();
const DATA = { 'test-data/input.txt': 'The same in every tool' };
let lab: Client;
let cli: Cli;
let cut: { changeset: string };

const write = (name: string, content: object) => writeFiles({ [name]: JSON.stringify(content) }, cli.home) && name;
async function synced(args: string) {
  const toolbox = new Toolbox(cli);
  await toolbox.sync(args);
  return toolbox;
}

beforeAll(async () => {
  lab = await shed.user('lab');
  cli = new Cli(shed.anonymous);
  await lab.publish(await lab.create('base'), tool('base', '1', { ...DATA, ...tableSamples('refs', 'a\t/a\n') }));
  const script = { 'bin/run.sh': { content: 'echo', mode: 0o700 } };
  cut = await lab.publish(
    await lab.create('cut'),
    tool('cut', '1', { ...DATA, ...script, ...dependencies('lab/base') }),
  );
  await lab.publish(await lab.create('suite_text'), dependencies('lab/cut'));
  await lab.publish(await lab.create('more'), tool('more', '1', tableSamples('refs', '# Notes\na\t/other\nb\t/b\n')));
});

test("a suite gets Galaxy's layout under the shed's public host, and the lines for galaxy.yml", async () => {
  const toolbox = new Toolbox(cli);
  const { galaxy, added } = await toolbox.sync('lab/suite_text');
  const folder = `tools/${new URL(shed.url).host}/repos/lab/cut/${cut.changeset}/cut`;
  expect(namesOf(added)).toEqual(['lab/base', 'lab/cut', 'lab/suite_text']);
  expect(toolbox.snapshot()[`${folder}/bin/run.sh`]).toMatch(/^755 /);
  expect(readdirSync(toolbox.path(toolbox.folder('suite_text')))).toEqual(['repository_dependencies.xml']);
  expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/cut/cut/1']);
  expect(galaxy.shed_tool_config_file).toBe(toolbox.path('shed_tool_conf.xml'));
  expect(Object.values<string>(galaxy).filter(existsSync)).toHaveLength(4);
  const [one, other] = ['base', 'cut'].map((name) =>
    statSync(toolbox.path(`${toolbox.folder(name)}/test-data/input.txt`)),
  );
  expect(one!.ino).toBe(other!.ino);

  const times = () => ['shed_tool_conf.xml', '.shed-ledger'].map((file) => statSync(toolbox.path(file)).mtimeMs);
  const before = times();
  expect((await toolbox.run('lab/suite_text')).stdout).toMatch(
    /nothing to do\.\n.*\ngalaxy:\n {2}shed_tool_config_file: /s,
  );
  expect(times()).toEqual(before);
});

test("an entry's flag wins over its list's, members always come, and sections reach what comes along", async () => {
  const list = (entry: object) => {
    return write('list.yml', {
      install_repository_dependencies: false,
      tools: [{ owner: 'lab', name: 'suite_text', ...entry }],
    });
  };
  const toolbox = await synced(list({ tool_panel_section_label: 'Text & "More"' }));
  expect(toolbox.tools).toEqual(['lab/cut/cut/1']);
  expect(toolbox.read('shed_tool_conf.xml')).toContain(
    'id="text_&amp;_&quot;more&quot;" name="Text &amp; &quot;More&quot;"',
  );

  const flags = { install_repository_dependencies: true, install_resolver_dependencies: true };
  const result = await toolbox.sync(list({ ...flags, tool_panel_section_id: 'text' }));
  expect([namesOf(result.added), codes(result)]).toEqual([['lab/base'], ['requirements-not-installed']]);
  expect(toolbox.lock.revisions.map(({ section }) => section.id)).toEqual(['text', 'text', 'text']);
  expect(await cli.ok('lock list.yml --format ephemeris -o -')).toMatch(
    /name: suite_text[^-]* install_repository_dependencies: true\n +install_resolver_dependencies: true/,
  );
});

test('a rerun keeps what was chosen, its lock gives the same bytes, and --update moves what is not pinned', async () => {
  const path = await lab.create('moving');
  await lab.publish(path, tool('moving', '1'));
  const toolbox = await synced('lab/moving lab/cut@1');
  const first = toolbox.snapshot();
  const oldLock = write('old.lock', toolbox.lock);
  await lab.publish(path, tool('moving', '2'));
  await lab.publish('/installables/lab/cut', tool('cut', '2'));
  expect((await toolbox.sync('lab/moving lab/cut@1')).differs).toBe(false);
  const elsewhere = new Toolbox(new Cli(shed.anonymous));
  await elsewhere.sync(toolbox.path('shed.lock'));
  expect(elsewhere.snapshot()).toEqual(first);

  expect(namesOf((await cli.json(['outdated', toolbox.path('shed.lock')])).items)).toEqual([
    'lab/cut@1',
    'lab/moving@1',
  ]);
  expect(namesOf((await cli.json(['lock', '--update', toolbox.path('shed.lock')])).added)).toEqual([
    expect.stringMatching(/^lab\/moving@/),
  ]);
  await toolbox.sync('lab/moving lab/cut@1 --keep');
  expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/cut/cut/1', 'lab/moving/moving/1', 'lab/moving/moving/2']);
  expect((await toolbox.sync(`${toolbox.path('shed.lock')} --check`)).differs).toBe(false);

  await toolbox.sync(`${oldLock} --yes`);
  expect(toolbox.snapshot()).toEqual(first);
});

test('nothing is removed without consent, and a preview changes nothing', async () => {
  const toolbox = new Toolbox(cli);
  expect(namesOf((await toolbox.sync('lab/suite_text --dry-run')).added)).toHaveLength(3);
  expect(existsSync(toolbox.dest)).toBe(false);
  await toolbox.sync('lab/suite_text');
  const before = toolbox.snapshot();
  const preview = await toolbox.sync('lab/base lab/more --dry-run');
  expect([namesOf(preview.added), namesOf(preview.removed)]).toEqual([['lab/more'], ['lab/cut', 'lab/suite_text']]);
  expect(await toolbox.fails('lab/base lab/more')).toMatch(/to remove: lab\/cut@.*\[consent-required\]/s);
  expect(await toolbox.fails('lab/base lab/more --check')).toContain('[out-of-sync]');
  expect(toolbox.snapshot()).toEqual(before);

  await toolbox.sync('lab/more --keep');
  expect(toolbox.tools).toHaveLength(3);
  await toolbox.sync('lab/base lab/more --yes');
  expect(toolbox.snapshot()).toEqual((await synced('lab/base lab/more')).snapshot());
});

test('--keep holds on to everything also when the lock is gone', async () => {
  const toolbox = await synced('lab/suite_text');
  rmSync(toolbox.path('shed.lock'));
  await toolbox.sync('lab/more --keep');
  expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/cut/cut/1', 'lab/more/more/1']);
});

test('samples are merged into a .loc file only until someone else writes to it', async () => {
  const toolbox = await synced('lab/base');
  expect(toolbox.read('tool-data/refs.loc')).toBe('a\t/a\n');
  chmodSync(toolbox.path('tool-data/refs.loc'), 0o664);
  await toolbox.sync('lab/base lab/more');
  expect(toolbox.snapshot()['tool-data/refs.loc']).toMatch(/^664 /);
  expect(toolbox.read('tool-data/refs.loc')).toBe('# Notes\na\t/other\nb\t/b\n');
  appendFileSync(toolbox.path('tool-data/refs.loc'), 'mine\t/mine\n');
  const changed = toolbox.read('tool-data/refs.loc');
  expect(await toolbox.sync('lab/base lab/more --check')).toMatchObject({ differs: false, warnings: [] });
  for (const sources of ['lab/base', 'lab/cut@2']) {
    expect(codes(await toolbox.sync(`${sources} --yes`))).toEqual(['file-kept']);
    expect(toolbox.read('tool-data/refs.loc')).toBe(changed);
  }
  await toolbox.sync('lab/base --yes');
  expect(toolbox.read('tool-data/refs.loc')).toBe(changed);
});

test('edited files are put back, and files that it did not write stay', async () => {
  const toolbox = await synced('lab/cut@1');
  const [sound, folder] = [toolbox.snapshot(), toolbox.path(toolbox.folder('cut'))];
  appendFileSync(`${folder}/test-data/input.txt`, 'edited');
  appendFileSync(toolbox.path('shed_tool_conf.xml'), 'edited');
  rmSync(`${folder}/bin`, { recursive: true });
  expect((await toolbox.run('lab/cut@1 --check')).status).toBe(1);
  expect(codes(await toolbox.sync('lab/cut@1'))).toContain('files-restored');
  expect(toolbox.snapshot()).toEqual(sound);

  const { mtime } = statSync(`${folder}/cut.xml`);
  flipMiddle(`${folder}/cut.xml`);
  utimesSync(`${folder}/cut.xml`, mtime, mtime);
  expect(await toolbox.fails('lab/cut@1 --check')).toContain('--rehash');
  await toolbox.sync('lab/cut@1 --rehash');
  expect(toolbox.snapshot()).toEqual(sound);

  writeFiles({ '__pycache__/run.cpython-311.pyc': '' }, folder);
  expect((await toolbox.run('lab/cut@1 --check')).status).toBe(0);
  writeFiles({ 'notes.txt': 'mine' }, folder);
  expect((await toolbox.run('lab/cut@1 --check')).stdout).toMatch(/^stray .*notes\.txt/);
  expect(codes(await toolbox.sync('lab/base --yes'))).toEqual(['file-kept']);
  expect(readdirSync(folder)).toEqual(['notes.txt']);
});

test('a copy that has lost its times is still in sync, and so is one that has lost its ledger', async () => {
  const copy = new Toolbox(new Cli(shed.anonymous));
  cpSync((await synced('lab/suite_text')).dest, copy.dest, { recursive: true });
  const before = copy.snapshot();
  expect((await copy.sync('lab/suite_text --offline --url ' + shed.url)).differs).toBe(false);
  flipMiddle(copy.path('.shed-ledger'));
  expect(await copy.fails('lab/suite_text')).toContain('Delete it');
  rmSync(copy.path('.shed-ledger'));
  expect(await copy.fails('lab/base')).toContain('[consent-required]');
  await copy.sync(copy.path('shed.lock'));
  expect(copy.snapshot()).toEqual(before);
});

test.each(['shed_tool_conf.xml', 'shed.lock', 'the folder'])("someone's own %s is never overwritten", async (what) => {
  const path =
    what === 'the folder' ? `tools/${new URL(shed.url).host}/repos/lab/cut/${cut.changeset}/cut/cut.xml` : what;
  const toolbox = new Toolbox(cli, writeFiles({ [path]: 'mine' }));
  const before = toolbox.snapshot();
  expect(await toolbox.fails('lab/cut@1')).toContain('was not written by `shed sync`');
  expect(toolbox.snapshot()).toEqual(before);
});

test("`shed install` and `shed sync` keep out of each other's directory, but sync takes its lock", async () => {
  await cli.ok('install lab/suite_text --dest installed');
  expect(await cli.fails('sync lab/base --dest installed')).toContain('[file-error]');
  const toolbox = await synced('installed/shed.lock');
  expect(toolbox.tools).toEqual(['lab/base/base/1', 'lab/cut/cut/1']);
  expect(await cli.fails(['install', 'lab/base', '--dest', toolbox.dest])).toContain('is for `shed sync`');
});

test('--no-test-data leaves test data out of the directory and the cache, and a later sync brings it', async () => {
  const toolbox = new Toolbox(new Cli(shed.anonymous));
  await toolbox.sync('lab/cut@1 --no-test-data');
  const lean = toolbox.snapshot();
  expect(Object.keys(lean).filter((path) => path.includes('test-data'))).toEqual([]);
  expect(await toolbox.fails('lab/cut@1 --offline')).toContain('[not-cached]');
  await toolbox.sync('lab/cut@1');
  expect(toolbox.snapshot()).toEqual((await synced('lab/cut@1')).snapshot());
  await toolbox.sync('lab/cut@1 --no-test-data');
  expect(toolbox.snapshot()).toEqual(lean);
});

test('an edit to test data that is left out spreads to no file that was linked to it', async () => {
  await lab.publish(await lab.create('twin'), tool('twin', '1', { 'copy.txt': DATA['test-data/input.txt'] }));
  const toolbox = await synced('lab/base');
  appendFileSync(toolbox.path(`${toolbox.folder('base')}/test-data/input.txt`), 'edited');
  await toolbox.sync('lab/base lab/twin --no-test-data');
  expect(toolbox.read(`${toolbox.folder('twin')}/copy.txt`)).toBe(DATA['test-data/input.txt']);
});

test('a visualization is replaced by its next revision, also where a file becomes a folder', async () => {
  const path = await lab.create('chart', { type: 'visualization' });
  const xml =
    '<visualization name="Chart"><data_sources><data_source/></data_sources><entry_point src="main.js"/></visualization>';
  const common = { 'static/chart.xml': xml, 'static/main.js': '' };
  await lab.publish(path, { ...common, 'static/lib': 'A file' });
  await lab.publish(path, { ...common, 'static/lib/more.js': '' });
  const toolbox = new Toolbox(cli);
  for (const version of [1, 2, 1]) {
    await toolbox.sync(`lab/chart@${version} --yes`);
    expect(snapshot(toolbox.path('visualizations/chart'))).toEqual(snapshot(toolbox.path(toolbox.folder('chart'))));
  }
  await toolbox.sync('lab/base --yes');
  expect(readdirSync(toolbox.path('visualizations'))).toEqual([]);
});

test('every failure is told, however many, and --allow-missing goes on without them', async () => {
  const absent = Array.from({ length: 25 }, (_, number) => `lab/absent${number}`).join(' ');
  const toolbox = new Toolbox(cli);
  expect((await toolbox.fails(`lab/base ${absent}`)).match(/^failed: lab\/absent/gm)).toHaveLength(25);
  expect(existsSync(toolbox.dest)).toBe(false);
  expect((await toolbox.sync(`lab/base ${absent} --allow-missing`)).missing).toHaveLength(25);
  expect(toolbox.tools).toEqual(['lab/base/base/1']);
});

test('a workflow gets its tool versions, and of two builds of one version Galaxy gets the later', async () => {
  const path = await lab.create('rebuilt');
  const [older, newer] = [
    await lab.publish(path, tool('rebuilt', '1')),
    await lab.publish(path, tool('rebuilt', '1', DATA)),
  ];
  const toolbox = new Toolbox(cli);
  const steps = [`lab/rebuilt/rebuilt/1@${older.changeset}`, 'Cut1'];
  const result = await toolbox.sync(`${write('flow.ga', workflow(shed.url, steps))} --tool rebuilt@1`);
  expect([result.builtIn, codes(result), result.added.length]).toEqual([['Cut1'], ['duplicate-tool'], 2]);
  expect(toolbox.read('shed_tool_conf.xml').match(/(?<=revision>)\w+/g)).toEqual([newer.changeset]);
});

test('several runs at once take turns in a directory, and share a cache', async () => {
  const person = new Cli(shed.anonymous);
  const [shared, own] = [new Toolbox(person), new Toolbox(person)];
  const names = ['lab/suite_text', 'lab/more', 'lab/cut@2'];
  await Promise.all([...names.map((name) => shared.sync(`${name} --keep`)), own.sync(names.join(' '))]);
  expect(shared.tools).toEqual(own.tools);
  expect(snapshot(shared.path('tools'))).toEqual(snapshot(own.path('tools')));
  expect(shared.read('shed.lock')).toBe(own.read('shed.lock'));
});

test.each([
  ['another content hash', (text: string) => text.replace(/(?<="contentHash":")\w{4}/, '0000'), 'lock-mismatch'],
  ['a path for a name', (text: string) => text.replaceAll('base', '..'), 'invalid-lock'],
  ['a path for a host', (text: string) => text.replaceAll(/localhost:\d+/g, 'localhost/../..'), 'invalid-lock'],
  [
    'a revision missing',
    (text: string) => text.replace(/"changeset":"\w+"/, '"changeset":"abcdefabcdef"'),
    'invalid-lock',
  ],
])('a lock with %s is refused', async (_, edit, code) => {
  writeFiles({ 'edited.lock': edit((await synced('lab/base')).read('shed.lock')) }, cli.home);
  const toolbox = new Toolbox(cli);
  expect(await toolbox.fails('edited.lock')).toContain(`[${code}]`);
  expect(existsSync(toolbox.dest)).toBe(false);
});
