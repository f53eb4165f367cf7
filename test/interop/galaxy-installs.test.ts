import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import type { Tool } from '../../src/formats/galaxy/contents.js';
import { writeFiles } from '../cli/cli.js';
import { type Files as PlainFiles, inspect } from '../formats/inspecting.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { importInto } from '../support/imports.js';
import { type LoadCase, TABLE_CASES, XML_CASES, YAML_CASES, yamlTool } from '../support/load-cases.js';
import { dependencies, type Files, tableSamples, tool as toolFiles, toolXml } from '../support/packages.js';
import { TestShed, useShed } from '../support/shed.js';
import { useHg } from './support/mercurial.js';
import { galaxy } from './support/python.js';
import { useSession } from './support/session.js';
import { documentedFiles, redirectingLine, toolShedLine } from './support/tool-sheds-conf.js';

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const call = useSession(galaxy, 'galaxy_installs');
const hg = useHg(galaxy);
let author: Client;
let home: string;

beforeAll(async () => void (author = await shed.user('author')));
beforeEach(() => call('start', (home = tempFolder()), shed.url), 180_000);

/** `release` uploads its one tool. The build, which is in the tool's command, tells rebuilds of a version apart. */
async function installable(name: string, fields = {}) {
  const path = await author.create(name, fields);
  const upload = async (files: Files): Promise<string> => (await author.publish(path, files)).changeset;
  return {
    path,
    upload,
    release: (version: string, build = 'first', others: Files = {}) =>
      upload({ 'tool.xml': toolXml(name, version, { command: `echo ${build}` }), ...others }),
    install: (changeset: string, withDependencies = true) =>
      call('install', 'author', name, changeset, withDependencies),
    records: () => call('installed', name),
    /** Galaxy's records must be sound, and agree with what is on disk. */
    async expectInstalled(...changesets: string[]) {
      const records = await call('installed', name);
      expect(records).toMatchObject(changesets.map((changeset) => ({ changeset, status: 'Installed' })));
      for (const { folder, changeset } of records)
        expect(await hg('identify', '--id', '-R', folder)).toBe(`${changeset}\n`);
    },
  };
}

/** The tools that Galaxy would load, as `id/version build`. */
async function loadedTools() {
  const prefix = new RegExp(`^${new URL(shed.url).host}/repos/author/\\w+/`);
  return (await call('tools')).map(([guid, xml]) => `${guid.replace(prefix, '')} ${/echo (\w+)/.exec(xml)![1]}`).sort();
}

