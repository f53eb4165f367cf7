import { beforeAll, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let author: Client, outsider: Client;
const PRIVATE = { public: false };

beforeAll(async () => {
  [author, outsider] = [await shed.user('author'), await shed.user('outsider')];
});

test('nothing that others can see changes when one is uploaded, downloaded and discarded', async () => {
  const [path, base] = [await author.create('quiet'), await author.create('base')];
  await author.publish(base, tool('base', '1'));
  await author.publish(path, tool('quiet', '1'));
  const urls = [
    path,
    `${path}/revisions`,
    `${path}/revisions/latest`,
    `${path}/downloads`,
    `${base}/dependents`,
    '/installables?sort=updated',
    '/installables?q=zebrafish',
    '/facets',
  ];
  const view = () => Promise.all(urls.map((url) => outsider.read(url)));
  const before = await view();

  await author.publish(path, tool('zebrafish', '2', dependencies('author/base')), PRIVATE);
  await author.bytes(`${path}/revisions/2-private1/archive`);
  expect((await author.read(`${path}/revisions`)).total).toBe(2);
  expect(await view()).toEqual(before);

  await author.delete(`${path}/revisions/2-private1`).expect(204);
  await author.get(`${path}/revisions/2-private1`).expect(404);
  expect(await view()).toEqual(before);
});

test('their derived versions use up no public one', async () => {
  const path = await author.create('drafts');
  for (const n of ['1', '2', '3']) {
    expect((await author.publish(path, tool('drafts', '1.0', { n }), PRIVATE)).version).toBe(`1.0-private${n}`);
  }
  expect((await author.post(`${path}/revisions/1.0-private2/release`).expect(200)).body).toMatchObject({
    version: '1.0',
    public: true,
    changeset: expect.stringMatching(/^[0-9a-f]{12}$/),
  });
  expect((await author.post(`${path}/revisions/1.0-private1/release`).expect(200)).body.version).toBe('1.0-r2');
});

test('being public is final, and withdrawing is for public revisions', async () => {
  const path = '/installables/author/drafts';
  expect(await refusal(author.delete(`${path}/revisions/1.0`))).toBe('409 already-public');
  expect((await author.post(`${path}/revisions/1.0/release`).expect(200)).body.outcome).toBe('unchanged');
  expect((await author.upload(path, tool('drafts', '1.0', { n: '1' }), PRIVATE).expect(200)).body.public).toBe(true);
  expect(await refusal(author.put(`${path}/revisions/1.0-private3/yank`, { reason: 'x' }))).toBe('409 not-public');
});

test('only private revisions pin them, and only for those who can see them', async () => {
  const [member, suite, foreign] = [
    await author.create('member'),
    await author.create('suite_draft'),
    await outsider.create('suite_foreign'),
  ];
  await author.publish(member, tool('member', '1'), PRIVATE);
  const members = [{ owner: 'author', name: 'member', version: '1-private1' }];

  expect(await refusal(outsider.post(`${foreign}/suite-revisions`, { members, ...PRIVATE }))).toBe(
    '422 missing-dependency',
  );
  expect(await refusal(author.post(`${suite}/suite-revisions`, { members }))).toBe('422 private-pin');
  await author.post(`${suite}/suite-revisions`, { members, version: 'rc', ...PRIVATE }).expect(201);
  expect(await refusal(author.delete(`${member}/revisions/1-private1`))).toBe('409 revision-pinned');
  expect(await refusal(author.post(`${suite}/revisions/rc/release`))).toBe('422 private-pin');

  await author.put(`${suite}/grants/outsider`, { role: 'maintainer' }).expect(200);
  expect(await refusal(outsider.get(`${suite}/revisions/rc/install-plan`))).toBe('403 forbidden');
});

test('a refused discard names what pins the revision, as far as the caller may see it', async () => {
  const [shared, own, foreign] = [
    await author.create('lent'),
    await author.create('suite_lender'),
    await outsider.create('suite_borrower'),
  ];
  await author.publish(shared, tool('lent', '1'), PRIVATE);
  const body = { members: [{ owner: 'author', name: 'lent', version: '1-private1' }], version: 'rc', ...PRIVATE };
  const refused = async () => (await author.delete(`${shared}/revisions/1-private1`).expect(409)).body;

  await author.post(`${own}/suite-revisions`, body).expect(201);
  expect((await refused()).detail).toBe('author/lent@1-private1 is pinned by author/suite_lender@rc.');
  await author.put(`${shared}/grants/outsider`, { role: 'maintainer' }).expect(200);
  await outsider.post(`${foreign}/suite-revisions`, body).expect(201);
  expect(await refused()).toMatchObject({
    detail: 'author/lent@1-private1 is pinned by author/suite_lender@rc and a private revision that you cannot see.',
    advice: expect.stringContaining('site admin'),
  });

  for (const suite of [own, foreign]) await shed.admin.delete(`${suite}/revisions/rc`).expect(204);
  await author.delete(`${shared}/revisions/1-private1`).expect(204);
});

test("a private suite's manifest follows its members as they get their public versions", async () => {
  const [suite, outer] = ['/installables/author/suite_draft', await author.create('suite_outer')];
  await author.publish(outer, dependencies('author/suite_draft'), {
    ...PRIVATE,
    version: 'all',
    pins: JSON.stringify([{ owner: 'author', name: 'suite_draft', version: 'rc' }]),
  });
  const manifest = async (url: string) =>
    JSON.parse(String(await author.bytes(`${url}/files/shed-suite.json`))).members;

  await author.post('/installables/author/member/revisions/1-private1/release').expect(200);
  expect(await manifest(`${suite}/revisions/rc`)).toMatchObject([{ version: '1' }]);
  const { sha256 } = (await author.post(`${suite}/revisions/rc/release`).expect(200)).body;
  expect(await manifest(`${outer}/revisions/all`)).toMatchObject([{ version: 'rc', sha256 }]);
});

test('a message that is given when one goes public replaces the private one', async () => {
  const path = await author.create('notes');
  for (const n of ['1', '2', '3']) await author.publish(path, tool('notes', n), { ...PRIVATE, message: 'Draft' });
  await author.upload(path, tool('notes', '1'), { message: 'By upload' }).expect(200);
  await author.post(`${path}/revisions/2-private1/release`, { message: 'By release' }).expect(200);
  await author.post(`${path}/revisions/3-private1/release`).expect(200);
  const { items } = await outsider.read(`${path}/revisions`);
  expect(items.map(({ message }) => message)).toEqual(['Draft', 'By release', 'By upload']);
});
