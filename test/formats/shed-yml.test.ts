import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, test } from '@jest/globals';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { parseShedYml } from '../../src/formats/shed-yml/config.js';
import { findPackageDirectories } from '../../src/formats/shed-yml/directories.js';
import { readPackages } from '../../src/formats/shed-yml/packages.js';
import { validate } from '../../src/platform/http/validation.js';
import { RecordChange } from '../../src/registry/installables/installables.schemas.js';
import { HOSTILE_YAML } from '../support/hostile-uploads.js';

const scratch = mkdtempSync(join(tmpdir(), 'shed-yml-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Paths are relative to the package directory, tools/demo. A value of `-> target` makes a symbolic link. */
function tree(files: Record<string, string>) {
  const directory = join(mkdtempSync(join(scratch, 'tree')), 'tools', 'demo');
  mkdirSync(directory, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    if (content.startsWith('-> ')) symlinkSync(content.slice(3), join(directory, path));
    else writeFileSync(join(directory, path), content, { mode: path.endsWith('.sh') ? 0o755 : 0o644 });
  }
  return directory;
}

const read = (files, options = {}) => readPackages(tree(files), { limits: DEFAULT_LIMITS, ...options });
const pathsOf = (found) => found.files.map((file) => file.path);
const blank = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));
const tool = (id: string) => `<tool id="${id}" name="The ${id}" version="1"><command>true</command></tool>`;

describe('choosing files', () => {
  const files = blank('a.xml', 'b.txt', 'data/c.txt', 'data/deep/d.txt', '../../shared/e.txt');

  test.each([
    ['', ['a.xml', 'b.txt', 'data/c.txt', 'data/deep/d.txt']],
    ['include: ["*.xml", data/deep]', ['a.xml', 'data/deep/d.txt']],
    ['include: ["**/[!b].txt"]', ['data/c.txt', 'data/deep/d.txt']],
    ['exclude: [data]\nignore: ["?.txt"]', ['a.xml']],
    ['exclude: [./b.txt, "data/*"]', ['a.xml', 'data/deep/d.txt']],
    ['include: [{source: data, strip_components: 1}]', ['c.txt', 'deep/d.txt']],
    ['include: [{source: [../../shared/e.txt], strip_components: 2}]', ['shared/e.txt']],
    ['include: [{source: "../../shared/*", strip_components: 3, destination: x/}]', ['x/e.txt']],
    ['include: [{source: b.txt, destination: README}]', ['README']],
  ])('%j', async (yml, expected) => {
    const [found] = await read({ ...files, '.shed.yml': yml });
    expect([pathsOf(found), found.faults, found.warnings]).toEqual([expected, [], []]);
  });

  test('leaves out litter, and dot files at the top only', async () => {
    const litter = ['.env', '.git/x', 'a~', '#a#', 'tool_test_output.html', 'shed_upload.tar.gz', 'sub/.travis.yml'];
    expect(pathsOf((await read(blank(...litter, 'a', 'sub/.keep')))[0])).toEqual(['a', 'sub/.keep']);
  });

  test('packs the target of a linked file, with its executable bit', async () => {
    const [found] = await read({ '../run.sh': 'echo', link: '-> ../run.sh' });
    expect(found.files).toMatchObject([{ path: 'link', size: 4, executable: true }]);
    expect(await text(found.files[0].open())).toBe('echo');
  });

  test('enters a linked folder only if it is named, and says so', async () => {
    const linked = { '../data/x': '', data: '-> ../data', a: '' };
    const [unnamed] = await read(linked);
    expect([pathsOf(unnamed), unnamed.warnings[0].message]).toEqual([['a'], expect.stringContaining('"data"')]);
    const [named] = await read({ ...linked, '.shed.yml': 'include: ["**", data]' });
    expect([pathsOf(named), named.warnings]).toEqual([['a', 'data/x'], []]);
  });

  test('names every missing include and broken link', async () => {
    const [found] = await read({ '.shed.yml': 'include: [gone, "*.py", loop, lost]', loop: '-> loop', lost: '-> x' });
    expect(found.faults.map((fault) => fault.code)).toEqual(Array(4).fill('missing-include'));
    expect(JSON.stringify(found.faults)).toMatch(/gone.*\*\.py.*loop.*lost/);
  });

  test.each([
    ['name: package_x', 'package', 'tool_dependencies.xml'],
    ['type: repository_suite_definition', 'suite', 'repository_dependencies.xml'],
  ])('%s consists of one file', async (yml, type, path) => {
    const [found] = await read({
      ...blank('README', 'tool_dependencies.xml', 'repository_dependencies.xml'),
      '.shed.yml': yml,
    });
    expect([found.type, pathsOf(found)]).toEqual([type, [path]]);
  });
});