describe('a suite', () => {
  test('installs its members at the pinned changesets, also after they were uploaded again without a bump', async () => {
    const [left, right, suite] = [
      await installable('left'),
      await installable('right'),
      await installable('suite_pair'),
    ];
    const pinned = [await left.release('1.0'), await right.release('2.0')] as const;
    const first = await suite.upload(dependencies('author/left', 'author/right'));
    const rebuilt = await left.release('1.0', 'second');
    await right.release('2.0', 'second');
    const bumped = await right.release('2.1');
    const second = await suite.upload(dependencies('author/left', 'author/right'));

    await suite.install(first);
    await suite.expectInstalled(first);
    await left.expectInstalled(pinned[0]);
    await right.expectInstalled(pinned[1]);
    expect(await suite.records()).toMatchObject([
      { dependencies: ['left', 'right'], missingDependencies: [], updateAvailable: true },
    ]);
    expect(await loadedTools()).toEqual(['left/1.0 first', 'right/2.0 first']);

    await suite.install(second);
    await suite.expectInstalled(second);
    await left.expectInstalled(rebuilt);
    await right.expectInstalled(pinned[1], bumped);
    expect(await loadedTools()).toEqual(['left/1.0 second', 'right/2.0 first', 'right/2.1 first']);
  });

  test('made through the API installs a nested suite, and the dependencies of members', async () => {
    const [base, user, inner, outer] = [
      await installable('base'),
      await installable('user'),
      await installable('suite_inner'),
      await installable('suite_outer'),
    ];
    const pinned = [
      await base.release('1.0'),
      await user.release('1.0', 'first', dependencies('author/base')),
    ] as const;
    const compose = async ({ path }, member: string) =>
      (
        await author
          .post(`${path}/suite-revisions`, {
            version: '1',
            message: 'First',
            members: [{ owner: 'author', name: member }],
          })
          .expect(201)
      ).body.changeset;
    const [innerPin, outerPin] = [await compose(inner, 'user'), await compose(outer, 'suite_inner')];
    await base.release('1.0', 'second');

    await outer.install(outerPin);
    await inner.expectInstalled(innerPin);
    await base.expectInstalled(pinned[0]);
    await user.expectInstalled(pinned[1]);
    expect(await loadedTools()).toEqual(['base/1.0 first', 'user/1.0 first']);
  });

  test('installs alone when its members are declined', async () => {
    const [member, suite] = [await installable('declined'), await installable('suite_alone')];
    await member.release('1.0');
    const changeset = await suite.upload(dependencies('author/declined'));
    await suite.install(changeset, false);
    await suite.expectInstalled(changeset);
    expect([await loadedTools(), (await suite.records())[0].missingDependencies]).toEqual([[], ['declined']]);
  });

  test('with a quarantined member does not install it', async () => {
    const [member, suite] = [await installable('infected'), await installable('suite_infected')];
    await member.release('1.0');
    const changeset = await suite.upload(dependencies('author/infected'));
    await shed.admin.put(`${member.path}/revisions/1.0/quarantine`, { reason: 'Steals keys' }).expect(200);
    await member.release('1.0', 'mended');
    await expect(suite.install(changeset)).rejects.toThrow(/quarantined|410/);
    expect([await member.records(), await loadedTools()]).toEqual([[], []]);
  });
});

test('Galaxy sees a rebuild as an update, and applies it in place', async () => {
  const tool = await installable('rebuilt');
  const first = await tool.release('1.0');
  await tool.install(first);
  const [before] = await tool.records();
  expect(before).toMatchObject({ latest: true, updateAvailable: false, upgradeAvailable: false });

  for (const build of ['second', 'third']) {
    const changeset = await tool.release('1.0', build);
    await call('check');
    expect(await tool.records()).toMatchObject([{ latest: false, updateAvailable: true }]);
    await tool.install(changeset);
    await tool.expectInstalled(changeset);
    expect(await tool.records()).toMatchObject([{ folder: before.folder, latest: true, updateAvailable: false }]);
    expect(await loadedTools()).toEqual([`rebuilt/1.0 ${build}`]);
  }
});

test('Galaxy sees a new tool version as an upgrade, and installs it side by side', async () => {
  const tool = await installable('bumped');
  const first = await tool.release('1.0+galaxy9');
  await tool.install(first);
  const second = await tool.release('1.0+galaxy10');
  await call('check');
  expect(await tool.records()).toMatchObject([{ latest: false, updateAvailable: false, upgradeAvailable: true }]);

  await tool.install(second);
  await tool.expectInstalled(first, second);
  expect(await loadedTools()).toEqual(['bumped/1.0+galaxy10 first', 'bumped/1.0+galaxy9 first']);

  await author.put(`${tool.path}/deprecation`, { reason: 'Superseded' }).expect(200);
  await call('check');
  expect(await tool.records()).toMatchObject([{ deprecated: true }, { deprecated: true, latest: true }]);
});

describe('two rebuilds on one Galaxy', () => {
  test('older first: the newer takes its place, and Galaxy counts the older as installed', async () => {
    const tool = await installable('forwards');
    const [older, newer] = [await tool.release('1.0', 'older'), await tool.release('1.0', 'newer')];
    await tool.install(older);
    expect(await loadedTools()).toEqual(['forwards/1.0 older']);
    await tool.install(newer);
    await tool.install(older);
    await tool.expectInstalled(newer);
    expect(await loadedTools()).toEqual(['forwards/1.0 newer']);
  });

  test('newer first: each installs as itself, side by side', async () => {
    const tool = await installable('backwards');
    const [older, newer] = [await tool.release('1.0', 'older'), await tool.release('1.0', 'newer')];
    await tool.install(newer);
    await tool.install(older);
    await tool.expectInstalled(newer, older);
    expect(await loadedTools()).toEqual(['backwards/1.0 newer', 'backwards/1.0 older']);
  });
});

