import { beforeAll, describe, expect, test } from '@jest/globals';
import { applyPatch } from 'rfc6902';
import { type Client, refusal } from '../support/client.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let owner: Client, visitor: Client, other: Client, moderator: Client;

beforeAll(async () => {
  [owner, visitor, other] = [await shed.user('owner'), await shed.user('visitor'), await shed.user('other')];
  moderator = await shed.user('moderator');
  await shed.admin.patch('/users/moderator', { moderator: true }).expect(200);
});

const last = async (path: string): Promise<number> => (await shed.anonymous.read(`${path}/record`)).edit;
const annotations = async (path: string) => (await shed.anonymous.read(path)).annotations;

/** On top of whatever is there. Returns the edit's number. */
async function annotate(client: Client, path: string, change: object): Promise<number> {
  return (await client.patch(`${path}/annotations`, { basedOn: await last(path), ...change }).expect(200)).body.edit;
}

test('one history holds both layers, whichever client wrote them, and any two edits compare', async () => {
  const path = await owner.create('tracked', { tags: ['Assembly'] });
  const { id } = await owner.read(path);
  await annotate(visitor, path, { notes: 'Slow', topics: ['Q1', 'Q2'], comment: 'From my runs' });
  await owner.patch(path, { title: 'Tracked', tags: ['assembly', 'New'], comment: 'Tidy up' }).expect(200);
  await owner.patch(path, { title: 'Tracked', requireVersionBump: true }).expect(200);
  await owner.request('put', `/api/repositories/${id}`).send({ synopsis: 'By Planemo' }).expect(200);
  await annotate(other, path, { topics: ['Q2', 'Q3'] });

  const { items } = await shed.anonymous.read('/edits?owner=owner&name=tracked');
  expect(
    items.map(({ author, action, fields, comment }) => [author, action, fields.join(' '), comment]).reverse(),
  ).toEqual([
    ['owner', 'create', 'record.synopsis record.tags', ''],
    ['visitor', 'edit', 'annotations.notes annotations.topics', 'From my runs'],
    ['owner', 'edit', 'record.tags record.title', 'Tidy up'],
    ['owner', 'edit', 'record.synopsis', ''],
    ['other', 'edit', 'annotations.topics', ''],
  ]);
  expect((await owner.read(`/edits/${items[1].id}/diff`)).patch).toEqual([
    { op: 'replace', path: '/record/synopsis', value: 'By Planemo' },
  ]);
  for (const from of items) {
    for (const to of items) {
      const { state } = await owner.read(`/edits/${from.id}`);
      applyPatch(state, (await owner.read(`/edits/${to.id}/diff?from=${from.id}`)).patch);
      expect(state).toEqual((await owner.read(`/edits/${to.id}`)).state);
    }
  }
  const stranger = await last(await owner.create('stranger'));
  expect(await refusal(owner.get(`/edits/${items[0].id}/diff?from=${stranger}`))).toBe('400 invalid-request');
  expect(await refusal(owner.patch(path, { title: 'x', basedOn: stranger }))).toBe('400 invalid-request');
  expect((await owner.read('/edits?name=tracked&layer=annotations')).total).toBe(2);
  expect((await shed.anonymous.get('/edits.atom?name=tracked').buffer(true)).text).toContain('From my runs');
});

