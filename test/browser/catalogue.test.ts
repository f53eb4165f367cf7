import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { button, confirm, field, fill, link, openTab, sees, settled, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
let maintainer: Client, outsider: Client, moderator: Client;

beforeAll(async () => {
  [maintainer, outsider, moderator] = [
    await shed.user('maintainer'),
    await shed.user('outsider'),
    await shed.user('moderator'),
  ];
  await shed.admin.patch('/users/moderator', { moderator: true }).expect(200);
  for (const name of ['sorter', 'cutter']) await maintainer.publish(await maintainer.create(name), tool(name, '1'));
});

test('an outsider marks a tool broken, the maintainer undoes that, and a moderator hides it', async () => {
  const REASON = 'Written by a zqinsult';
  const theirs = await visitors.open('/view/maintainer/sorter', outsider);
  await link(theirs, 'Edit').click();
  await field(theirs, 'It is broken').check();
  expect(await field(theirs, 'Title').count()).toBe(0);
  await fill(theirs, { 'What goes wrong': REASON, Why: 'Also zqinsult' });
  await button(theirs, 'Save').click();
  await sees(theirs, 'Reported as broken');

  const reader = await visitors.open('/');
  await reader.getByRole('button', { name: /^Broken/ }).click();
  await sees(reader, '1 result');
  await sees(reader, 'About sorter');

  const own = await visitors.open('/view/maintainer/sorter', maintainer);
  await openTab(own, 'History');
  await own
    .getByRole('row', { name: /Changed whether it is broken/ })
    .getByRole('link', { name: /^Edit/ })
    .click();
  await sees(own.locator('ins'), REASON);
  const path = new URL(own.url()).pathname;
  await confirm(button(own, 'Undo'), { Why: 'It works' });
  await sees(own.locator('del'), REASON);
  expect((await shed.anonymous.read('/installables?broken=true')).total).toBe(0);

  const patrol = await visitors.open('/edits?patrolled=false', moderator);
  await link(patrol, `Edit ${path.split('/')[2]}`).click();
  await confirm(button(patrol, 'Hide'));
  await button(patrol, 'Reveal').waitFor();
  expect(await patrol.getByRole('button', { name: /Revert|Undo/ }).count()).toBe(0);

  await own.reload();
  await sees(own, 'Nothing differs.');
  visitors.expectErrors(/403/);
  for (const each of ['/view/maintainer/sorter', '/view/maintainer/sorter/latest/history', '/edits', path]) {
    await own.goto(shed.url + each);
    await settled(own);
    expect(await own.content()).not.toContain('zqinsult');
  }
  await sees(own, 'is hidden.');
  expect((await maintainer.post(`${path}/revert`)).body.code).toBe('edit-hidden');
});

test('one form edits both layers, and keeps what was typed when another edit came first', async () => {
  const page = await visitors.open('/view/maintainer/cutter/latest/edit', maintainer);
  await fill(page, { Title: 'The cutter', Authors: 'Example Lab\nSecond Lab', Notes: 'Mine', Topics: 'topic_0080' });
  await field(page, 'Students').check();
  await outsider.patch('/installables/maintainer/cutter/annotations', { notes: 'Theirs', helper: true }).expect(200);
  visitors.expectErrors(/409/);
  await button(page, 'Save').click();
  await field(page, 'Keep mine').check();
  await button(page, 'Save').click();
  await sees(page, 'From the community');
  expect(await shed.anonymous.read('/installables/maintainer/cutter')).toMatchObject({
    title: 'The cutter',
    authors: [{ name: 'Example Lab' }, { name: 'Second Lab' }],
    annotations: { notes: 'Mine', audiences: ['students'], topics: ['edam:topic_0080'], helpers: ['outsider'] },
  });
  await link(page, 'Students').click();
  await sees(page, '1 result');
});

test('a list is gathered, ordered, published, featured, downloaded and made a suite', async () => {
  const page = await visitors.open('/view/maintainer/sorter', outsider);
  await page.getByRole('button', { name: 'Favourite' }).click();
  await confirm(button(page, 'Add to list'), { Title: 'Text basics', Note: 'Start with this' });
  await page.goto(`${shed.url}/lists/favourites`);
  await sees(page, 'About sorter');
  await openTab(page, 'Yours');
  await link(page, 'Text basics').click();
  await sees(page, 'Start with this');
  await openTab(page, 'Edit');
  await fill(page, { 'Another item': 'maintainer/cutter' });
  await button(page, 'Add').click();
  await button(page, 'Move maintainer/cutter up').click();
  await page.getByLabel('Published').check();
  await button(page, 'Save').click();
  await sees(page, 'About cutter');
  expect(await page.getByRole('list', { name: 'Installables' }).getByRole('heading').allInnerTexts()).toEqual([
    'maintainer/cutter',
    'maintainer/sorter',
  ]);

  await shed.admin.put(`${new URL(page.url()).pathname}/featured`).expect(200);
  const reader = await visitors.open('/');
  await link(reader.getByRole('list', { name: 'Featured lists' }), 'Text basics').click();
  const [download] = await Promise.all([
    reader.waitForEvent('download'),
    button(reader, 'Download for Ephemeris').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('name: cutter');
  await confirm(button(page, 'Publish as a suite'));
  await page.waitForURL('**/view/outsider/suite_text_basics/1');
});

test("the example guide shows in the browser's language, and in the one that is chosen", async () => {
  await new Cli(shed.admin).ok(['guides', 'load', join(PACKAGE_ROOT, 'examples/guides')]);
  const page = await visitors.open('/guides', undefined, { locale: 'de-CH' });
  await sees(page, 'Werkzeuge zum Ausprobieren');
  await field(page, 'Language').selectOption('English');
  await link(page, 'how to write your own').click();
  await sees(page, 'Test it with Planemo.');
  await field(page, 'Language').selectOption('Deutsch');
  await sees(page, 'Teste es mit Planemo.');
  await sees(page, "Every element that a tool's XML can hold.");
});
