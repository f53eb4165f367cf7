import { beforeAll, describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { behind, lockOf } from '../support/waiting.js';

const host = useHost();
const shed = useShed(() => ({ ...host.allowed, SHED_RUN_JOBS: 'false' }));
const PRIVATE = { public: false };
let ada: Client;
let bob: Client;

const named = (name: string) => ({ owner: 'ada', name });
const actions = ({ items }: { items: { action: string }[] }) => items.map(({ action }) => action);
const retype = (path: string, type: string, fields = {}) => ada.put(`${path}/type`, { type, ...fields });

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
});

describe('deleting', () => {
  test('leaves nothing for the next installable of that name, and the feed stays whole', async () => {
    const [path, old] = [await ada.create('typo', { tags: ['Imaging'] }), await ada.create('old')];
    const { id } = await ada.read(path);
    await ada.put(`${old}/deprecation`, { reason: 'Moved', successor: named('typo') }).expect(200);
    await ada.put(`${path}/grants/bob`, { role: 'maintainer' }).expect(200);
    const bobsToken = await bob.withToken({ scopes: ['publish'], installables: ['ada/typo'] });
    const adasToken = await ada.withToken({ scopes: ['publish'], installables: ['ada/typo'] });
    await bob.put(`/me/favourites/ada/typo`).expect(200);
    await bob.patch(`${path}/annotations`, { notes: 'Promising' }).expect(200);
    await bob.post('/webhooks', { ...named('typo'), url: `${host.url}/hook` }).expect(201);
    await ada.post('/webhooks', { url: `${host.url}/all` }).expect(201);
    await bob.post('/sources', { ...named('typo'), url: `git+${host.url}/typo.git` }).expect(201);
    const list = (await bob.post('/lists', { title: 'Mine', items: [named('typo'), named('old')] }).expect(201)).body;

    expect(await refusal(bob.delete(path))).toBe('403 forbidden');
    await ada.delete(path).expect(204);
    expect(await refusal(ada.get(path))).toBe('404 not-found');
    expect((await shed.anonymous.read('/installables?q=typo')).total).toBe(0);
    expect(await ada.read(old)).toMatchObject({ deprecationReason: 'Moved', successor: null });
    const feed = await shed.anonymous.read('/changes?name=typo&limit=1');
    expect([feed.total, ...actions(feed)]).toEqual([2, 'installable.create']);
    expect(actions(await shed.anonymous.read(`/changes?name=typo&after=${feed.cursor}`))).toEqual([
      'installable.delete',
    ]);
    expect(actions(await ada.read('/users/ada/audit'))[0]).toBe('installable.delete');

    await ada.create('typo');
    const again = await ada.read(path);
    expect([again.id === id, again.tags, again.annotations.notes || null]).toEqual([false, [], null]);
    expect(await refusal(ada.get(`/installables/${id}`))).toBe('404 not-found');
    expect(actions(await ada.read(`${path}/audit`))).toEqual(['installable.create']);
    expect(await bob.read(`/me/favourites/ada/typo`)).toEqual({ favourite: false });
    expect((await bob.read(`/lists/${list.id}`)).items).toMatchObject([named('old')]);
    expect((await ada.read('/webhooks')).items).toMatchObject([{ name: null }]);
    expect((await ada.read('/sources')).total).toBe(0);
    // A token only narrows its holder's rights, and Bob's ended with the grant.
    expect(await refusal(bobsToken.upload(path, tool('typo', '1')))).toBe('403 forbidden');
    await adasToken.publish(path, tool('typo', '1'));
  });

  test('does not come back to a list with an earlier state of that', async () => {
    const [path] = [await ada.create('brief'), await ada.create('other')];
    const list = (await bob.post('/lists', { title: 'Brief', items: [named('brief')] }).expect(201)).body;
    await ada.delete(path).expect(204);
    await bob.post(`/edits/${list.edit}/revert`, {}).expect(200);
    const { body } = await bob.put(`/lists/${list.id}/items/ada/other`, {}).expect(200);
    expect(body).toMatchObject({ size: 1, items: [named('other')] });
  });

  test('takes private revisions along only if asked, and gives back their quota', async () => {
    const used = async () => {
      const { bytes, installables } = await ada.read('/users/ada/quota');
      return [bytes.used, installables.used];
    };
    const before = await used();
    const path = await ada.create('trial');
    for (const version of ['1', '2']) await ada.publish(path, tool('trial', version), { ...PRIVATE, version });
    const { body } = await ada.delete(path).expect(409);
    expect([body.code, body.detail]).toEqual(['has-revisions', 'ada/trial has revisions that are not public: 1, 2.']);
    await ada.delete(`${path}?discardRevisions=true`).expect(204);
    expect(await used()).toEqual(before);
  });
});

