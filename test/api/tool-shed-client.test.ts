// The source is a second shed. With its /api/v1 hidden it stands in for a Tool Shed; test/interop has the real one.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { importInto, operatorOf, statuses, useRelay } from '../support/imports.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { readRoutes } from '../support/sweep.js';

const [source, shed] = [useShed({ SHED_RATE_LIMIT: 'off' }), useShed({ SHED_RATE_LIMIT: 'off' })];
const relay = useRelay(() => source.running.address);
const run = async (request: Parameters<typeof importInto>[2]) => statuses(await importInto(shed, relay.url, request));
const tagsOf = async (name: string) => (await shed.anonymous.read(`/installables/${name}`)).tags;
const membersOf = async (name: string) =>
  (await shed.anonymous.read(`/installables/${name}/revisions/latest`)).members.map(({ name }) => name);

/** Lets `meddle` change what the Tool Shed answers. */
function meddling(meddle: typeof relay.meddle = () => undefined) {
  relay.meddle = (url, body, response) => (url.startsWith('/api/v1/') ? 404 : meddle(url, body, response));
}
beforeEach(() => meddling());

/** Publishes at the source, under any name. */
async function release(fullName: string, files = tool(fullName.split('/')[1]!, '1'), fields = {}) {
  const [owner, name] = fullName.split('/');
  await source.sql("INSERT INTO owners VALUES ($1, 'group') ON CONFLICT DO NOTHING", [owner]);
  await source.sql("INSERT INTO groups (name, description) VALUES ($1, '') ON CONFLICT DO NOTHING", [owner]);
  await source.admin.create(`${owner}/unnamed`, { type: name!.startsWith('suite_') ? 'suite' : 'tool', ...fields });
  await source.tamper("UPDATE installables SET name = $1 WHERE name = 'unnamed'", [name]);
  return source.admin.publish(`/installables/${fullName}`, files);
}

describe('a good client', () => {
  const isCategory = (url: string) => /^\/api\/categories\/.+/.test(url);

  test('keeps its pace, reads no category for a named repository, and gets over a 429', async () => {
    await release('lab/named', undefined, { tags: ['Imaging', 'Statistics'] });
    meddling(() => (relay.requests.length === 3 ? 429 : undefined));
    const started = performance.now();
    expect(await run({ names: ['lab/named'], env: { SHED_IMPORT_RATE: '' } })).toEqual({ 'lab/named': 'imported' });
    // A slow machine only makes this truer.
    expect(performance.now() - started).toBeGreaterThan((relay.requests.length - 1) * 250);
    expect([relay.requests.length, relay.requests.filter(isCategory)]).toEqual([8, []]);
    expect(await tagsOf('lab/named')).toEqual(['Imaging', 'Statistics']);
  });

  test('does without the search, and never wipes tags that it cannot be sure of', async () => {
    await release('lab/unfound', undefined, { tags: ['Imaging'] });
    meddling((url) => (url.includes('?q=') ? 500 : undefined));
    const names = ['lab/named', 'lab/unfound'];
    expect(await run({ names })).toEqual({ 'lab/named': 'unchanged', 'lab/unfound': 'imported' });
    expect([await tagsOf('lab/named'), await tagsOf('lab/unfound')]).toEqual([['Imaging', 'Statistics'], []]);
    expect(await run({ owners: ['lab'] })).toEqual({ 'lab/named': 'unchanged', 'lab/unfound': 'updated' });
    expect(await tagsOf('lab/unfound')).toEqual(['Imaging']);
  });

  test('goes on after a list that fails, says so, and exits with 1', async () => {
    await release('lab/later');
    meddling((url, body) => (isCategory(url) && String(body).includes('"unfound"') ? 500 : undefined));
    const { status, stdout, stderr } = await operatorOf(shed).run(
      `admin import ${relay.url} --owner nobody --owner lab`,
    );
    expect([status, stdout]).toEqual([1, expect.stringContaining('1 imported, 2 unchanged, 2 lists not read.')]);
    expect(stderr).toMatch(/listing category Imaging: .*status 500.*\n.*listing nobody: .*has nothing of nobody/);
    expect(await tagsOf('lab/unfound')).toEqual(['Imaging']);
  });

  test('finds an old name with capitals', async () => {
    await release('lab/capitals');
    meddling((url, body) => {
      if (url.includes('name=capitals')) return Buffer.from('[{},{},{}]');
      return url.includes('filter=') ? Buffer.from('[{"owner":"lab","name":"Capitals"}]') : body;
    });
    expect(await run({ names: ['lab/capitals'] })).toEqual({ 'lab/capitals': 'imported' });
  });
});