test('a reinstall gives the changeset that is asked for, whatever was uploaded since', async () => {
  const tool = await installable('again');
  const first = await tool.release('1.0');
  await tool.install(first);
  const second = await tool.release('1.0', 'second');
  for (const [changeset, build] of [
    [first, 'first'],
    [second, 'second'],
    [first, 'first'],
  ] as const) {
    await call('uninstall', 'again');
    expect(await loadedTools()).toEqual([]);
    await tool.install(changeset);
    await tool.expectInstalled(changeset);
    expect(await loadedTools()).toEqual([`again/1.0 ${build}`]);
  }
});

test('a data manager is registered with its data table, and stays out of the tool panel', async () => {
  const manager = await installable('data_manager_fetch', { type: 'data_manager' });
  const changeset = await manager.upload({
    'data_manager/fetch.xml': toolXml('fetch', '1.0').replace('<tool ', '<tool tool_type="manage_data" '),
    'data_manager_conf.xml': `<data_managers><data_manager tool_file="data_manager/fetch.xml" id="fetcher">
      <data_table name="genomes"><output><column name="value"/><column name="path"/></output></data_table>
    </data_manager></data_managers>`,
    'tool_data_table_conf.xml.sample': `<tables><table name="genomes" comment_char="#">
      <columns>value, path</columns><file path="tool-data/genomes.loc"/></table></tables>`,
    'tool-data/genomes.loc.sample': '#value\tpath\n',
  });
  await manager.install(changeset);
  await manager.expectInstalled(changeset);
  const config = (name: string) => readFileSync(join(home, name), 'utf8');
  expect(config('shed_data_manager_conf.xml')).toContain(
    `${new URL(shed.url).host}/repos/author/data_manager_fetch/data_manager/fetcher/`,
  );
  expect(config('shed_tool_data_table_conf.xml')).toContain('name="genomes"');
  expect(await loadedTools()).toEqual([]);
});

test('the revision after a quarantined one installs, fresh or as an update, but that one does not', async () => {
  const tool = await installable('blocked');
  const [clean, bad] = [await tool.release('1.0'), await tool.release('1.0', 'malware')];
  await shed.admin.put(`${tool.path}/revisions/${bad}/quarantine`, { reason: 'Steals keys' }).expect(200);
  await expect(tool.install(bad)).rejects.toThrow(/quarantined|410/);
  await tool.install(clean);
  expect(await tool.records()).toMatchObject([{ latest: true, updateAvailable: false }]);

  const mended = await tool.release('1.0', 'mended');
  await expect(tool.install(bad)).rejects.toThrow(/quarantined|410/);
  await tool.expectInstalled(clean);
  for (const fresh of [false, true]) {
    if (fresh) await call('start', tempFolder(), shed.url);
    await tool.install(mended);
    await tool.expectInstalled(mended);
    expect(await loadedTools()).toEqual(['blocked/1.0 mended']);
  }
});

test('a Galaxy that installed a revision before its quarantine replaces it with the next rebuild', async () => {
  const tool = await installable('caught');
  const bad = await tool.release('1.0', 'malware');
  await tool.install(bad);
  await shed.admin.put(`${tool.path}/revisions/${bad}/quarantine`, { reason: 'Steals keys' }).expect(200);
  const mended = await tool.release('1.0', 'mended');
  await call('check');
  expect(await tool.records()).toMatchObject([{ latest: false, updateAvailable: true }]);
  await tool.install(mended);
  await tool.expectInstalled(mended);
  expect(await loadedTools()).toEqual(['caught/1.0 mended']);
});

