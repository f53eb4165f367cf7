import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli, writeFiles } from '../cli/cli.js';
import { GOOD, po } from '../support/guides.js';
import { type Files, tarball } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const EXAMPLE = join(PACKAGE_ROOT, 'examples/guides');
const load = (files: Files) => shed.admin.put('/guides').attach('archive', tarball(files), 'guides.tar.gz');

beforeAll(async () => {
  await shed.admin.post('/groups', { name: 'examples' }).expect(201);
  await shed.admin.create('examples/gc_content');
});

test('the example loads with one command, and shows in two languages', async () => {
  const { stdout, stderr } = await new Cli(shed.admin).run(['guides', 'load', EXAMPLE]);
  expect(stdout).toBe('Loaded 2 pages, 2 categories and 2 documents.\nde: 14 of 16 texts\n');
  expect(stderr).toMatch(/^warning: There is no installable examples\/count_reads\./);
  const [english, german] = [
    await shed.anonymous.read('/guides'),
    await shed.anonymous.read('/guides?language=fr,de-AT'),
  ];
  expect([english.pages[0].title, german.pages[0].title, german.language]).toEqual([
    'Start here',
    'Hier anfangen',
    'de',
  ]);
  expect(german.pages[1].blocks).toEqual([
    { markdown: expect.stringContaining('\n\n1. Beschreibe seine Ein- und Ausgaben.\n2. Teste es mit Planemo.\n') },
    { category: 'references' },
  ]);
  expect(german.categories.map(({ entries }) => entries[0])).toMatchObject([
    { installable: { name: 'gc_content' } },
    { document: { title: 'Das Werkzeugformat', description: "Every element that a tool's XML can hold." } },
  ]);
});

test('entries go by number and title, and a language falls back to its parent, then to English', async () => {
  await load(Object.fromEntries(Object.entries(GOOD).map(([path, text]) => [`site/${path}`, text]))).expect(200);
  const { pages, categories, languages } = await shed.anonymous.read('/guides?language=pt-br');
  expect(languages).toEqual(['en', 'pt', 'pt-BR']);
  expect(pages).toEqual([{ id: 'index', title: 'Começo', blocks: [{ markdown: 'Um dois.' }, { category: 'basics' }] }]);
  expect(categories[0].entries.map(({ document }) => document.title)).toEqual(['Zeta', 'Alpha', 'Beta']);
  expect(categories[0].entries[0].document.links).toEqual([{ label: 'Abrir', url: 'https://example.org/' }]);
});

test('every bad file is named with its line, and the old guides stay up', async () => {
  const before = await shed.anonymous.read('/guides');
  const { body } = await load({
    ...GOOD,
    'categories/twin.yaml': 'category: basics\ntitle: Twin\n',
    'categories/tools.yaml': 'title: Tools\ninstallables:\n  - lab/good\n  - nonsense\n',
    'documents/broken.yaml': 'title: Fine\nlinks:\n  - label: a\n   url: b\n',
    'documents/link.yaml': 'title: Fine\n\nlinks:\n  - label: Run\n    url: javascript:alert(1)\n',
    'documents/untitled.yaml': '---\ndescription: None\n',
    'pages/crowded.md': 'Text\n{{ category: basics }}\n',
    'pages/lost.md': '---\ntitle: Lost\n---\nText\n\n{{ category: absent }}\n',
    'pages/typo.md': '{{ categroy: basics }}\n',
    'locale/de.po': 'msgid "Home"\nmsgstr "Start"\n\nmsgid "Open"\nmsgstr "Auf\n',
    'locale/es.po': '',
    'locale/fr.po': `${po(['Home', 'a'])}\n${po(['Home', 'b'])}`,
  }).expect(422);
  expect(body.errors.map(({ path, line }) => `${path}:${line}`)).toEqual([
    'categories/tools.yaml:4',
    'categories/twin.yaml:1',
    'documents/broken.yaml:4',
    'documents/link.yaml:5',
    'documents/untitled.yaml:2',
    'pages/crowded.md:1',
    'pages/lost.md:6',
    'pages/typo.md:1',
    'locale/de.po:5',
    'locale/es.po:1',
    'locale/fr.po:4',
  ]);
  await load({ 'README.md': 'Nothing' }).expect(422);
  await load({ 'pages/other.md': 'Other' }).field('dryRun', 'true').expect(200);
  expect(await shed.anonymous.read('/guides')).toEqual(before);
  await shed.admin.delete('/guides').expect(204);
  expect((await shed.anonymous.read('/guides')).pages).toEqual([]);
});

