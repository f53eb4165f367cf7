import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let owner: Client, visitor: Client, other: Client;

beforeAll(async () => {
  [owner, visitor, other] = [await shed.user('owner'), await shed.user('visitor'), await shed.user('other')];
});

const annotate = (client: Client, path: string, change: object) => client.patch(`${path}/annotations`, change);
const found = async (query: string) =>
  (await shed.anonymous.read(`/installables?${query}`)).items.map(({ name }) => name);

describe('the record', () => {
  const described = (version: string, name: string) => ({
    'main.xml': toolXml('main', version, { name, description: 'of reads' }).replace(
      '<command>',
      `<icon src="art/logo.png"/><edam_topics><edam_topic>topic_0622</edam_topic></edam_topics>
       <creator><person givenName="Example" familyName="Author" identifier="0000-0002-1825-0097"/></creator><command>`,
    ),
    'art/logo.png': 'png',
    'plot.R': '',
    'test-data/sample.py': '',
  });

  test('is filled from the latest public archive, wherever maintainers leave it empty', async () => {
    const path = await owner.create('filled');
    await owner.publish(path, described('1', 'Counter'));
    await owner.publish(path, described('2', 'Secret name'), { public: false });
    expect(await shed.anonymous.read(path)).toMatchObject({
      title: 'Counter',
      subtitle: 'of reads',
      authors: [{ name: 'Example Author', orcid: 'https://orcid.org/0000-0002-1825-0097' }],
      icon: 'art/logo.png',
      technologies: ['R'],
      state: null,
    });
    expect(await found('technology=r&topic=topic_0622')).toEqual(['filled']);
    expect(await found('q=example+author')).toEqual(['filled']);

    await owner.patch(path, { title: 'Our counter', state: 'stable', languages: ['PT_br', 'pt-BR'] }).expect(200);
    await owner.publish(path, described('3', 'Renamed'));
    expect(await shed.anonymous.read(path)).toMatchObject({ title: 'Our counter', languages: ['pt-BR'] });
    expect(await found('state=stable&language=pt-br')).toEqual(['filled']);
    expect((await owner.patch(path, { title: null }).expect(200)).body).toMatchObject({
      title: 'Renamed',
      state: 'stable',
    });
  });

  test('takes its title and authors from CITATION.cff first, and no title from one tool of several', async () => {
    const [cited, several] = [await owner.create('cited'), await owner.create('several')];
    const cff = 'cff-version: 1.2.0\nmessage: Cite it\ntitle: The Whole\nauthors:\n  - name: Example Lab\n';
    await owner.publish(cited, { ...described('1', 'Part'), 'CITATION.cff': cff });
    await owner.publish(several, { ...tool('one', '1'), ...tool('two', '1') });
    expect(await owner.read(cited)).toMatchObject({ title: 'The Whole', authors: [{ name: 'Example Lab' }] });
    expect(await owner.read(several)).toMatchObject({ title: null, authors: [] });
  });

  test.each([
    [{ state: 'done' }, 'state'],
    [{ icon: 'javascript:alert(1)' }, 'icon'],
    [{ languages: ['English language'] }, 'languages.0'],
    [{ authors: [{ name: 'Example Author', orcid: '12' }] }, 'authors.0.orcid'],
    [{ bugTrackerUrl: 'mailto:a@example.org' }, 'bugTrackerUrl'],
  ])('refuses %j', async (change, path) => {
    expect((await owner.patch('/installables/owner/filled', change).expect(400)).body.errors).toMatchObject([{ path }]);
  });
});

test('annotations are returned, searched, filtered and counted with the installable', async () => {
  const path = await owner.create('aligner');
  const { body } = await annotate(visitor, path, {
    notes: 'Handles plasmids\r\nwell.',
    broken: { reason: 'Segfaults on gzip' },
    audiences: ['Students'],
    useCases: ['teaching'],
    topics: ['http://edamontology.org/topic_0080', 'q7020', 'edam:topic_0080'],
    screenshotUrls: ['https://example.org/shot.png'],
    tester: true,
  }).expect(200);
  expect(body.annotations).toEqual({
    notes: 'Handles plasmids\nwell.',
    broken: { reason: 'Segfaults on gzip', by: 'visitor', at: expect.stringMatching(/^20/) },
    audiences: ['students'],
    useCases: ['teaching'],
    topics: ['edam:topic_0080', 'wikidata:Q7020'],
    documentationUrl: null,
    screenshotUrls: ['https://example.org/shot.png'],
    videoUrls: [],
    testers: ['visitor'],
    helpers: [],
  });
  expect((await shed.anonymous.read('/installables?q=plasmid')).items).toMatchObject([
    { annotations: body.annotations },
  ]);
  for (const query of ['q=segfault', 'broken=true', 'audience=students', 'useCase=teaching', 'topic=Q7020']) {
    expect([query, await found(query)]).toEqual([query, ['aligner']]);
  }
  expect(await found('broken=false')).toEqual(['cited', 'filled', 'several']);
  expect(await shed.anonymous.read('/facets')).toMatchObject({
    broken: [
      { value: 'false', count: 3 },
      { value: 'true', count: 1 },
    ],
    audiences: [{ value: 'students', count: 1 }],
  });

  await annotate(visitor, path, { broken: null, notes: '' }).expect(200);
  expect([await found('broken=true'), await found('q=plasmid')]).toEqual([[], []]);
});