describe('packages', () => {
  const auto = {
    '.shed.yml': `owner: lab
categories: Assembly
auto_tool_repositories: {name_template: "x_{{ tool_id|replace('-', '_') }}", description_template: "{{tool_name}}!"}
suite: {name: suite_x, description: '"All" & more', include_repositories: [{owner: other, name: extra}]}`,
    'one.xml': tool('One-1'),
    'sub/two.xml': tool('two'),
    'macros.xml': '<macros/>',
  };

  test('one for each tool, then the suite', async () => {
    const packages = await read(auto);
    expect(packages.map((found) => [found.owner, found.name, found.metadata.synopsis, pathsOf(found)])).toEqual([
      ['lab', 'x_one_1', 'The One-1!', ['macros.xml', 'one.xml']],
      ['lab', 'x_two', 'The two!', ['macros.xml', 'sub/two.xml']],
      ['lab', 'suite_x', '"All" & more', ['repository_dependencies.xml']],
    ]);
    expect(packages[2]).toMatchObject({ type: 'suite', metadata: { tags: ['Assembly'] } });
    expect(await text(packages[2].files[0].open())).toMatch(/&quot;All&quot; &amp; more.*x_one_1.*x_two.*extra/s);
  });

  test("the owner option moves the suite's own members too", async () => {
    const xml = await text((await read(auto, { owner: 'Mine' }))[2].files[0].open());
    expect(xml.match(/owner="\w+"/g)).toEqual(['owner="mine"', 'owner="mine"', 'owner="other"']);
  });

  test('listed repositories inherit what they do not set', async () => {
    const yml =
      'owner: lab\ndescription: both\nrepositories:\n  aa: {include: [a]}\n  bb: {owner: them, description: own}';
    const packages = await read({ '.shed.yml': yml, a: '', b: '' });
    expect(packages.map((found) => [found.owner, found.name, found.metadata.synopsis, pathsOf(found)])).toEqual([
      ['lab', 'aa', 'both', ['a']],
      ['them', 'bb', 'own', ['a', 'b']],
    ]);
  });

  test('without .shed.yml, the directory gives the name', async () => {
    expect(await read({ a: '' }, { defaultOwner: 'me' })).toMatchObject([
      { owner: 'me', name: 'demo', type: undefined },
    ]);
  });

  test.each([
    [
      { ...auto, 'one.xml': '<tool id="a"><macros><import>gone.xml</import></macros></tool>' },
      {},
      'missing-macro-file',
    ],
    [{ ...auto, '.shed.yml': 'auto_tool_repositories: {name_template: "{% if x %}"}' }, {}, 'invalid-shed-yml'],
    [{ '.shed.yml': auto['.shed.yml'] }, {}, 'invalid-shed-yml'],
    [{ '.shed.yml': 'type: nonsense' }, {}, 'invalid-shed-yml'],
  ])('refuses a directory that describes none (%#)', async (files, options, code) => {
    expect(await read(files, options)).toMatchObject([{ name: 'demo', files: [], faults: [{ code }] }]);
  });

  test('the name option renames one package, and cannot name several', async () => {
    expect(await read({ '.shed.yml': 'name: old', a: '' }, { name: 'new' })).toMatchObject([{ name: 'new' }]);
    await expect(read(auto, { name: 'one' })).rejects.toMatchObject({ code: 'usage' });
  });

  test('metadata that the shed would refuse is left out or put on one line', async () => {
    const [found] = await read({ '.shed.yml': 'homepage_url: none yet\ndescription: |\n  two\n  lines', a: '' });
    expect(found.metadata).toEqual({ synopsis: 'two lines' });
    expect(found.warnings).toMatchObject([{ message: expect.stringContaining('homepage_url') }]);
  });

  test("metadata is cut to exactly what the shed's own schema takes, with a warning at its line", async () => {
    const yml = (extra: number) =>
      [
        `license: ${'l'.repeat(200 + extra)}`,
        `homepage_url: ${'https://example.org/'.padEnd(2000 + extra, 'p')}`,
        `description: "\\0${'語'.repeat(999 + extra)}"`,
        'repositories:',
        '  one:',
        `    long_description: ${'d'.repeat(50_000 + extra)}`,
        `    categories: [${'c'.repeat(100 + extra)}, ${Array.from({ length: 29 + 2 * extra }, (_, n) => n)}]`,
      ].join('\n');
    const [[fitting], [over]] = await Promise.all([0, 1].map((extra) => read({ '.shed.yml': yml(extra), a: '' })));
    expect(fitting.warnings).toEqual([]);
    expect(over.warnings.map(({ line, message }) => `${line} ${message.split(' ')[0]}`).sort()).toEqual([
      '1 license',
      '2 homepage_url',
      '6 long_description',
      '7 categories',
      '7 categories',
    ]);
    expect(over.metadata.synopsis).toMatch(/^\uFFFD語{995} \.\.\.$/);
    for (const { metadata } of [fitting, over]) expect(validate(RecordChange, metadata)).toEqual(metadata);
    for (const [field, value] of Object.entries(fitting.metadata).filter(([, value]) => value !== undefined)) {
      expect(RecordChange.safeParse({ [field]: (value as string).concat('x') }).success).toBe(false);
    }
  });

  test('a .shed.yaml is never passed over in silence', async () => {
    const [files, message] = [{ '.shed.yaml': 'exclude: a', a: '' }, expect.stringContaining('Rename it')];
    expect(findPackageDirectories(tree(files))).toHaveLength(1);
    await expect(read(files)).rejects.toMatchObject({ code: 'invalid-shed-yml', message });
    expect(await read(files, { name: 'given' })).toMatchObject([{ warnings: [{ message }] }]);
  });

  test('are found at any depth, but not in .git or through links', () => {
    const root = tree({ ...blank('.shed.yml', 'b/.shed.yml', 'a/x/.shed.yml', '.git/.shed.yml'), c: '-> b' });
    expect(findPackageDirectories(root).map((path) => relative(root, path))).toEqual(['', 'a/x', 'b']);
  });
});

