import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { indexLooseFiles } from '../../src/formats/archive/loose-files.js';
import { withIds } from '../../src/formats/dockstore/workflow-ids.js';
import { describeFinding } from '../../src/formats/errors/shed-error.js';
import { inspectFiles } from '../../src/formats/inspect/inspect.js';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { fromDirectory } from '../../src/formats/shed-yml/candidates.js';
import { findPackageDirectories, findPartsOf } from '../../src/formats/shed-yml/directories.js';
import { readPackages } from '../../src/formats/shed-yml/packages.js';
import { writeFiles } from '../cli/cli.js';
import { dockstoreYml, flow, inFolder, trimming, TRIMMING_ENTRIES, trimmingFiles } from '../support/dockstore.js';
import { yamlTool } from '../support/load-cases.js';
import { type Files, tool } from '../support/packages.js';
import { inspect } from './inspecting.js';

const CLEAN = dockstoreYml(TRIMMING_ENTRIES);
const withYml = (content: string | Buffer, path = '.dockstore.yml'): Files => ({ ...trimmingFiles(), [path]: content });
const tree = (files: Files, name = 'trimming') => join(writeFiles(inFolder(name, files)), name);

/** Packs a directory, and reads the result as the shed does. */
async function publish(directory: string, options = {}) {
  const [{ name, files, faults, warnings }] = await readPackages(directory, { limits: DEFAULT_LIMITS, ...options });
  const packed = await indexLooseFiles(files);
  const inspection = await inspectFiles(packed.files, packed.read, DEFAULT_LIMITS);
  const { declarations, version } = inspection.contents;
  return {
    name,
    version,
    paths: files.map(({ path }) => path).sort(),
    workflows: declarations.workflows,
    ids: withIds(declarations.workflows).map(({ id }) => id),
    faults: faults.map(describeFinding),
    warnings: [...warnings, ...inspection.warnings].map(describeFinding),
  };
}

test('a directory gives its declared workflows in their order, with their tests and authors', async () => {
  expect(await publish(tree(trimming(), 'Trim Réads_v2.1'))).toMatchObject({
    name: 'trim-reads_v2-1',
    version: '0.3',
    paths: Object.keys(trimming()).sort(),
    ids: ['Trim-paired', 'trim-single'],
    workflows: [
      {
        path: 'paired_reads.ga',
        description: 'Shortens both mates',
        creators: [{ name: 'Trimming Lab', identifier: 'https://orcid.org/0000-0002-1825-0097' }],
      },
      { path: 'a_single.ga', tests: ['checks/single.yml'], creators: [{ name: 'Barbers' }] },
    ],
    faults: [],
    warnings: [],
  });
});