test('an annotation never changes a revision, a pin, access, or a field that the maintainer set', async () => {
  const path = await owner.create('guarded', { documentationUrl: 'https://example.org/ours', title: 'Ours' });
  await owner.publish(path, tool('guarded', '1'));
  await owner.publish(await owner.create('suite_guarded'), dependencies('owner/guarded'));
  const tables = ['installables', 'revisions', 'revision_files', 'pins', 'grants', 'changesets', 'taggings', 'users'];
  const dump = async () =>
    await shed.sql(tables.map((name) => `SELECT t::text FROM ${name} t`).join(' UNION ALL ') + ' ORDER BY 1');
  const [stored, shown] = [await dump(), await shed.anonymous.read(path)];

  const { components } = await shed.anonymous.read('/openapi.json');
  const open = ['documentationUrl', 'basedOn', 'comment'];
  const closed = Object.keys(components.schemas.InstallableDetail.properties).filter((name) => !open.includes(name));
  for (const field of [...closed, 'testers', 'helpers', 'record', 'grants']) {
    expect([field, await refusal(annotate(visitor, path, { [field]: shown[field] ?? 'x' }))]).toEqual([
      field,
      '400 invalid-request',
    ]);
  }
  expect(await refusal(annotate(visitor, path, { broken: { reason: 'x', by: 'owner' } }))).toBe('400 invalid-request');
  const change = { documentationUrl: 'https://example.org/theirs', broken: { reason: 'No' }, helper: true };
  const { edit } = (await annotate(visitor, path, change).expect(200)).body;
  await visitor.post(`/edits/${edit}/undo`).expect(200);
  await visitor.post(`/edits/${edit}/revert`).expect(200);

  expect(await dump()).toEqual(stored);
  expect(await shed.anonymous.read(path)).toEqual({
    ...shown,
    annotations: expect.objectContaining({ documentationUrl: change.documentationUrl }),
  });
  await owner.patch(path, { documentationUrl: null }).expect(200);
  expect((await shed.anonymous.read(path)).documentationUrl).toBe(change.documentationUrl);
});

test('site admins edit the vocabularies, and a removed term stays where it is used', async () => {
  const path = await owner.create('termed');
  const { body } = await annotate(visitor, path, { audiences: ['ecologists'] }).expect(400);
  expect(body.detail).toMatch(/^audiences: There is no term "ecologists". Choose from: bench-scientists, /);
  await shed.admin.put('/vocabularies/audiences/Ecologists', { label: 'Ecologists' }).expect(200);
  const again = shed.admin.put('/vocabularies/audiences/ecologists', { label: 'Other', replace: false });
  expect(await refusal(again)).toBe('409 name-taken');
  expect((await shed.anonymous.read('/vocabularies')).audiences).toContainEqual(
    expect.objectContaining({ label: 'Ecologists' }),
  );
  await annotate(visitor, path, { audiences: ['ecologists'] }).expect(200);
  await shed.admin.delete('/vocabularies/audiences/ecologists').expect(204);
  await annotate(other, path, { audiences: ['ecologists', 'students'] }).expect(200);
  expect((await shed.anonymous.read('/vocabularies')).audiences).not.toContainEqual(
    expect.objectContaining({ term: 'ecologists' }),
  );
  expect(await refusal(shed.admin.put('/vocabularies/colours/red', { label: 'Red' }))).toBe('400 invalid-request');
});

test('people sign only themselves up, and at the same time too', async () => {
  const path = await owner.create('helped');
  const { edit: basedOn } = await owner.read(`${path}/record`);
  await Promise.all([visitor, other].map((client) => annotate(client, path, { helper: true, basedOn }).expect(200)));
  const helpers = async () => (await owner.read(path)).annotations.helpers.sort();
  expect(await helpers()).toEqual(['other', 'visitor']);

  const [{ id: joined }] = (await owner.read('/edits?name=helped&author=visitor')).items;
  expect(await refusal(other.post(`/edits/${joined}/undo`))).toBe('403 forbidden');
  await other.post(`/edits/${basedOn}/revert`).expect(200);
  expect(await helpers()).toEqual(['other', 'visitor']);
  const { edit: dismissed } = (await owner.post(`/edits/${joined}/undo`).expect(200)).body;
  expect(await refusal(owner.post(`/edits/${dismissed.id}/undo`))).toBe('403 forbidden');
  expect(await helpers()).toEqual(['other']);
});

test('a token annotates only with that scope, and only its installables', async () => {
  const change = { notes: 'By a script' };
  const [plain, narrow] = [
    await visitor.withToken(),
    await visitor.withToken({ scopes: ['annotate'], installables: ['owner/termed'] }),
  ];
  expect(await refusal(annotate(plain, '/installables/owner/termed', change))).toBe('403 insufficient-scope');
  expect(await refusal(annotate(narrow, '/installables/owner/helped', change))).toBe('403 insufficient-scope');
  const { edit } = (await annotate(narrow, '/installables/owner/termed', change).expect(200)).body;
  expect(await refusal(plain.post(`/edits/${edit}/undo`))).toBe('403 insufficient-scope');
});
