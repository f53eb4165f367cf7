import { beforeAll, describe, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { type Client, codes, refusal } from '../support/client.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let author: Client;
const at = (name: string) => `/installables/author/${name}`;
const release = (name: string, version: string, others = {}) => author.publish(at(name), tool(name, version, others));
const labels = (pins: { name: string; version: string }[]) => pins.map(({ name, version }) => `${name}@${version}`);

function pin(suite: string, members: string[], fields = {}) {
  const list = members.map((member) => ({
    owner: 'author',
    name: member.split('@')[0],
    version: member.split('@')[1],
  }));
  return author.post(`${at(suite)}/suite-revisions`, { members: list, ...fields });
}

beforeAll(async () => {
  author = await shed.user('author');
  for (const name of ['cut', 'sort', 'lib', 'app', 'suite_text', 'suite_file', 'suite_outer'])
    await author.create(name);
  for (const name of ['cut', 'sort', 'lib']) await release(name, '1');
});

describe('a suite revision', () => {
  test('pins members to their latest, for good, under a hash that covers the pins', async () => {
    const { body } = await pin('suite_text', ['sort', 'cut@1'], { version: '2026.1', message: 'Winter' }).expect(201);
    await release('sort', '2');

    const url = `${at('suite_text')}/revisions/2026.1`;
    const { members, sha256 } = await shed.anonymous.read(url);
    expect(members).toMatchObject([
      { name: 'cut', version: '1', outdated: false },
      { name: 'sort', version: '1', outdated: true, latestVersion: '2' },
    ]);
    expect([sha256, sha256Of(await shed.anonymous.bytes(`${url}/archive`))]).toEqual([body.sha256, body.sha256]);
    const manifest = JSON.parse(String(await shed.anonymous.bytes(`${url}/files/shed-suite.json`)));
    expect(manifest.members).toEqual(
      members.map(({ owner, name, version, sha256 }) => ({ owner, name, version, sha256 })),
    );
  });

  test('is the same one however its pins are asked for, and a conflict once they differ', async () => {
    await pin('suite_text', ['cut', 'sort@1'], { version: '2026.1' }).expect(200);
    expect(await refusal(pin('suite_text', ['cut', 'sort'], { version: '2026.1' }))).toBe('409 version-exists');
  });

  test('is refreshed in one step, and only when there is something to move', async () => {
    await release('cut', '2');
    const refresh = (fields = {}) => author.post(`${at('suite_text')}/suite-revisions/refresh`, fields);
    const partly = (await refresh({ only: [{ owner: 'author', name: 'sort' }] }).expect(201)).body;
    expect([partly.version, labels(partly.members), partly.message]).toEqual([
      '2026.2',
      ['cut@1', 'sort@2'],
      'Refresh 2026.1\n\nauthor/sort: 1 -> 2',
    ]);
    expect(labels((await refresh().expect(201)).body.members)).toEqual(['cut@2', 'sort@2']);
    expect((await refresh().expect(200)).body).toMatchObject({ version: '2026.3', outcome: 'unchanged' });
    await refresh({ only: [{ owner: 'author', name: 'lib' }] }).expect(400);
    expect((await shed.anonymous.read(`${at('suite_text')}/compare/2026.1/2026.2`)).pins).toEqual([
      { owner: 'author', name: 'sort', from: '1', to: '2' },
    ]);
  });

  test('from an identical file is new content once a member has moved on', async () => {
    const file = dependencies('Author/LIB');
    await author.publish(at('suite_file'), file);
    await author.upload(at('suite_file'), file).expect(200);
    await author.upload(at('suite_file'), await author.bytes(`${at('suite_file')}/revisions/1/archive`)).expect(200);
    await release('lib', '2');
    const second = await author.publish(at('suite_file'), file);
    expect([second.version, labels(second.members)]).toEqual(['2', ['lib@2']]);
  });

  test('may nest, but never holds two revisions of one installable', async () => {
    await pin('suite_outer', ['suite_text@2026.1', 'sort@1']).expect(201);
    const plan = await shed.anonymous.read(`${at('suite_outer')}/revisions/1/install-plan`);
    expect(labels(plan.revisions)).toEqual(['cut@1', 'sort@1', 'suite_text@2026.1', 'suite_outer@1']);

    for (const members of [['suite_text@2026.1', 'sort'], ['sort@1', 'sort'], ['suite_outer']]) {
      expect(await refusal(pin('suite_outer', members))).toBe('422 conflicting-members');
    }
    expect(await refusal(pin('suite_text', ['suite_outer']))).toBe('422 conflicting-members');
    expect(await refusal(author.upload(at('suite_outer'), dependencies('author/sort@1', 'author/sort@2')))).toBe(
      '422 conflicting-members',
    );
  });

  test('is refused with every missing member named, with no members, or for another type', async () => {
    const { body } = await pin('suite_text', ['gone', 'sort@9', 'app', 'cut']).expect(422);
    expect(body.errors.map((error) => error.message)).toEqual([
      'author/app has no public revision.',
      'There is no installable author/gone.',
      'author/sort has no revision "9".',
    ]);
    expect(await refusal(pin('suite_text', []))).toBe('400 invalid-request');
    expect(await refusal(author.upload(at('suite_text'), { README: '' }))).toBe('422 invalid-content');
    expect(await refusal(pin('sort', ['cut']))).toBe('422 wrong-type');
  });

  test('warns of a yanked member', async () => {
    await author.put(`${at('cut')}/revisions/1/yank`, { reason: 'Slow' }).expect(200);
    expect(codes((await pin('suite_text', ['cut@1']).expect(201)).body)).toEqual(['withdrawn-pin']);
  });
});

describe('dependencies', () => {
  test('are pinned by version, by changeset or to the latest, and two revisions of one are only a warning', async () => {
    const { changeset } = await author.read(`${at('lib')}/revisions/1`);
    expect(labels((await release('app', '1', dependencies(`author/lib@${changeset}`))).dependencies)).toEqual([
      'lib@1',
    ]);
    expect(codes((await pin('suite_outer', ['app', 'lib@2']).expect(201)).body)).toEqual(['conflicting-dependencies']);
  });

  test('must be on this shed', async () => {
    const on = (url: string) => ({
      'repository_dependencies.xml': `<repositories><repository owner="author" name="lib" toolshed="${url}"/></repositories>`,
    });
    expect(await refusal(author.upload(at('app'), tool('app', '2', on('https://shed.example.org'))))).toBe(
      '422 foreign-dependency',
    );
    expect(labels((await release('app', '2', on(`${shed.url.replace('http:', 'https:')}/`))).dependencies)).toEqual([
      'lib@2',
    ]);
  });

  test('of a legacy tool_dependencies.xml may be missing', async () => {
    const packages = ['lib', 'gone'].map(
      (name) => `<package name="${name}" version="1"><repository owner="author" name="${name}"/></package>`,
    );
    const revision = await release('app', '3', {
      'tool_dependencies.xml': `<tool_dependency>\n${packages.join('\n')}</tool_dependency>`,
    });
    expect(labels(revision.dependencies)).toEqual(['lib@2']);
    expect(revision.warnings).toMatchObject([
      { code: 'unresolved-dependency', path: 'tool_dependencies.xml', line: 3 },
    ]);
  });

  test('are listed from the other end too', async () => {
    await pin('suite_file', ['sort']).expect(201);
    const { items } = await shed.anonymous.read(`${at('lib')}/dependents`);
    expect(items).toMatchObject([
      { name: 'app', version: '3', kind: 'dependency', pinnedVersion: '2', current: true },
      { name: 'suite_outer', kind: 'member', current: true },
      { name: 'suite_file', version: '2', current: false },
    ]);
  });
});

describe('changing the members of an uploaded suite', () => {
  const XML = 'repository_dependencies.xml';
  const lines = (...members: string[]) =>
    ['<repositories description="Für Text">', '\t<!-- In this order -->', ...members, '</repositories>'].join('\r\n');
  const LIB = '\t<repository name="lib" owner="author" prior_installation_required="True"/>';
  const CUT = '\t<repository name="CUT" owner="author">\r\n\t</repository>';
  const file = async (version: string, path: string) =>
    String(await author.bytes(`${at('suite_kept')}/revisions/${version}/files/${path}`));

  test('keeps its other files, its description and the attributes of those that stay', async () => {
    await author.publish(await author.create('suite_kept'), { [XML]: lines(LIB, CUT), 'README.md': '# Text' });
    await pin('suite_kept', ['cut', 'lib']).expect(200);
    const { body } = await pin('suite_kept', ['sort@1', 'lib']).expect(201);
    expect(body.members.map(({ name }: { name: string }) => name).sort()).toEqual(['lib', 'sort']);
    expect(await file(body.version, XML)).toBe(lines(LIB, '\t<repository owner="author" name="sort" />'));
    expect(await file(body.version, 'README.md')).toBe('# Text');
  });

  test('goes on from the revision that is named, or from none', async () => {
    await pin('suite_kept', ['lib'], { from: null, version: 'bare' }).expect(201);
    expect(await file('bare', XML)).not.toContain('prior_installation_required');
    await pin('suite_kept', ['lib'], { version: 'bare' }).expect(200);
    await pin('suite_kept', ['lib'], { from: '1', version: 'whole' }).expect(201);
    expect(await file('whole', XML)).toBe(lines(LIB));
    expect(await refusal(pin('suite_kept', ['lib'], { from: 'absent' }))).toBe('404 not-found');
  });
});
