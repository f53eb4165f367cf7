import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { commit, git } from '../support/git.js';
import { dependencies, toolXml, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';

const shed = useShed();
let author: Cli;
const root = tempFolder();
const at = (path: string) => join(root, path);
const OWNER = 'owner: lab\n';
const macros = (text: string) => `<macros>\n<token name="@TEXT@">${text}</token>\n</macros>\n`;
const withMacros = (id: string) =>
  toolXml(id, '1', { command: 'echo @TEXT@' }).replace('<command', '<macros><import>m.xml</import></macros><command');
const suiteOf = (...names: string[]) => dependencies(...names)['repository_dependencies.xml'];

beforeAll(async () => {
  git(root, 'init', '--initial-branch=main');
  writeFiles(
    {
      'README.md': 'Tools',
      'shared/first.xml': macros('one'),
      'shared/second.xml': macros('two'),
      'scripts/a.py': 'a',
      'scripts/b.py': 'b',
      'tools/plain/.shed.yml': OWNER,
      'tools/plain/plain.xml': toolXml('plain', '1'),
      'tools/plain/docs/notes.txt': 'Notes',
      'tools/pair/.shed.yml': `${OWNER}auto_tool_repositories:\n  name_template: "{{ tool_id }}"\nsuite:\n  name: suite_pair\n`,
      'tools/pair/left.xml': withMacros('left'),
      'tools/pair/right.xml': withMacros('right'),
      'tools/borrower/.shed.yml': `${OWNER}include: ['*.xml', { source: '../../scripts/*.py', strip_components: 3 }]\n`,
      'tools/borrower/borrower.xml': toolXml('borrower', '1'),
      'tools/everything/.shed.yml': OWNER,
      'tools/everything/repository_dependencies.xml': suiteOf('lab/suite_pair', 'lab/plain@1'),
    },
    root,
  );
  symlinkSync('first.xml', at('shared/current.xml'));
  symlinkSync('../../shared/current.xml', at('tools/pair/m.xml'));
  commit(root);
  author = new Cli(await shed.user('author'));
  await author.ok(['publish', '--recursive', at('tools')]);
});

beforeEach(() => {
  git(root, 'checkout', '--force', '-B', 'change', 'main');
  git(root, 'clean', '--force', '-d');
});

function check(args: string[] = [], env: Record<string, string> = {}, path = at('tools')) {
  return new Cli(shed.anonymous, env).run(['publish', '--recursive', path, '--dry-run', '--json', ...args]);
}

describe('--changed-since', () => {
  async function selected(ref = 'main', path?: string) {
    const { stdout } = await check(['--changed-since', ref], {}, path);
    return JSON.parse(stdout).map(({ name, status }) => `${name} ${status}`);
  }
  const PAIR = ['left', 'right', 'suite_pair', 'everything'].map((name) => `${name} published`);
  const relink = (path: string, target: string) => (rmSync(at(path)), symlinkSync(target, at(path)));

  test.each([
    ['a file of no package', () => writeFiles({ 'README.md': 'More' }, root), []],
    [
      'one tool of a directory, with its suite and the suite around that',
      () => writeFiles({ 'tools/pair/left.xml': toolXml('left', '2') }, root),
      ['left published', 'suite_pair published', 'everything published'],
    ],
    ['a member that its suite pins', () => writeFiles({ 'tools/plain/naïve "x".txt': '' }, root), ['plain published']],
    ['macros behind two links', () => writeFiles({ 'shared/first.xml': macros('three') }, root), PAIR],
    ['the link in between', () => relink('shared/current.xml', 'second.xml'), PAIR],
    ['a file beside the linked one', () => writeFiles({ 'shared/second.xml': macros('three') }, root), []],
    ['an included file', () => writeFiles({ 'scripts/a.py': 'A' }, root), ['borrower published']],
    ['a removed file that a pattern matched', () => rmSync(at('scripts/b.py')), ['borrower published']],
    ['a removed folder', () => rmSync(at('tools/plain/docs'), { recursive: true }), ['plain published']],
    ['a removed package', () => rmSync(at('tools/borrower'), { recursive: true }), []],
    [
      'only .shed.yml',
      () => writeFiles({ 'tools/plain/.shed.yml': `${OWNER}description: New\n` }, root),
      ['plain unchanged'],
    ],
    ['a broken .shed.yml', () => writeFiles({ 'tools/plain/.shed.yml': '[' }, root), ['null refused']],
    ['broken shared macros', () => writeFiles({ 'shared/first.xml': '<macros>' }, root), ['pair refused']],
    ['a link that leads nowhere now', () => renameSync(at('shared/first.xml'), at('shared/1.xml')), ['pair refused']],
    [
      'a new package with the name of an old one',
      () => writeFiles({ 'tools/new/.shed.yml': `${OWNER}name: plain\n`, 'tools/new/t.xml': toolXml('t', '1') }, root),
      ['plain refused', 'plain refused'],
    ],
  ])('a change to %s', async (_, change, expected) => {
    change();
    commit(root);
    expect(await selected()).toEqual(expected);
  });

  test('what is not committed counts, and what the other branch did meanwhile does not', async () => {
    git(root, 'checkout', '-B', 'onward');
    commit(root, { 'scripts/a.py': 'Later' });
    git(root, 'checkout', 'change');
    writeFiles({ 'tools/plain/untracked.txt': '' }, root);
    expect(await selected('onward')).toEqual(['plain published']);
  });

  test('a shallow clone is told what it lacks, and works once it has that commit', async () => {
    commit(root, { 'scripts/a.py': 'A' });
    const clone = tempFolder();
    git(clone, 'clone', '--depth=1', `file://${root}`, '.');
    const { status, stderr } = await check(['--changed-since', 'origin/main'], {}, clone);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/no branch, tag or commit "origin\/main".*cannot-compare/),
    ]);
    git(clone, 'fetch', '--depth=1', 'origin', 'main:refs/remotes/origin/main');
    expect(await selected('origin/main', clone)).toEqual(['borrower published']);
  });

  test('it fails outside a clone, and without a name to compare with', async () => {
    const loose = writeFiles({ '.shed.yml': OWNER, 't.xml': toolXml('t', '1') });
    expect((await check(['--changed-since', 'main'], {}, loose)).stderr).toMatch(
      /not a git repository.*cannot-compare/,
    );
    for (const ref of ['', '--all']) expect((await check([`--changed-since=${ref}`])).status).toBeGreaterThan(0);
  });
});