describe("the shed's warnings are true of Galaxy's installer and loader", () => {
  let count = 0;

  /** Returns Galaxy's record of the install. */
  async function install(files: Files) {
    const probe = await installable(`probe${++count}`);
    await probe.install(await probe.upload(files));
    return (await probe.records())[0];
  }

  test.each(Object.entries(XML_CASES))('for %s', async (_, { files, loads }) => {
    expect(await install(files)).toMatchObject({ status: 'Installed' });
    expect(await call('loaded')).toHaveLength(Number(loads));
  });

  test.each(Object.entries(TABLE_CASES))('for a file of data tables with %s', async (_, { files, loads }) => {
    await install(files);
    expect(await call('tables')).toEqual(loads ? ['refs'] : []);
  });

  test('for a table whose name Galaxy has, with other columns', async () => {
    expect(await install(tableSamples('twobit', '', 'value, path'))).toMatchObject({ status: 'Installed' });
    expect(await install(tableSamples('twobit', '', 'value, name, path'))).toMatchObject({
      status: 'Error',
      error: expect.stringContaining('twobit'),
    });
  });

  test('for YAML tools, which are read as Galaxy reads them', async () => {
    const versions = '1 1. .5 2.50 1e3 1.0e+3 08 0x1F 0b11 1_0 1:30 +1 -1 0.00001 y on 2024-01-05 1.2.3 v1'.split(' ');
    const numbered = versions.map((version) => [version, { files: { 't.yml': yamlTool('', version) }, loads: true }]);
    const [ours, theirs] = [{}, {}];
    for (const [title, { files, loads }] of [...Object.entries(YAML_CASES), ...numbered] as [string, LoadCase][]) {
      theirs[title] = await call('load', join(writeFiles(files), Object.keys(files)[0]!));
      const [tool] = (await inspect(files as PlainFiles)).contents.tools;
      ours[title] = loads ? asGalaxyShows(tool!) : null;
    }
    expect(ours).toEqual(theirs);
  });

  test('for a YAML tool, which the installer passes over, and is not promised', async () => {
    const mixed = await installable('mixed');
    const release = (version: string) => mixed.release('1.0', 'first', { 'other.yml': yamlTool('', version) });
    const first = await release('"1"');
    await mixed.install(first);
    const [{ tools }] = Object.values<{ tools }>(await toolShedMetadata(mixed.path));
    expect([await call('loaded'), tools]).toMatchObject([['mixed/tool.xml'], [{ tool_config: 'tool.xml' }]]);

    const second = await release('"2"');
    await mixed.install(second);
    await mixed.expectInstalled(second);
  });
});

// The last two groups close the shed.
describe('a mirror under another name, whose source is down', () => {
  const source = new TestShed();
  // This takes the source's port. Galaxy would retry a refused connection for half a minute, and then fail alike.
  const gateway = createServer((_, response) => response.writeHead(502).end());
  const suites: string[] = [];
  const install = (changeset: string) => call('install', 'faraway', 'suite_far', changeset, true);

  beforeAll(async () => {
    await source.start();
    try {
      const owner = await source.user('faraway');
      const [member, suite] = [await owner.create('far'), await owner.create('suite_far')];
      for (const version of ['1.0', '2.0']) {
        await owner.publish(member, toolFiles('far', version));
        suites.push((await owner.publish(suite, dependencies('faraway/far'))).changeset);
      }
      await importInto(shed, source.url, { names: ['faraway/suite_far'], env: { SHED_FETCH_ALLOW: 'localhost' } });
    } finally {
      await source.stop();
    }
    await once(gateway.listen(Number(new URL(source.url).port), '127.0.0.1'), 'listening');
  });
  afterAll(() => gateway.close().closeAllConnections());

  test("fails a suite, because Galaxy asks the shed that the suite's XML names", async () => {
    await call('configure', [toolShedLine('Mirror', shed.url), toolShedLine('Source', source.url)]);
    await install(suites[0]!);
    expect(await call('installed', 'far')).toMatchObject([{ status: 'Installed' }]);
    expect(await call('installed', 'suite_far')).toMatchObject([
      { status: 'Error', error: expect.stringContaining(`Bad Gateway for url: ${source.url}/repository/`) },
    ]);
  });

  test('installs and updates it, once a line sends those questions to the mirror', async () => {
    await call('configure', [toolShedLine('Mirror', shed.url), redirectingLine(source.url, shed.url)]);
    for (const changeset of suites) {
      await install(changeset);
      expect(await call('installed', 'suite_far')).toMatchObject([
        { status: 'Installed', changeset, missingDependencies: [] },
      ]);
    }
    const guid = `${new URL(shed.url).host}/repos/faraway/far/far`;
    expect((await call('tools')).map(([id]) => id).sort()).toEqual([`${guid}/1.0`, `${guid}/2.0`]);
  });

  test('installs it from a closed mirror, if both lines have the token', async () => {
    await shed.restart({ SHED_RATE_LIMIT: 'off', SHED_REQUIRE_LOGIN: 'true' });
    const { toolShed, hgrc } = documentedFiles(shed.url, author.token!);
    const second = redirectingLine(source.url, shed.url).replace('/>', ` user="galaxy" pass="${author.token}"/>`);
    await call('configure', [toolShed, second], hgrc);
    await install(suites[0]!);
    expect(await call('installed', 'suite_far')).toMatchObject([{ status: 'Installed', missingDependencies: [] }]);
  });
});