describe('syntax', () => {
  const yml = 'name: 007\ntype:\ndescription: old\ndescription: "Café\nau lait"\ncategories: [A,\nB\n]\nsuite: false\n';

  test.each([
    ['UTF-8', Buffer.from(yml)],
    ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${yml.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${yml}`, 'utf16le')],
    ['Windows-1252', Buffer.from(yml, 'latin1')],
  ])('reads loose YAML in %s', (_, bytes) => {
    expect(parseShedYml(bytes).config).toEqual({
      name: '007',
      description: 'Café au lait',
      categories: ['A', 'B'],
      lines: expect.objectContaining({ name: 1, categories: 6 }),
    });
  });

  test.each([
    ['suite:\n  name: all\n  descripton: x', 3, '"suite.descripton" is not known'],
    ['include:\n  source: a\n  destinaton: b', 3, '"include.destinaton" is not known'],
    ['repositories:\n  one:\n    include:\n    - source: a\n      strip: 1', 5, 'one.include.0.strip" is not known'],
    ['name: a\nowner: b\nowner: b\nname: c', 4, '"name" is given again'],
  ])('warns of what is lost in %j', (source, line, words) => {
    expect(parseShedYml(Buffer.from(source)).warnings).toMatchObject([
      { line, message: expect.stringContaining(words) },
    ]);
  });

  test('takes one category for a list, and a number for the text that was written', () => {
    const { config, warnings } = parseShedYml(Buffer.from('categories: Statistics\ndescription: 1.10\nversion: 1.10'));
    expect(config).toEqual({
      categories: ['Statistics'],
      description: '1.10',
      lines: { categories: 1, description: 2 },
    });
    expect(warnings).toMatchObject([{ line: 3, message: 'The key "version" is not known.' }]);
  });

  test.each([...HOSTILE_YAML])('refuses %s', (_, source) => {
    expect(() => parseShedYml(Buffer.from(source))).toThrow(expect.objectContaining({ code: 'invalid-shed-yml' }));
  });

  test("takes Planemo's suite.type, and warns only of one that no suite can have", () => {
    const warningsOf = (type: string) => parseShedYml(Buffer.from(`suite:\n  name: all\n  type: ${type}`)).warnings;
    expect(['repository_suite_definition', 'unrestricted'].flatMap(warningsOf)).toEqual([]);
    expect(warningsOf('tool')).toMatchObject([{ line: 3, message: expect.stringContaining('the type "tool"') }]);
  });

  test.each([
    ['name: a\nexclude:\n- *.bam', /^.shed.yml:3: .*\*.bam is an alias.*in quotes/, '*.bam'],
    ['description: Sort: by name', /^.shed.yml:1: .*in quotes/, 'Sort: by name'],
    [
      'auto_tool_repositories:\n  name_template: {{ tool_id }}',
      /:2: .*name_template must be text.*in quotes/,
      '{{ tool_id }}',
    ],
    ['exclude:\n- a\n- b: c', /^.shed.yml:3: exclude, entry 2, must be text.*in quotes/, 'b: c'],
  ])('advises quotes for %j, and they mend it', (source, message, value) => {
    expect(() => parseShedYml(Buffer.from(source))).toThrow(message);
    expect(parseShedYml(Buffer.from(source.replace(value, `"${value}"`))).warnings).toEqual([]);
  });

  test('follows an alias that has its anchor', () => {
    const { config } = parseShedYml(Buffer.from('ignore: &big [a]\nexclude: *big'));
    expect(config.exclude).toEqual(['a']);
  });

  test('warns of a misspelt key', () => {
    const { warnings } = parseShedYml(Buffer.from('maintainers: [x]\ncatagories: y'));
    expect(warnings).toMatchObject([{ code: 'odd-shed-yml', line: 2, message: expect.stringContaining('catagories') }]);
  });

  test.each([
    ['name: a\ndescription: "open\nowner: b', 2],
    ['name: a\n\towner: b', 2],
    ['name: a\n\nsuite:\n  description: no name', 4],
    ['name: a\ninclude:\n  - source: x\n    strip_components: many', 4],
  ])('names the line of a fault in %j', (source, line) => {
    expect(() => parseShedYml(Buffer.from(source))).toThrow(`.shed.yml:${line}: `);
  });
});