describe('a pin', () => {
  const withheld = (name: string, status: number) =>
    meddling((url) => (url.startsWith(`/repos/pins/${name}?`) ? status : undefined));
  async function pinDeprecated(name: string) {
    const { changeset } = await release(`pins/${name}`);
    await release(`pins/suite_${name}`, dependencies(`pins/${name}`));
    await source.admin.put(`/installables/pins/${name}/deprecation`, { reason: 'Old' }).expect(200);
    return changeset;
  }

  test('outlasts a 500 from the Mercurial server, in an import and in a sync', async () => {
    await pinDeprecated('busy');
    const names = ['pins/suite_busy'];
    withheld('busy', 500);
    const sync = new Cli({ url: relay.url, token: undefined }).fails('sync pins/suite_busy --dest tools --rate off');
    expect(await run({ names })).toEqual({
      'pins/suite_busy': 'failed dependency-failed',
      'pins/busy': 'failed fetch-failed',
    });
    expect(await sync).toContain('status 500. The repository is deprecated');

    const faults = [500];
    meddling((url) => (url.includes('cmd=getbundle') ? faults.shift() : undefined));
    expect(await run({ names })).toEqual({ 'pins/suite_busy': 'updated', 'pins/busy': 'imported' });
    expect([faults, await membersOf('pins/suite_busy')]).toEqual([[], ['busy']]);
  });

  test('is left out after a clear 404, and the check names it', async () => {
    const changeset = await pinDeprecated('gone');
    withheld('gone', 404);
    expect(await run({ names: ['pins/suite_gone'] })).toMatchObject({ 'pins/suite_gone': 'imported' });
    expect(await operatorOf(shed).ok('admin check')).toMatch(
      new RegExp(`^pins/suite_gone@1 was imported without its pin to pins/gone@${changeset}.\nChecked`),
    );
  });

  test('holds if its changeset was uploaded during the run', async () => {
    await release('pins/moving');
    await release('pins/suite_moving', dependencies('pins/moving'));
    let uploads = 0;
    meddling(async (url) => {
      if (!url.includes('name=suite_moving') || uploads++ > 0) return undefined;
      await source.admin.publish('/installables/pins/moving', tool('moving', '2'));
      await source.admin.publish('/installables/pins/suite_moving', dependencies('pins/moving'));
      return undefined;
    });
    await run({ names: ['pins/moving', 'pins/suite_moving'], concurrency: 1 });
    const { members } = await shed.anonymous.read('/installables/pins/suite_moving/revisions/2');
    expect(members).toMatchObject([{ version: '2' }]);
  });
});

describe('names that only a Tool Shed gives', () => {
  const ODD = ['x/_helper', '-dash/a', '.git/hooks', '_galaxy/data', `${'o'.repeat(255)}/__`];

  beforeAll(async () => {
    for (const name of [...ODD, 'usual/helper']) await release(name, tool('helper', '1'));
    await release('x/suite_odd', dependencies(...ODD));
  });

  test('are imported, and every read answers as it does for a usual name', async () => {
    expect(new Set(Object.values(await run({ names: ['x/suite_odd', 'usual/helper'] })))).toEqual(
      new Set(['imported']),
    );
    expect(await membersOf('x/suite_odd')).toHaveLength(ODD.length);
    const statusesFor = async (fullName: string) => {
      const [owner, name] = fullName.split('/') as [string, string];
      const values: [RegExp, string[]][] = [
        [/^(owner|group)$/, [owner]],
        [/^name$/, [name]],
        [/^id$/, [`${owner}~${name}`]],
      ];
      const found = {};
      for (const url of await readRoutes(shed, values, ['1'])) {
        if (!url.includes(owner === 'x' ? '_helper' : 'helper') && !/[/=](x|usual)\b/.test(url)) continue;
        const reply = await fetch(shed.url + url);
        await reply.arrayBuffer();
        found[url.replace(name, 'NAME').replace(new RegExp(`([/=])${owner}\\b`), '$1OWNER')] = reply.status;
      }
      return found;
    };
    const usual = await statusesFor('usual/helper');
    expect(Object.values(usual).filter((status) => status === 200).length).toBeGreaterThan(30);
    expect(await statusesFor('x/_helper')).toEqual(usual);
  });

  test('are installed, locked and synced without getting in the way', async () => {
    const cli = new Cli(shed.anonymous);
    await cli.ok('install x/suite_odd --dest tools');
    await cli.ok('install --lock tools/shed.lock --dest again');
    const folders = ['x/_helper', '-dash/a', '%2Egit/hooks', '%5Fgalaxy/data'];
    expect(folders.filter((folder) => !existsSync(join(cli.home, 'again', folder, '1/helper.xml')))).toEqual([]);
    await cli.ok('sync --dest box -- -dash/a x/suite_odd');
    expect((await cli.json('sync box/shed.lock --dest box')).revisions).toHaveLength(ODD.length + 1);
    for (const name of ['../a', './a', 'x/..', 'repos/a'])
      expect(await cli.fails(`install ${name} --dest tools`)).toMatch(/cannot be|must be/);
  });

  test('can be pinned, listed and handed over, but not created', async () => {
    const ada = await shed.user('ada');
    const helper = { owner: 'x', name: '_helper' };
    const suite = await ada.create('suite_mine', { type: 'suite' });
    await ada.post(`${suite}/suite-revisions`, { version: '1', members: [helper] }).expect(201);
    await ada.post('/lists', { title: 'Mine', items: [helper] }).expect(201);
    await new Cli(shed.admin).ok('access hand-over x ada');
    const [cli, folder] = [new Cli(ada), writeFiles(tool('helper', '2'))];
    await cli.ok(`publish ${folder} --owner x --name _helper`);
    await cli.ok(`publish ${folder} --owner x --name usual`);

    for (const flags of ['--owner x --name _other --dry-run', '--owner x --name _other', '--owner y --name usual']) {
      expect(await cli.fails(`publish ${folder} ${flags}`)).toContain('must be 2-80');
    }
    await ada.post('/groups', { name: 'y' }).expect(400);
    await ada.post('/installables', { owner: 'x', name: '_other', type: 'tool', synopsis: 'No' }).expect(400);
  });

  test('that would lead elsewhere are refused', async () => {
    meddling(async (url) => {
      if (!url.includes('owner=..&')) return undefined;
      return Buffer.from(await (await fetch(source.url + url.replace('..', 'usual'))).text());
    });
    expect(await run({ names: ['../helper'] })).toEqual({ '../helper': 'failed import-conflict' });
  });
});
