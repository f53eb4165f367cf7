// Gives one tool list to `shed sync` and to Galaxy's own installer, and compares what they write.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { tempFolder } from '../support/folders.js';
import { dependencies, type Files, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { readTree } from './support/mercurial.js';
import { comparable, isDependencyXml, usePublishedCorpus } from './support/published-corpus.js';
import { galaxy } from './support/python.js';
import { useSession } from './support/session.js';

jest.setTimeout(900_000);

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const installer = useSession(galaxy, 'galaxy_installs');
const reader = useSession(galaxy, 'galaxy_toolbox');

type Sides = Awaited<ReturnType<typeof installBothWays>>;

async function installBothWays(entries: { revision; id?: string; label?: string }[]) {
  const tools = entries.map(({ revision: { owner, name, changeset }, id, label }) => {
    return { owner, name, revisions: [changeset], tool_panel_section_id: id, tool_panel_section_label: label };
  });
  const [cli, home] = [new Cli(shed.anonymous), tempFolder()];
  writeFiles({ 'tools.yml': JSON.stringify({ install_repository_dependencies: true, tools }) }, cli.home);
  const { galaxy: settings, warnings } = await cli.json('sync tools.yml --dest toolbox');

  await installer('start', home, shed.url);
  for (const { revision, id, label } of entries) {
    await installer('install', revision.owner, revision.name, revision.changeset, true, id, label);
  }
  // Only our folder keeps the host's port. Our paths start at the toolbox, and Galaxy's at its folder of tools.
  const { host, hostname } = new URL(shed.url);
  return {
    ours: await readSide(settings, `tools/${host}/repos/`, `tools/${host}/repos`, 'tool-data'),
    theirs: await readSide(
      await installer('settings'),
      `${hostname}/repos/`,
      `tools/${hostname}/repos`,
      'tool_data/shed',
    ),
    warnings,
  };
}

async function readSide(settings, pathPrefix: string, repositories: string, data: string) {
  const { tools, tables, dataManagers } = await reader('read_toolbox', settings);
  const withShortPath = ({ file, ...rest }) => {
    expect(file.slice(0, pathPrefix.length)).toBe(pathPrefix);
    return { ...rest, file: file.slice(pathPrefix.length) };
  };
  const byGuid = (items) => items.toSorted((left, right) => left.guid.localeCompare(right.guid));
  const home = dirname(settings.shed_tool_config_file);
  return {
    tools: byGuid(tools.map(withShortPath)),
    dataManagers: byGuid(dataManagers.map((manager) => ({ ...manager, tool: withShortPath(manager.tool) }))),
    tables,
    repositories: join(home, repositories),
    data: join(home, data),
  };
}

describe('for the corpus', () => {
  const published = usePublishedCorpus(shed);
  let ours: Sides['ours'], theirs: Sides['theirs'], warnings: Sides['warnings'];

  beforeAll(async () => {
    // The members come with their suites, and so must take their sections.
    const members = published.flatMap(({ revision }) => revision.members.map(({ owner, name }) => `${owner}/${name}`));
    const entries = published
      .filter(({ label }) => !members.includes(label))
      .map(({ revision }, index) => ({
        revision,
        label: index % 10 ? `A ${revision.type} of ${revision.owner}` : undefined,
      }));
    ({ ours, theirs, warnings } = await installBothWays(entries));
  });

  test('the files are equal, but for .hg and the pins that a clone has in its dependency XML', () => {
    const folders = published.map(({ label, revision }) => `${label}/${revision.changeset}/${revision.name}`);
    for (const { repositories } of [ours, theirs]) {
      const paths = readdirSync(repositories, { recursive: true, encoding: 'utf8' });
      expect(paths.filter((path) => path.split('/').length === 4).sort()).toEqual(folders.toSorted());
    }
    for (const [index, folder] of folders.entries()) {
      const [own, clone] = [join(ours.repositories, folder), join(theirs.repositories, folder)];
      const tree = readTree(own);
      expect([folder, comparable(tree)]).toEqual([folder, comparable(readTree(clone))]);
      expect([own, clone].map((each) => existsSync(join(each, '.hg')))).toEqual([false, true]);
      for (const path of Object.keys(tree).filter(isDependencyXml)) {
        expect(tree[path]!.content).toEqual(readFileSync(join(published[index]!.upload, path)));
      }
    }
  });

  test('the tools, guids and sections are equal, but for a tool that cannot load without a file', () => {
    const isDropped = ({ repository_name: name }) => name === 'annotation_profiler';
    expect(theirs.tools.length).toBeGreaterThan(100);
    expect(ours.tools.filter((each) => !isDropped(each))).toEqual(theirs.tools);
    expect(ours.tools.filter(isDropped)).toHaveLength(1);
    expect(warnings).toContainEqual({
      code: 'not-loaded',
      message: expect.stringMatching(
        /annotation_profiler@.* needs a copy of tool-data\/annotation_profiler_options.xml/,
      ),
    });
  });

  test('the shed warns at publishing of exactly the tools that Galaxy does not load after its installer', async () => {
    const loaded: string[] = await installer('loaded');
    const lost = published.flatMap(({ revision: { name, tools } }) =>
      tools.map(({ path }) => `${name}/${path}`).filter((path) => !loaded.includes(path)),
    );
    const warned = published.flatMap(({ revision: { name, warnings } }) =>
      warnings.filter(({ code }) => code === 'invalid-tool').map(({ path }) => `${name}/${path}`),
    );
    expect([loaded.length > 100, lost.length > 0]).toEqual([true, true]);
    expect([...new Set(warned)].sort()).toEqual(lost.sort());
  });

  test('the tables are equal, with their rows', () => {
    expect(Object.values<{ rows: [] }>(theirs.tables).flatMap(({ rows }) => rows)).not.toEqual([]);
    expect(ours.tables).toEqual(theirs.tables);
  });

  test("the data files are equal, but for the copies of samples, one file's comments, and the dropped tool's file", () => {
    const [own, other] = [readTree(ours.data), readTree(theirs.data)];
    const names = Object.keys({ ...own, ...other }).filter((name) => name in own || !name.endsWith('.sample'));
    const differing = names.filter((name) => String(own[name]?.content) !== String(other[name]?.content));
    // Several revisions have a sample of all_fasta.loc. Galaxy takes the first that it installs.
    expect(differing.sort()).toEqual(['all_fasta.loc', 'annotation_profiler_options.xml']);
  });

  test('the data managers are equal', () => {
    expect(theirs.dataManagers.length).toBeGreaterThan(5);
    expect(ours.dataManagers).toEqual(theirs.dataManagers);
  });
});

describe('beyond the corpus, `shed sync` differs in that', () => {
  let sides: Sides;
  const publish = async (name: string, files: Files) => shed.admin.publish(await shed.admin.create(name), files);
  /** Gives our side and then Galaxy's. */
  const toolsOf = (name: string) =>
    [sides.ours, sides.theirs].map(({ tools }) => tools.filter((each) => each.repository_name === name));
  const sectionsOf = (name: string) => toolsOf(name).map(([{ section }]) => section);

  beforeAll(async () => {
    const select = '<param name="genome" type="select"><options from_data_table="absent"/></param></inputs>';
    const testData = { 'test-data/example.xml': toolXml('example', '1'), 'test-data/example.loc.sample': '' };
    const member = await publish('member', tool('member', '1'));
    sides = await installBothWays([
      { revision: await publish('tableless', { 'tool.xml': toolXml('tableless', '1').replace('</inputs>', select) }) },
      { revision: await publish('tested', tool('tested', '1', testData)) },
      { revision: await publish('placed', tool('placed', '1')), id: 'own_id', label: 'A label' },
      { revision: await publish('suite_first', dependencies('admin/member')), label: 'Suite' },
      { revision: member, label: 'Member' },
    ]);
  });

  test('it lists a tool whose table is missing', () => {
    expect(toolsOf('tableless').map(({ length }) => length)).toEqual([1, 0]);
  });

  test('it takes no tool or sample from test-data', () => {
    const names = toolsOf('tested').map((tools) => tools.map(({ file }) => file.split('/').at(-1)));
    expect(names).toEqual([['tested.xml'], ['example.xml', 'tested.xml']]);
    expect([sides.ours, sides.theirs].map(({ data }) => existsSync(join(data, 'example.loc')))).toEqual([false, true]);
  });

  test("a list's section id wins over one that is made from the label", () => {
    expect(sectionsOf('placed')).toEqual([
      { id: 'own_id', name: 'A label' },
      { id: 'a_label', name: 'A label' },
    ]);
  });

  test("a member's own entry decides its section, even after its suite's", () => {
    expect(sectionsOf('member').map(({ name }) => name)).toEqual(['Member', 'Suite']);
  });
});