test.each<[string, string | Buffer, string?]>([
  ['CRLF and a byte-order mark', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['backslashes', CLEAN.replaceAll('/', '\\')],
  ['relative paths', CLEAN.replace(' /paired', ' paired').replace(' /a_', ' ./a_')],
  [
    'other letter case',
    CLEAN.replace('a_single.ga', 'A_Single.GA').replace('true', 'True').replace('Galaxy', 'GALAXY'),
  ],
  ["Dockstore's earlier subclass", CLEAN.replace('Galaxy', 'gxformat2')],
  ['a lone test file', CLEAN.replace('Files:\n  -', 'Files:')],
  ["Dockstore's own keys", `${CLEAN}  readMePath: /README.md\n  filters:\n    branches: [main]\n`],
  ['a faulty entry in another language', `${CLEAN}- subclass: CWL\n  primaryDescriptor: x.cwl\n`],
  ['another ending', CLEAN, '.Dockstore.yaml'],
  ['its place in .github', CLEAN, '.github/.dockstore.yml'],
])('a file with %s reads as a clean one', async (...[, content, path]) => {
  const [clean, varied] = [await publish(tree(trimming())), await publish(tree(withYml(content, path)))];
  expect({ ...varied, paths: [] }).toEqual({ ...clean, paths: [] });
});

test.each([
  ['', '.dockstore.yml:1: The top level: must be keys with values'],
  [CLEAN.replace('workflows', 'workflow'), '.dockstore.yml:1: workflows: is required'],
  [CLEAN.replace('  subclass', '\tsubclass'), '.dockstore.yml:4: The YAML is malformed'],
  [CLEAN.replace('- name: trim-single', '  name: trim-single'), '.dockstore.yml:9: This key is given twice'],
  [CLEAN.replace('Galaxy', 'Galxy'), '.dockstore.yml:4: workflows.0.subclass: must be Galaxy'],
  [CLEAN.replace('true', 'soon'), '.dockstore.yml:12: workflows.1.publish: must be true or false'],
  [CLEAN.replace('primaryDescriptorPath', 'path'), '.dockstore.yml:3: workflows.0.primaryDescriptorPath: is required'],
  [CLEAN.replace('trim-single', 'trim-PAIRED'), ':9: workflows.1.name: an earlier workflow is also called'],
  [CLEAN.replace('/a_single', '/gone'), ':11: workflows.1.primaryDescriptorPath: "/gone.ga", of the workflow "trim-s'],
  [CLEAN.replace('/a_single', '/../a_single'), '"/../a_single.ga", of the workflow "trim-single", is not among'],
  [CLEAN.replace('a_single.ga', 'README.md'), '"/README.md", of the workflow "trim-single", is not a Galaxy workflow'],
])('fault %# refuses a directory, and in an archive only warns and hides no workflow', async (content, said) => {
  const directory = tree(withYml(content));
  expect(findPackageDirectories(directory)).toEqual([directory]);
  expect((await publish(directory)).faults).toEqual([expect.stringContaining(said)]);
  const { contents, warnings, faults } = await inspect(withYml(content));
  expect([faults, warnings.map(describeFinding)]).toEqual([[], [expect.stringContaining(said)]]);
  expect(contents.declarations.workflows).toHaveLength(2);
});

test('a descriptor that is broken is refused with its own line, and so is a name that cannot be', async () => {
  expect((await publish(tree({ ...trimming(), 'a_single.ga': '{\n"name" "a"}' }, 'x'))).faults).toEqual([
    expect.stringMatching(/^\.dockstore\.yml: The directory gives the name "x".* give --name/),
    expect.stringMatching(/^\.dockstore\.yml:11: /),
    expect.stringMatching(/^a_single\.ga:2: The JSON is malformed/),
  ]);
});

test.each<[Files, RegExp]>([
  [withYml(CLEAN.replace('publish', 'publsh')), /^\.dockstore\.yml:12: workflows\.1\.publsh: this key is not known/],
  [withYml(CLEAN.replace('checks/', '')), /^\.dockstore\.yml:14: .*"\/single\.yml".* is not among the files/],
  [withYml(CLEAN.replace('- name: Trimming Lab\n    orcid:', '-')), /^\.dockstore\.yml:7: workflows\.0\.authors\.0: /],
  [{ ...trimming(), 'a_draft.ga': flow('Draft', { release: '9' }) }, /^\.dockstore\.yml: a_draft\.ga is not declared/],
  [{ ...trimming(), 'a_single.ga': flow('Tabs').replace('{', '{\n\t') }, /^a_single\.ga:2: .*Indent it with spaces/],
  [withYml(CLEAN, 'dockstore.yml'), /^dockstore\.yml: It is not read\. Rename it to \.dockstore\.yml/],
])('oddity %# warns, and costs no workflow', async (files, said) => {
  const { faults, warnings, ids, version } = await publish(tree(files));
  expect([faults, warnings, ids.length, version]).toEqual([[], [expect.stringMatching(said)], 2, '0.3']);
});

test('a linked folder is named, without a word of .shed.yml', async () => {
  const directory = tree(trimming());
  symlinkSync('checks', join(directory, 'more'));
  expect((await publish(directory)).warnings).toEqual([expect.stringMatching(/^more: The linked folder is left out/)]);
});

describe('`publish: false`', () => {
  const withheld = CLEAN.replace('true', 'false');

  test('keeps a workflow and its tests out of the archive, unless another workflow names it', async () => {
    const { ids, paths, warnings } = await publish(tree(withYml(withheld)));
    expect([ids, paths.filter((path) => path.includes('single')), warnings]).toEqual([['Trim-paired'], [], []]);
    const outer = flow('Outer', { annotation: 'Runs a_single.ga' });
    expect(await publish(tree({ ...withYml(withheld), 'paired_reads.ga': outer }))).toMatchObject({
      ids: ['Trim-paired'],
      paths: expect.arrayContaining(['a_single.ga']),
      warnings: [],
    });
  });

  test('for every workflow passes the directory over, and refuses it by name', async () => {
    const root = tree(inFolder('draft', withYml(withheld.replace('  authors', '  publish: no\n  authors'))));
    expect(findPackageDirectories(root)).toEqual([]);
    expect(findPartsOf(root)).toEqual([join(root, 'draft')]);
    expect((await publish(join(root, 'draft'))).faults).toEqual([expect.stringContaining('Every Galaxy workflow has')]);
  });
});

describe('a file at the top of a repository', () => {
  const repository = {
    '.dockstore.yml': dockstoreYml({ qc: '/flows/qc/main.ga', map: '/flows/map/main.ga' }),
    'flows/qc/main.ga': flow('QC'),
    'flows/qc/test-data/in.txt': '',
    'flows/map/main.ga': flow('Map'),
    'README.md': '',
    'site/index.html': '',
    ...inFolder('flows/qc/trimming', trimming()),
    ...inFolder('tools/cut', tool('cut', '1', { '.shed.yml': '' })),
    'pipeline/.dockstore.yml': 'version: 1.2\nworkflows:\n- subclass: NFL\n  primaryDescriptorPath: /main.nf\n',
    'tools/cut/test-data/.dockstore.yml': 'broken',
  };

  test("packs its workflows' folders, and leaves other packages to themselves", async () => {
    const root = tree(repository);
    const found = findPackageDirectories(root).map((path) => relative(root, path));
    expect(found).toEqual(['', 'flows/qc/trimming', 'tools/cut']);
    expect(await publish(root)).toMatchObject({
      ids: ['qc', 'map'],
      paths: ['.dockstore.yml', 'README.md', 'flows/map/main.ga', 'flows/qc/main.ga', 'flows/qc/test-data/in.txt'],
      warnings: [],
    });
  });

  test('loses no tool that is in no other package', async () => {
    const { paths } = await publish(tree({ ...repository, ...inFolder('galaxy', tool('own', '1')) }));
    expect(paths.filter((path) => /\.(xml|html)$/.test(path))).toEqual(['galaxy/own.xml', 'site/index.html']);
    expect(findPartsOf(tree(tool('own', '1', inFolder('example', trimming()))))).toEqual([]);
  });
});

test("beside .shed.yml the file is packed only on request, as Planemo's files must be kept", async () => {
  const beside = (shedYml: string) => publish(tree({ ...trimming(), '.shed.yml': `name: trim\n${shedYml}` }));
  const { paths, ids, warnings } = await beside('');
  expect([paths, ids]).toEqual([Object.keys(trimmingFiles()).sort(), ['a_single', 'paired_reads']]);
  const advised = warnings.join().match(/(?<=`)(type|include):[^`]+/g) ?? [];
  expect(advised).toHaveLength(2);
  for (const line of advised) {
    expect(await beside(line)).toMatchObject({ name: 'trim', ids: ['Trim-paired', 'trim-single'], warnings: [] });
  }
  const faulty = await publish(tree({ ...withYml('workflows: none'), '.shed.yml': 'type: workflow' }));
  expect(faulty.faults).toEqual(['.dockstore.yml:1: workflows: must be a list.']);
});

test.each([
  ['flow-1.0/QC (old).ga Größe.gxwf.yml', 'QC-old Gro-e'],
  ['qc/main.ga map/Main.ga other.ga', 'qc-main map-Main other'],
  ['qc.ga qc.gxwf.yml', 'qc.ga qc.gxwf.yml'],
  ['a/x/f.ga b/x/f.ga', expect.stringMatching(/^(\w{8})-f (?!\1)\w{8}-f$/)],
  ['分析.ga', expect.stringMatching(/^\w{8}$/)],
])('the files %s get distinct ids', (paths, ids) => {
  const named = withIds(paths.split(/(?<=\.ga|\.yml) /).map((path) => ({ path })));
  expect(named.map(({ id }) => id).join(' ')).toEqual(ids);
});

describe('what the declared workflows need, and what they withhold', () => {
  const format2 = (steps: string) => `class: GalaxyWorkflow\nsteps: ${steps}\n`;
  const files = {
    '.dockstore.yml': dockstoreYml({ main: '/flows/main.gxwf.yml', draft: '/flows/draft.ga\npublish: false' }),
    'flows/main.gxwf.yml': format2('{one: {run: ../parts/inner.gxwf.yml}}'),
    'flows/draft.ga': flow('Draft'),
    'parts/inner.gxwf.yml': format2('{}'),
    'parts/unused.gxwf.yml': format2('{}'),
  };

  test('a subworkflow in another folder is packed', async () => {
    const paths = ['.dockstore.yml', 'flows/main.gxwf.yml', 'parts/inner.gxwf.yml'];
    expect(await publish(tree(files))).toMatchObject({ paths, ids: ['main'] });
  });

  test('a YAML tool in another folder does not go missing', async () => {
    expect((await publish(tree({ ...files, 'tools/t.yml': yamlTool() }))).paths).toContain('tools/t.yml');
  });

  test('the advice on leaving a file out does not publish the draft', async () => {
    const directory = tree(files);
    symlinkSync('nowhere', join(directory, 'flows/dead'));
    const [found] = await readPackages(directory, { limits: DEFAULT_LIMITS });
    await expect(fromDirectory({ ...found, directory, owner: 'lab' }, DEFAULT_LIMITS)).rejects.toMatchObject({
      advice: expect.stringMatching(/`exclude`.*`type: workflow`/),
    });
    writeFiles({ '.shed.yml': 'type: workflow\nexclude: [flows/dead]\n' }, directory);
    const { paths, ids, faults } = await publish(directory);
    expect([paths.includes('flows/draft.ga'), ids, faults]).toEqual([false, ['main'], []]);
  });
});