describe('in GitHub Actions', () => {
  async function annotations(...args: string[]) {
    const { stdout, stderr } = await check(args, { GITHUB_ACTIONS: 'true' });
    expect(JSON.parse(stdout)).toBeInstanceOf(Array);
    return stderr.split('\n').filter((line) => line.startsWith('::'));
  }

  test('a fault is shown once, in the file that a link leads to', async () => {
    mkdirSync(at('tools/third'));
    symlinkSync('../../shared/first.xml', at('tools/third/m.xml'));
    const third = { 'tools/third/.shed.yml': OWNER, 'tools/third/third.xml': withMacros('third') };
    writeFiles({ ...third, 'shared/first.xml': '<macros>\n\n<token></macros>' }, root);
    expect((await annotations()).filter((line) => line.includes('invalid-xml'))).toEqual([
      expect.stringMatching(/^::error file=shared\/first.xml,line=3,title=lab\/pair \[invalid-xml\]::/),
    ]);
    expect((await check()).stderr).not.toContain('::');
  });

  test('a warning becomes an error with --fail-on', async () => {
    writeFiles({ 'tools/plain/plain.xml': toolXml('plain', '1', { command: 'false' }) }, root);
    const place = 'file=tools/plain/plain.xml,line=1,title=lab/plain .*tool-not-bumped';
    const rebuild = expect.stringMatching(/^::warning file=tools\/plain\/.shed.yml,title=.*rebuild.*1-r2/);
    expect(await annotations()).toEqual([rebuild, expect.stringMatching(`^::warning ${place}`)]);
    expect(await annotations('--fail-on', 'tool-not-bumped')).toContainEqual(
      expect.stringMatching(`^::error ${place}`),
    );
  });

  test("users' text cannot end a command, or start another", async () => {
    writeFiles({ 'tools/a,b::c%/.shed.yml': `${OWNER}name: odd\n"x%0A\\n::error::y": 1\n` }, root);
    writeFiles({ 'tools/a,b::c%/t.xml': toolXml('odd', '1') }, root);
    expect(await annotations()).toEqual([
      expect.stringMatching(
        /^::warning file=tools\/a%2Cb%3A%3Ac%25\/.shed.yml,line=3,title=[^:]*::.*x%250A%0A::error::y/,
      ),
    ]);
  });
});

test('a workflow is judged, and published, after the tools that the same run brings', async () => {
  const flow = (...steps: string[]) => ({ 'a_flow/flow.ga': JSON.stringify(workflow(shed.url, steps)) });
  const folder = writeFiles({
    ...flow('lab/zipper/zipper/1', 'lab/zipper/absent/1'),
    'a_flow/.shed.yml': OWNER,
    'zipper/.shed.yml': OWNER,
    'zipper/zipper.xml': toolXml('zipper', '1'),
  });
  const [, row] = JSON.parse((await check([], {}, folder)).stdout);
  expect(row.warnings).toMatchObject([
    { code: 'missing-workflow-tool', path: 'flow.ga', message: expect.stringContaining('"absent"') },
  ]);

  writeFiles(flow('lab/zipper/zipper/1'), folder);
  expect(await author.json(['publish', '--recursive', folder, '--fail-on', 'any'])).toMatchObject([
    { name: 'zipper', status: 'published' },
    { name: 'a_flow', status: 'published', warnings: [] },
  ]);
});