describe.each([
  ['deleted', (path: string) => ada.delete(`${path}?discardRevisions=true`)],
  ['retyped', (path: string) => retype(path, 'suite', { discardRevisions: true })],
])('an installable is not %s', (verb, undo) => {
  test('once it has had a public revision, or if it is imported', async () => {
    const [yanked, imported] = [await ada.create(`yanked_${verb}`), await ada.create(`imported_${verb}`)];
    await ada.publish(yanked, tool('yanked', '1'));
    await ada.put(`${yanked}/revisions/1/yank`, { reason: 'Wrong' }).expect(200);
    await shed.sql("UPDATE installables SET imported_from = 'http://localhost' WHERE name = $1", [`imported_${verb}`]);
    expect([await refusal(undo(yanked)), await refusal(undo(imported))]).toEqual(['409 not-empty', '409 not-empty']);
  });

  test('while one of its revisions is pinned or quarantined, and then keeps them all', async () => {
    const [path, suite] = [await ada.create(`pinned_${verb}`), await ada.create(`suite_${verb}`)];
    for (const version of ['1', '2']) await ada.publish(path, tool(verb, version), { ...PRIVATE, version });
    const members = [{ ...named(`pinned_${verb}`), version: '2' }];
    await ada.post(`${suite}/suite-revisions`, { ...PRIVATE, members }).expect(201);
    expect(await refusal(undo(path))).toBe('409 revision-pinned');
    await ada.delete(`${suite}?discardRevisions=true`).expect(204);
    await shed.admin.put(`${path}/revisions/2/quarantine`, { reason: 'Malware' }).expect(200);
    expect(await refusal(undo(path))).toBe('410 quarantined');
    expect((await ada.read(`${path}/revisions`)).total).toBe(2);
  });

  test('behind a publish, and a publish behind that stores nothing', async () => {
    const [first, second] = [await ada.create(`first_${verb}`), await ada.create(`second_${verb}`)];
    const race = (path: string) => [() => refusal(ada.upload(path, tool('race', '1'))), () => refusal(undo(path))];
    // Writes that wait for one lock may overtake each other, so either may win.
    const undoWins = verb === 'deleted' ? ['404 not-found', '204 undefined'] : ['409 type-changed', '200 undefined'];
    const outcomes = [undoWins, ['201 undefined', '409 not-empty']];
    expect(outcomes).toContainEqual(await behind(shed, lockOf(first), ...race(first)));
    expect(outcomes).toContainEqual((await behind(shed, lockOf(second), ...race(second).reverse())).reverse());
  });
});

test('what waits behind a deletion or a change of type is refused', async () => {
  const [doomed, changed, other] = [await ada.create('doomed'), await ada.create('changed'), await ada.create('stays')];
  const answers = await behind(
    shed,
    "DELETE FROM installables WHERE name = 'doomed'; UPDATE installables SET type = 'suite' WHERE name = 'changed'",
    () => refusal(ada.upload(doomed, tool('doomed', '1'))),
    () => refusal(bob.put(`/me/favourites/ada/doomed`)),
    () => refusal(ada.put(`${other}/deprecation`, { reason: 'Moved', successor: named('doomed') })),
    () => refusal(ada.upload(changed, tool('changed', '1'))),
  );
  expect(answers).toEqual(['404 not-found', '404 not-found', '404 not-found', '409 type-changed']);
});

test('the command changes a type and deletes, and names the flag that private revisions take', async () => {
  const cli = new Cli(ada);
  const path = await ada.create('by_command', { type: 'workflow' });
  await ada.publish(path, tool('by_command', '1'), PRIVATE);
  expect((await cli.run('retype ada/by_command tool')).stderr).toContain('Add --discard-revisions');
  await cli.ok('retype ada/by_command tool --discard-revisions');
  expect([(await ada.read(path)).type, (await ada.read(`${path}/revisions`)).total]).toEqual(['tool', 0]);
  await cli.ok('delete ada/by_command');
  expect(await refusal(ada.get(path))).toBe('404 not-found');
});

describe('under review', () => {
  beforeAll(() => shed.restart({ SHED_REQUIRE_REVIEW: 'true' }));

  test('a deletion takes the held revisions, and is no news', async () => {
    const path = await ada.create('hidden');
    await ada.publish(path, tool('hidden', '1'));
    await ada.delete(`${path}?discardRevisions=true`).expect(204);
    expect((await shed.anonymous.read('/changes?name=hidden')).total).toBe(0);
  });

  test('what was approved as a link does not become a tool unseen', async () => {
    const path = await ada.create('link', { type: 'external' });
    await shed.admin.post(`/reviews/ada/link/approve`, {}).expect(200);
    expect(await refusal(retype(path, 'tool'))).toBe('403 forbidden');
    await shed.admin.put(`${path}/type`, { type: 'tool' }).expect(200);
  });
});