describe('a closed shed', () => {
  let reader: Client;
  let files: ReturnType<typeof documentedFiles>;

  beforeAll(async () => {
    await shed.restart({ SHED_RATE_LIMIT: 'off', SHED_REQUIRE_LOGIN: 'true' });
    reader = await (await shed.user('galaxy')).withToken({ scopes: ['read'] });
    files = documentedFiles(shed.url, reader.token!);
  });

  test('installs a suite with the dependencies of its member, finds an update and applies it', async () => {
    const [base, member, suite] = [
      await installable('inside'),
      await installable('shut'),
      await installable('suite_shut'),
    ];
    const pinned = await base.release('1.0');
    const release = async (build: string) =>
      [
        await member.release('1.0', build, dependencies('author/inside')),
        await suite.upload(dependencies('author/shut')),
      ] as const;
    const [, first] = await release('first');
    await call('configure', [files.toolShed], files.hgrc);
    await suite.install(first);
    await base.expectInstalled(pinned);

    const [rebuilt, second] = await release('second');
    await call('check');
    expect(await suite.records()).toMatchObject([{ status: 'Installed', updateAvailable: true }]);
    await suite.install(second);
    await suite.expectInstalled(second);
    await member.expectInstalled(rebuilt);
    expect(await loadedTools()).toEqual(['inside/1.0 first', 'shut/1.0 second']);
  });

  test('needs the token in both files, and says when it was revoked', async () => {
    const lone = await installable('lone');
    const changeset = await lone.release('1.0');
    await expect(lone.install(changeset)).rejects.toThrow('401 Client Error: You are not signed in');
    await call('configure', [files.toolShed]);
    await lone.install(changeset);
    expect(await lone.records()).toMatchObject([
      { status: 'Error', error: expect.stringContaining('abort: http authorization required') },
    ]);
    await call('configure', [files.toolShed], files.hgrc);
    await lone.install(changeset);
    await call('uninstall', 'lone');
    await lone.install(changeset);
    await lone.expectInstalled(changeset);

    await reader.delete('/tokens/current').expect(204);
    await expect(lone.install(changeset)).rejects.toThrow('401 Client Error: The token was revoked');
  });
});

function asGalaxyShows({ summary, details }: Tool) {
  const { id, version, name, description, toolType, requirements, containers } = summary;
  const inputs = [...new Set(details.inputs.map((input) => input.name.split('|')[0]))];
  const outputs = details.outputs.map((output) => output.name);
  return { id, version, name, description, toolType, requirements, containers, inputs, outputs };
}

async function toolShedMetadata(path: string) {
  const { id } = await author.read(path);
  return (await fetch(`${shed.url}/api/repositories/${id}/metadata`)).json() as Promise<object>;
}