describe('simultaneous edits', () => {
  test('to one field leave one winner, and the others are told whose it is', async () => {
    const path = await owner.create('contested');
    const basedOn = await last(path);
    for (const [route, field] of [
      [`${path}/annotations`, 'notes'],
      [path, 'title'],
    ]) {
      const replies = await Promise.all(
        Array.from({ length: 8 }, (_, n) => owner.patch(route, { [field]: `Text ${n}`, basedOn })),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([200, ...Array(7).fill(409)]);
      const { record, annotations, edit } = await owner.read(`${path}/record`);
      expect({ ...record, ...annotations }[field]).toBe(`Text ${replies.findIndex(({ ok }) => ok)}`);
      expect(replies.find(({ ok }) => !ok).body.detail).toMatch(`${field}: owner changed it in edit ${edit}.`);
    }
  });

  test('to different fields all count', async () => {
    const path = await owner.create('shared');
    const basedOn = await last(path);
    await Promise.all([
      visitor.patch(`${path}/annotations`, { notes: 'Mine', basedOn }).expect(200),
      other.patch(`${path}/annotations`, { topics: ['Q5'], basedOn }).expect(200),
      owner.patch(path, { title: 'Shared', basedOn }).expect(200),
    ]);
    expect(await owner.read(path)).toMatchObject({
      title: 'Shared',
      annotations: { notes: 'Mine', topics: ['wikidata:Q5'] },
    });
  });

  test("without `basedOn` may add, and change one's own, but not replace another's", async () => {
    const path = '/installables/owner/shared/annotations';
    expect(await refusal(other.patch(path, { notes: 'No, mine' }))).toBe('409 edit-conflict');
    expect(await refusal(visitor.patch(path, { topics: ['Q6'] }))).toBe('409 edit-conflict');
    await visitor.patch(path, { notes: 'Still mine', topics: ['Q5', 'Q6'] }).expect(200);
    // Adding to a list does not make its other items one's own.
    expect((await visitor.patch(path, { topics: ['Q6'] }).expect(409)).body.detail).toMatch('other changed it');
    await visitor.patch(path, { topics: ['Q5'] }).expect(200);
  });
});

test('an undo takes back one edit, and is refused where a later one changed the same', async () => {
  const path = await owner.create('undone');
  const first = await annotate(visitor, path, { notes: 'One', topics: ['Q1'] });
  const second = await annotate(other, path, { broken: { reason: 'Crashes' }, topics: ['Q1', 'Q2'] });
  await annotate(visitor, path, { notes: 'Two', topics: ['Q1', 'Q2', 'Q3'] });

  const { body } = await owner.post(`/edits/${second}/undo`, { comment: 'It works' }).expect(200);
  expect(body.edit).toMatchObject({ action: 'undo', target: second, author: 'owner', comment: 'It works' });
  const kept = { notes: 'Two', broken: null, topics: ['wikidata:Q1', 'wikidata:Q3'] };
  expect(await annotations(path)).toMatchObject(kept);
  expect(await refusal(owner.post(`/edits/${second}/undo`))).toBe('409 edit-conflict');
  expect((await owner.post(`/edits/${first}/undo`).expect(409)).body.errors).toMatchObject([
    { path: 'annotations.notes' },
  ]);
  expect(await annotations(path)).toMatchObject(kept);
  expect(await refusal(owner.post(`/edits/${first - 1}/undo`))).toBe('400 invalid-request');
});

test('a refused undo names the edit that blocks it, and following its advice works', async () => {
  const path = await owner.create('blocked');
  const edit = await annotate(visitor, path, { notes: 'One', topics: ['Q1'] });
  const dropped = await annotate(other, path, { topics: ['Q2'] });
  const reworded = await annotate(owner, path, { notes: 'Two' });
  await annotate(visitor, path, { topics: ['Q2', 'Q3'] });
  expect((await owner.post(`/edits/${edit}/undo`).expect(409)).body).toMatchObject({
    advice: expect.stringMatching(/^Undo the later edit first/),
    errors: [
      { path: 'annotations.notes', message: `owner changed it in edit ${reworded}.` },
      { path: 'annotations.topics', message: `other changed it in edit ${dropped}.` },
    ],
  });
  for (const id of [dropped, reworded, edit]) await owner.post(`/edits/${id}/undo`).expect(200);
  expect(await annotations(path)).toMatchObject({ notes: '', topics: ['wikidata:Q3'] });
  expect((await owner.post(`/edits/${edit}/undo`).expect(409)).body.advice).toMatch(`was an undo of edit ${edit}`);
});

describe('one request for both layers', () => {
  const both = (text: string) => ({ record: { synopsis: text }, annotations: { notes: text } });

  test('is one edit, which says what it changed', async () => {
    const path = await owner.create('whole');
    const send = async () =>
      (await owner.patch(`${path}/record`, { ...both('Porcupine'), comment: 'Why' }).expect(200)).body;
    const changed = ['annotations.notes', 'record.synopsis'];
    const { edit, ...saved } = await send();
    expect(saved).toMatchObject({ ...both('Porcupine'), changed });
    expect(await send()).toMatchObject({ edit, changed: [] });
    expect((await owner.read('/edits?name=whole')).items).toMatchObject([
      { id: edit, fields: changed, comment: 'Why' },
      { action: 'create' },
    ]);
    expect((await shed.anonymous.read('/installables?q=porcupine')).total).toBe(1);
  });

  test('changes nothing if a part is refused, and names every field at fault', async () => {
    const path = await owner.create('halved');
    const [route, basedOn] = [`${path}/record`, await last(path)];
    await owner.patch(route, both('Theirs')).expect(200);
    const before = await owner.read(route);
    const record = { title: 'Mine', tags: ['Halfway'] };
    for (const [change, status, paths] of [
      [{ annotations: { screenshotUrls: ['nonsense'] } }, 400, ['annotations.screenshotUrls.0']],
      [{ annotations: { audiences: ['nobody'] } }, 400, ['annotations.audiences']],
      [{ annotations: { notes: 'Mine' }, basedOn }, 409, ['annotations.notes']],
      [{ ...both('Mine'), basedOn }, 409, ['annotations.notes', 'record.synopsis']],
    ] as const) {
      const { body } = await owner.patch(route, { record, ...change }).expect(status);
      expect(body.errors.map(({ path }) => path)).toEqual(paths);
    }
    expect(await owner.read(route)).toEqual(before);
    await owner.get('/tags/halfway').expect(404);
  });

  test('needs the right to each layer that it gives', async () => {
    const path = await owner.create('guarded');
    const [route, { record, annotations }] = [`${path}/record`, both('Mine')];
    const [publisher, annotator] = [await owner.withToken(), await owner.withToken({ scopes: ['annotate'] })];
    expect(await refusal(visitor.patch(route, { record, annotations }))).toBe('403 forbidden');
    for (const token of [publisher, annotator]) {
      expect(await refusal(token.patch(route, { record, annotations }))).toBe('403 insufficient-scope');
    }
    expect((await owner.read('/edits?name=guarded')).total).toBe(1);
    await publisher.patch(route, { record }).expect(200);
    await visitor.patch(route, { annotations }).expect(200);
    // Without `basedOn`, another's record may be replaced, but not their annotations.
    const { body } = await shed.admin.patch(route, both('Later')).expect(409);
    expect(body.errors).toMatchObject([{ path: 'annotations.notes' }]);
  });
});

test('a long list is replaced whole in a diff', async () => {
  const path = await owner.create('polyglot');
  const languages = (country: string) =>
    [...'abcdefghijklmnopqrstuvwxyz'].flatMap((a) => [`a${a}-${country}`, `b${a}-${country}`]);
  for (const country of ['AT', 'BE']) await owner.patch(path, { languages: languages(country) }).expect(200);
  expect((await owner.read(`/edits/${await last(path)}/diff`)).patch).toEqual([
    { op: 'replace', path: '/record/languages', value: languages('BE') },
  ]);
});

test('a revert restores an earlier state, the record only for maintainers', async () => {
  const path = await owner.create('reverted', { tags: ['Assembly'] });
  const good = await annotate(visitor, path, { notes: 'Good' });
  await owner.patch(path, { title: 'Later', tags: [] }).expect(200);
  const titled = await last(path);
  await annotate(other, path, { notes: 'Bad' });

  expect(await refusal(visitor.post(`/edits/${good}/revert`))).toBe('403 forbidden');
  expect(await refusal(visitor.post(`/edits/${titled}/undo`))).toBe('403 forbidden');
  expect(await refusal(owner.post(`/edits/${good}/revert`, { basedOn: titled }))).toBe('409 edit-conflict');
  await visitor.post(`/edits/${good}/revert`, { layer: 'annotations' }).expect(200);
  expect(await owner.read(path)).toMatchObject({ title: 'Later', annotations: { notes: 'Good' } });
  await owner.post(`/edits/${good}/revert`).expect(200);
  expect(await owner.read(path)).toMatchObject({ title: null, tags: ['Assembly'] });
  expect((await owner.post(`/edits/${good}/revert`).expect(200)).body).toEqual({ edit: null });
});

describe('a hidden edit', () => {
  const SLUR = 'zqslur';

  /** All that a reader can find out about an installable. */
  async function everythingFor(client: Client, path: string) {
    const { owner: ownerName, name } = await client.read(path);
    const ids = (await client.read(`/edits?name=${name}`)).items.map(({ id }) => id);
    const routes = [
      ...['', '/record', '/audit'].map((below) => path + below),
      ...['/edits', '/edits.atom', '/changes', '/facets', '/tags', '/installables', `/users/${ownerName}/audit`],
      ...ids.flatMap((id) => [
        `/edits/${id}`,
        `/edits/${id}/diff`,
        ...ids.map((from) => `/edits/${id}/diff?from=${from}`),
      ]),
    ];
    const replies = await Promise.all(routes.map((route) => client.get(route).buffer(true)));
    expect(replies.filter(({ status }) => status >= 500)).toEqual([]);
    const hits = (await client.read(`/installables?q=${SLUR}`)).total;
    return replies.map(({ text }) => text).join('\n') + (hits ? SLUR : '');
  }

  test('leaves its text in no later state, and no revert or undo brings it back', async () => {
    const path = await owner.create('defaced');
    await annotate(visitor, path, { notes: 'Works well.', videoUrls: ['https://example.org/good'] });
    const bad = await annotate(other, path, {
      notes: `Works well, says the ${SLUR} who wrote it.\n${SLUR}`,
      broken: { reason: SLUR },
      videoUrls: ['https://example.org/good', `https://example.org/${SLUR}`],
      comment: SLUR,
    });
    const carried = await annotate(visitor, path, {
      notes: `Works very well, says the ${SLUR} who wrote it.\n${SLUR}\nNeeds memory.`,
      videoUrls: ['https://example.org/good', `https://example.org/${SLUR}`, 'https://example.org/new'],
    });
    const mended = await annotate(owner, path, { broken: null });
    expect(await everythingFor(shed.anonymous, path)).toContain(SLUR);

    expect((await moderator.put(`/edits/${bad}/hidden`).expect(200)).body).toMatchObject({
      hidden: true,
      author: 'other',
    });
    const clean = {
      notes: 'Works very well.\nNeeds memory.',
      broken: null,
      videoUrls: ['https://example.org/good', 'https://example.org/new'],
    };
    expect(await annotations(path)).toMatchObject(clean);
    for (const client of [owner, moderator]) {
      expect(await refusal(client.post(`/edits/${bad}/revert`))).toBe('403 edit-hidden');
      expect(await refusal(client.post(`/edits/${bad}/undo`))).toBe('403 edit-hidden');
      await client.post(`/edits/${mended}/undo`).expect(200);
      await client.post(`/edits/${carried}/revert`).expect(200);
    }
    expect(await annotations(path)).toMatchObject(clean);
    for (const client of [shed.anonymous, owner, other]) expect(await everythingFor(client, path)).not.toContain(SLUR);
    expect((await owner.read('/edits?name=defaced')).items).toContainEqual(
      expect.objectContaining({ id: bad, hidden: true, author: null, comment: null }),
    );
    expect((await owner.read('/edits?name=defaced&author=other')).total).toBe(0);
    expect(JSON.stringify(await moderator.read(`/edits/${bad}/diff`))).toContain(SLUR);

    await moderator.delete(`/edits/${bad}/hidden`).expect(200);
    expect((await shed.anonymous.read(`/edits/${bad}`)).comment).toBe(SLUR);
    expect(await annotations(path)).toMatchObject(clean);
    await moderator.put(`/edits/${bad}/hidden`).expect(200);
  });

  test.each([
    ['replaced it', { notes: SLUR }, { notes: 'Harmless' }],
    ['cleared it', { broken: { reason: SLUR } }, { broken: null }],
    ['took it back', { notes: SLUR }, undefined],
  ])('does not return when the edit that %s is hidden too', async (name, bad, next) => {
    const path = await owner.create(name.replaceAll(' ', '_'));
    const first = await annotate(other, path, bad);
    if (next) await annotate(visitor, path, next);
    await moderator.put(`/edits/${first}/hidden`).expect(200);
    const second = await last(path);
    await annotate(visitor, path, { tester: true });
    await moderator.put(`/edits/${second}/hidden`).expect(200);
    expect(await annotations(path)).toMatchObject({ notes: '', broken: null, testers: ['visitor'] });
    expect(await everythingFor(shed.anonymous, path)).not.toContain(SLUR);
  });

  test('of a record goes from the audit log and the tags too, also where two are hidden', async () => {
    const path = await owner.create('rude');
    const edits = [];
    for (const change of [{ synopsis: `${SLUR} one`, tags: [SLUR, 'Assembly'] }, { synopsis: `${SLUR} two` }]) {
      await owner.patch(path, change).expect(200);
      edits.push(await last(path));
    }
    for (const id of edits.reverse()) await moderator.put(`/edits/${id}/hidden`).expect(200);
    expect(await owner.read(path)).toMatchObject({ synopsis: 'About rude', tags: [] });
    expect(await everythingFor(owner, path)).not.toContain(SLUR);
    await owner.get('/tags/Assembly').expect(200);
  });
});

test('moderators patrol what others wrote', async () => {
  const path = await owner.create('watched');
  const theirs = await annotate(visitor, path, { notes: 'Check me' });
  await annotate(moderator, path, { topics: ['Q9'] });
  const waiting = async () =>
    (await moderator.read('/edits?name=watched&layer=annotations&patrolled=false')).items.map(({ id }) => id);
  expect(await waiting()).toEqual([theirs]);
  expect(await refusal((await moderator.withToken()).put(`/edits/${theirs}/patrolled`))).toBe('403 insufficient-scope');
  await moderator.put(`/edits/${theirs}/patrolled`).expect(200);
  expect(await waiting()).toEqual([]);
});
