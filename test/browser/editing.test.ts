import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, field, fill, link, openTab, sees, useBrowser } from './support/browser.js';

const host = useHost();
const shed = useShed(() => host.allowed);
const visitors = useBrowser(() => shed.url);
let ada: Client, other: Client;

beforeAll(async () => {
  [ada, other] = [await shed.user('ada'), await shed.user('other')];
  for (const name of ['one', 'two', 'three']) await ada.create(name);
});

const conflict = (page: Page, name: string) =>
  page.getByRole('region', { name: 'Conflicts' }).getByRole('group', { name, exact: true });
const item = (name: string, note = '') => ({ owner: 'ada', name, note });

test('the Edit form saves all or nothing, keeps its draft, and marks what a source overwrites', async () => {
  const repository = host.repository('fed');
  repository.commit({ ...tool('fed', '1'), '.shed.yml': 'name: fed\ndescription: From git\n' }, '1');
  await TestSource.add(ada, repository.line('@main:'));
  const page = await visitors.open('/view/ada/fed', ada);
  await link(page, 'Edit').click();
  await sees(page, 'gives them a value: Synopsis');
  await fill(page, { Synopsis: 'Abandoned', Screenshots: 'nonsense', Topics: 'nothing' });
  visitors.expectErrors(/400/);
  await button(page, 'Save').click();
  await page.locator('[aria-invalid=true]').nth(1).waitFor();
  expect(await field(page, 'Topics').getAttribute('aria-invalid')).toBe('true');
  expect(await page.locator('form').last().innerText()).not.toMatch(/topics\.0|screenshotUrls/);
  expect((await ada.read('/installables/ada/fed')).synopsis).toBe('From git');

  await page.goBack();
  await link(page, 'Edit').click();
  await sees(page, 'changes that you made earlier');
  await page.reload();
  expect(await field(page, 'Synopsis').inputValue()).toBe('Abandoned');
  expect(await field(page, 'Screenshots').inputValue()).toBe('nonsense');
  await link(page, 'Cancel').click();
  await link(page, 'Edit').click();
  await fill(page, { Title: ' ' });
  await button(page, 'Save').click();
  await sees(page, 'There was nothing to save.');
  expect((await ada.read('/edits?name=fed')).total).toBe(1);
});

test("each conflicting field shows both values and is settled on its own, and another's other fields stay", async () => {
  const path = '/installables/ada/one/record';
  const page = await visitors.open('/view/ada/one/latest/edit', ada);
  await fill(page, { Title: 'My title', Synopsis: 'My synopsis', Notes: 'My notes', Topics: 'Q1' });
  const record = { synopsis: 'Their <b>synopsis</b>', sponsor: 'Their fund' };
  await shed.admin.patch(path, { record, annotations: { notes: 'Their notes', topics: ['Q2'] } }).expect(200);
  visitors.expectErrors(/409/);
  await button(page, 'Save').click();
  for (const text of ['My synopsis', record.synopsis]) await sees(conflict(page, 'Synopsis'), text);
  expect(await barriers(page)).toEqual([]);
  await field(conflict(page, 'Notes'), 'Keep theirs').check();

  await page.reload();
  await field(conflict(page, 'Topics'), 'Combine both').check();
  expect(await field(page.getByRole('region', { name: 'Annotations' }), 'Topics').inputValue()).toBe('wikidata:Q2\nQ1');
  await button(page, 'Save').click();
  expect((await ada.read(path)).record.title).toBeNull();
  for (const side of ['Keep theirs', 'Keep mine']) await field(conflict(page, 'Synopsis'), side).check();
  await other.patch(path, { annotations: { broken: { reason: 'Meanwhile' } } }).expect(200);
  await button(page, 'Save').click();
  await sees(page, 'Saved.');
  expect(await ada.read(path)).toMatchObject({
    record: { title: 'My title', synopsis: 'My synopsis', sponsor: 'Their fund' },
    annotations: { notes: 'Their notes', topics: ['wikidata:Q2', 'wikidata:Q1'], broken: { reason: 'Meanwhile' } },
  });

  const [, , theirs] = (await ada.read('/edits?name=one')).items;
  await page.goto(`${shed.url}/edits/${theirs.id}`);
  await button(page, 'Undo').click();
  await button(page.getByRole('dialog'), 'Undo').click();
  await sees(page, `Synopsis: ada changed it in edit ${theirs.id + 2}.`);
  expect(await barriers(page)).toEqual([]);
  await link(page, `See edit ${theirs.id + 2}`).click();
  await sees(page.locator('ins'), 'My synopsis');
});

