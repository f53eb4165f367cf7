import { beforeAll, describe, expect, test } from '@jest/globals';
import { type GitRepository, TestSource, useHost } from '../support/host.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
let repository: GitRepository;
const commits: Record<string, string> = {};
let sources = 0;

//  main     v0 - v1 - v2 - v3 - (tip)
//  support         \- v1.1
//  next                 \- v4
beforeAll(() => {
  repository = host.repository('lines');
  const commit = (tag: string, named = true) =>
    (commits[tag] = repository.commit({ 'file.txt': tag }, named ? tag : undefined));
  for (const tag of ['v0', 'v1']) commit(tag);
  commit('v2', false);
  repository.git('tag', '--annotate', '--message', 'Annotated', 'v2');
  commit('v3');
  commit('main', false);
  repository.git('switch', '--create', 'support/1.x', 'v1');
  commits['support'] = commit('v1.1');
  repository.git('switch', '--create', 'next', 'v2');
  commits.next = commit('v4');
  // A tag with the name of a branch, on no branch.
  repository.git('switch', '--detach', 'v0');
  repository.commit({ 'file.txt': 'decoy' }, 'next');
  repository.git('switch', 'main');
});

async function versionsFrom(url: string) {
  const name = `line${++sources}`;
  const { run } = await TestSource.add(shed.admin, url, { name });
  expect(run.log.filter(({ outcome }) => outcome === 'refused')).toEqual([]);
  const versions = run.log.filter(({ outcome }) => outcome === 'published').map(({ subject }) => subject.split('@')[1]);
  for (const version of versions) {
    const path = `/installables/admin/${name}/revisions/${version}`;
    expect((await shed.anonymous.read(path)).origin.commit).toBe(commits[version] ?? commits.v1);
  }
  return versions;
}

test.each([
  ['', ['main']],
  ['@v2', ['v2']],
  ['@next', ['next']],
  ['@main:', ['v0', 'v1', 'v2', 'v3']],
  ['@support/1.x:', ['v0', 'v1', 'v1.1']],
  ['@:', ['v0', 'v1', 'v2', 'v3']],
  ['@main:v1..v2', ['v2']],
  ['@main:v1^..v2', ['v1', 'v2']],
  ['@main:v1%5E..', ['v1', 'v2', 'v3']],
  ['@main:v1..', ['v2', 'v3']],
  ['@:v2..', ['v3']],
  ['@main:..v2', []],
  ['@main:v1..v4', ['v2']],
  ['@*:v1..', ['v1.1', 'v2', 'v3', 'v4']],
])('"%s" selects %j', async (selection, versions) => {
  expect(await versionsFrom(repository.line(selection))).toEqual(versions);
});

test('a commit id selects that commit', async () => {
  expect(await versionsFrom(repository.line(`@${commits.v1.slice(0, 10)}`))).toEqual([commits.v1.slice(0, 10)]);
});

test('a repository that has moved, or is served as plain files, is read all the same', async () => {
  host.serve('/old/info/refs', (request, response) =>
    response.writeHead(301, { Location: request.url.replace('old', 'git/lines') }).end(),
  );
  expect(await versionsFrom(`git+${host.url}/old@:v2..`)).toEqual(['v3']);
  repository.git('gc', '--quiet');
  repository.git('update-server-info');
  expect(await versionsFrom(`git+${host.url}/dumb/lines@:v2..`)).toEqual(['v3']);
});

describe('what is wrong is named', () => {
  test.each(['@*:', '@*', '@main:v1', '@main:v1..v2:x', '?x=1', '#../up'])('at once: %s', async (selection) => {
    expect((await shed.admin.post('/sources', { url: repository.line(selection) }).expect(400)).body.code).toBe(
      'invalid-release-line',
    );
  });

  test.each([
    'git+file:///srv/repository',
    'git+ssh://localhost/x',
    'git+ext::true',
    'git+http://me:secret@localhost/x',
    'http://me:secret@localhost/x.git',
    'file:///srv/toolinfo.json',
  ])('at once: %s', async (url) => {
    expect((await shed.admin.post('/sources', { url })).body.code).toMatch(/^(invalid-release-line|fetch-refused)$/);
  });

  test.each([
    ['@absent:', 'no branch "absent"'],
    ['@absent', 'no branch, tag or commit "absent"'],
    ['@main:v9..', 'no commit "v9"'],
    ['@main:--all..', 'no commit "--all"'],
    ['-absent@:', 'answers with status 404'],
  ])('in the log: %s', async (selection, message) => {
    expect((await TestSource.add(shed.admin, repository.line(selection))).run).toMatchObject({
      status: 'failed',
      log: [{ outcome: 'refused', message: expect.stringContaining(message) }],
    });
  });
});