test('an unknown category or key is only a warning', async () => {
  const { body } = await load({
    ...GOOD,
    'documents/b.yaml': 'title: B\ncolour: red\ncategories:\n  - basics\n  - absent\n',
  }).expect(200);
  expect(body.warnings.map(({ line }) => line)).toEqual([2, 5]);
});

test('what is extracted can be translated and loaded', async () => {
  const [cli, folder] = [new Cli(shed.admin), writeFiles(GOOD)];
  const template = await cli.ok(['guides', 'extract', folder]);
  writeFiles({ 'locale/fr.po': template.replace(/^msgid "(.+)"\nmsgstr ""/gm, 'msgid "$1"\nmsgstr "$1"') }, folder);
  expect(await cli.json(['guides', 'load', folder])).toMatchObject({ messages: 7, translated: { fr: 7 } });
  expect(await cli.ok(['guides', 'extract', folder, '--language', 'pt'])).toContain(
    'msgid "One two."\nmsgstr "Um dois."',
  );
});

test("a language's file is updated in place, and loses nothing", async () => {
  const old = `# Short\n${po(['Home', 'Dom'])}\n#, fuzzy\n${po(['Beta', 'Možda'])}\n${po(['Reworded', 'Staro'])}`;
  const folder = writeFiles({ ...GOOD, 'locale/sr@latin.po': old });
  const [cli, file] = [new Cli(shed.admin), join(folder, 'locale/sr@latin.po')];
  for (let round = 0; round < 2; round++) {
    await cli.ok(['guides', 'extract', folder, '--language', 'sr@latin', '--output', file]);
    for (const kept of ['# Short', '#, fuzzy\nmsgid "Beta"\nmsgstr "Možda"', '#~ msgstr "Staro"', 'msgid "Zeta"']) {
      expect(readFileSync(file, 'utf8')).toContain(kept);
    }
  }
  expect((await cli.json(['guides', 'load', folder])).translated['sr-Latn']).toBe(1);
});

test('a page is not blamed for a category that cannot be read', async () => {
  const { body } = await load({ ...GOOD, 'categories/basics.yaml': 'title: [\n' }).expect(422);
  expect(body.errors.map(({ path }) => path)).toEqual(['categories/basics.yaml']);
});

test('each dead link is a warning, with its place', async () => {
  const { id } = (await shed.admin.post('/lists', { title: 'Private' }).expect(201)).body;
  const alive = ['../index.md#top', 'Deep.MD', '/guides/more/deep?language=pt', '/guides', '/?q=x', '#top']
    .concat('/view/Examples/gc_content/latest/files', '/owners/examples', '/lists/mine', 'https://example.org/a.md')
    .map((target) => `[a](${target})`);
  const dead = ['index.md', '/guides/gone', 'deep', '/veiw/x', '/view/examples/gone', '/owners/gone', `/lists/${id}`];
  const { body } = await load({
    ...GOOD,
    'pages/more/deep.md': `---\r\ntitle: Deep\r\n---\r\n${alive.join(' ')} \`[code](code.md)\`\r\n\r\n${dead.map((target) => `[a](${target})`).join('\r\n')}`,
    'pages/other.md': '[By name][name]\n\n<p><a href="html.md">x</a></p>\n\n[name]: named.md\n',
    'documents/d.yaml': 'title: D\ndescription: "[a](lost.md)"\nlinks:\n  - {label: L, url: /guides/lost}\n',
    'locale/de.po': po(['One two.', '[Eins](eins.md) [zwei](more/deep.md).'], ['Unused', '[Alt](alt.md)']),
  }).expect(200);
  expect(
    body.warnings.map(({ code, path, line, message }) => [code, path, line, message.split(' ')[3]].join(' ')).sort(),
  ).toEqual(
    [
      ...dead.map((target, index) => `pages/more/deep.md ${index + 6} ${target}`),
      'pages/other.md 1 named.md',
      'pages/other.md 3 html.md',
      'documents/d.yaml 2 lost.md',
      'documents/d.yaml 4 /guides/lost',
      'locale/de.po  eins.md',
    ]
      .map((text) => `dead-link ${text}`)
      .sort(),
  );
});