test("the list editor combines two editors' items, and an admin unpublishes the list without an error", async () => {
  const list = { title: 'Ours', published: true, items: [item('one'), item('two')] };
  const { id, edit: basedOn } = (await ada.post('/lists', list).expect(201)).body;
  const page = await visitors.open(`/lists/${id}/edit`, shed.admin);
  await fill(page, { 'Note on ada/one': 'Mine', 'Another item': 'ada/absent' });
  visitors.expectErrors(/40[09] .*\/lists\/\d+\)/);
  await button(page, 'Save').click();
  await sees(page.getByRole('listitem').filter({ hasText: 'ada/absent' }), 'There is no installable');
  await button(page, 'Remove ada/absent').click();
  await ada.patch(`/lists/${id}`, { description: 'Theirs', items: [item('three'), item('one')], basedOn }).expect(200);
  await button(page, 'Save').click();
  await conflict(page, 'Items').waitFor();
  await link(page, 'See the history').click();
  await sees(page, 'Changed description, items');
  await page.goBack();
  await field(page, 'Combine both').check();
  await page.getByLabel('Published').uncheck();
  await sees(page, 'You will no longer see it.');
  await button(page, 'Save').click();
  await page.waitForURL('**/lists');
  await sees(page, 'Saved.');
  expect(await ada.read(`/lists/${id}`)).toMatchObject({
    description: 'Theirs',
    published: false,
    items: [item('three'), item('one', 'Mine')],
  });

  const { edit } = (await ada.patch(`/lists/${id}`, { published: true }).expect(200)).body;
  await page.goto(`${shed.url}/edits/${edit}`);
  await confirm(button(page, 'Undo'));
  await page.waitForURL('**/lists');
  expect((await ada.read(`/lists/${id}`)).published).toBe(false);
});

test('a term is overwritten or removed only after a question that counts its uses', async () => {
  await ada.patch('/installables/ada/two/annotations', { audiences: ['students'] }).expect(200);
  const label = async () => (await ada.read('/vocabularies')).audiences.find(({ term }) => term === 'students')?.label;
  const page = await visitors.open('/admin/vocabularies', shed.admin);
  const dialog = page.getByRole('dialog');
  await fill(page, { Term: 'Students', Label: 'Pupils' });
  await button(page, 'Add term').click();
  await sees(dialog, 'used by 1 installable');
  expect([await label(), await barriers(page)]).toEqual(['Students', []]);
  await button(dialog, 'Change').click();
  await button(page.getByRole('row', { name: /Pupils/ }), 'Remove').click();
  await sees(dialog, 'used by 1 installable');
  expect([await label(), await barriers(page)]).toEqual(['Pupils', []]);
  await button(dialog, 'Remove').click();
  await sees(page, 'Removed.');
  expect(await label()).toBeUndefined();
});

test("the guides keep their language through links, a reload and the site's other pages", async () => {
  await new Cli(shed.admin).ok(['guides', 'load', join(PACKAGE_ROOT, 'examples/guides')]);
  const page = await visitors.open('/guides/writing?language=de');
  await openTab(page, 'Hier anfangen');
  await page.waitForURL('**/guides?language=de');
  await page.reload();
  await sees(page, 'Werkzeuge zum Ausprobieren');
  await link(page, 'Recent edits').click();
  await page.waitForURL('**/edits');
  await page.goto(`${shed.url}/guides/writing`);
  await sees(page, 'Teste es mit Planemo.');
  await page.goBack();
  await page.waitForURL('**/edits');
});
