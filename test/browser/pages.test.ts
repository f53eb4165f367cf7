import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import type { Locator, Page } from 'playwright-core';
import { parse } from 'yaml';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { barriers, button, field, link, sees, settled, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);

const LONG = 'w'.repeat(80);
const SORTER = '/installables/lab/sorter';
const README = `# Sorter\n\nSorts [lines](sort.py) à la carte.\n\n| a | b |\n|:-:|--:|\n| 1 | 2 |\n\n    ${'wide '.repeat(50)}\n`;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const ENCODED = {
  'crlf.md': README.replaceAll('\n', '\r\n'),
  'cr.MD': README.replaceAll('\n', '\r'),
  'bom.md': `\uFEFF${README}`,
  'latin.md': Buffer.from(README, 'latin1'),
  'utf16.md': utf16(`\uFEFF${README}`),
  'utf16be.md': utf16(`\uFEFF${README}`).swap16(),
  'unmarked.md': utf16(README),
};
let keeper: Client;

beforeAll(async () => {
  keeper = await shed.user('keeper');
  await shed.admin.patch('/users/keeper', { siteAdmin: true }).expect(200);
  for (const name of ['lab', LONG]) await keeper.post('/groups', { name }).expect(201);
  await keeper.create('lab/sorter', { tags: ['Text Manipulation'], homepage: `https://example.org/${LONG}` });
  for (const version of ['1', '2', '3', '4', '5']) {
    const script = `# Sorts\nimport sys\nprint("${'wide '.repeat(50)}", ${version})\n`;
    await keeper.publish(SORTER, tool('sort', version, { 'README.md': README, 'sort.py': script, ...ENCODED }));
  }
  await keeper.publish(SORTER, tool('sort', '6'), { version: 'files', public: false });
  await keeper.put(`${SORTER}/revisions/2/yank`, { reason: 'Sorts backwards' }).expect(200);
  await keeper.put(`${SORTER}/revisions/2/replacement`, { owner: 'lab', name: 'sorter', version: '4' }).expect(200);
  await keeper.put(`${SORTER}/revisions/4/replacement`, { owner: 'lab', name: 'sorter', version: '5' }).expect(200);
  await keeper.put(`${SORTER}/revisions/3/quarantine`, { reason: 'Mines coins' }).expect(200);
  await shed.sql(
    `INSERT INTO download_counts (revision_id, day, count) SELECT min(id), current_date - 3, 7 FROM revisions`,
  );

  const long = await keeper.create(`${LONG}/${LONG}`, { synopsis: LONG, tags: [LONG] });
  await keeper.publish(long, tool(LONG, '1'), { version: LONG, message: LONG });
  await keeper
    .put(`${long}/deprecation`, { reason: 'Too long', successor: { owner: 'lab', name: 'sorter' } })
    .expect(200);
  const members = [
    { owner: 'lab', name: 'sorter', version: '1' },
    { owner: LONG, name: LONG },
  ];
  await keeper.post(`${await keeper.create('lab/suite_text')}/suite-revisions`, { members }).expect(201);
  const notes = { notes: LONG, broken: { reason: LONG }, audiences: ['students'], topics: ['Q1'], tester: true };
  await keeper.patch(`${long}/annotations`, { ...notes, videoUrls: [`https://example.org/${LONG}`] }).expect(200);
  await keeper.post('/lists', { title: LONG, published: true, items: members }).expect(201);
  await keeper.put('/lists/1/featured').expect(200);
  await new Cli(keeper).ok(['guides', 'load', join(PACKAGE_ROOT, 'examples/guides')]);
  for (let n = 10; n < 31; n++) await keeper.create(`filler${n}`);
});

/** Every page, and some text that shows once it has loaded. */
const PAGES = {
  '/': '24 results',
  '/view/lab/sorter': 'à la carte',
  '/view/lab/sorter/2': 'Use 5 instead',
  '/view/lab/sorter/5/tools': 'coreutils',
  '/view/lab/sorter/5/files': 'sort.py',
  '/view/lab/sorter/5/files/sort.py': 'import',
  '/view/lab/sorter/3/versions': 'Sorts backwards',
  '/view/lab/sorter/5/compare?from=1': 'files changed',
  '/view/lab/sorter/5/dependencies': 'lab/suite_text',
  '/view/lab/sorter/files/upload': 'Drop a tar file',
  '/view/lab/sorter/5/settings': 'revision.yank',
  '/view/lab/sorter/5/edit': 'Bench scientists',
  '/view/lab/sorter/5/history': 'Created',
  '/view/lab/suite_text': '1 behind',
  '/view/lab/suite_text/latest/export': 'Requires coreutils 9.1',
  [`/view/${LONG}/${LONG}`]: 'Too long',
  '/suite-builder?suite=lab/suite_text': '2 members',
  '/publish': 'Something new',
  '/tags': 'Text Manipulation',
  '/tags/show?name=text+manipulation': 'About sorter',
  '/edits': 'Changed audiences',
  '/edits/4': 'wikidata:Q1',
  '/lists': '2 items',
  '/lists/1': 'Pinned to 1',
  '/lists/1/edit': 'Another item',
  '/guides/writing': 'Read the manual',
  '/groups': LONG,
  '/owners/keeper': 'filler10',
  '/owners/lab/members': 'Add member',
  '/account': 'New password',
  '/account/tokens': 'There are no tokens.',
  '/account/keys': 'There are no keys.',
  '/account/uploads': 'refuse uploads that change a tool',
  '/admin': 'keeper@example.org',
  '/admin/quarantine': 'Mines coins',
  '/admin/vocabularies': 'Teaching',
  '/admin/audit': 'installable.create',
};

describe('axe finds nothing serious, in light on a desktop and in dark at 375 px', () => {
  async function barriersInBoth(page: Page) {
    await settled(page);
    const found = [];
    for (const [colorScheme, width] of [
      ['dark', 375],
      ['light', 1280],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      found.push(...(await barriers(page)).map((barrier) => `${page.url()}, ${colorScheme}: ${barrier}`));
    }
    return found;
  }

  const entries = Object.entries(PAGES);
  test.each([
    ["an installable's pages", true, entries.filter(([path]) => path.startsWith('/view/'))],
    ['the other pages', true, entries.filter(([path]) => !path.startsWith('/view/'))],
    [
      'signing in and up',
      false,
      [
        ['/sign-in', 'New here?'],
        ['/sign-up', 'Have one already?'],
      ],
    ],
  ])(
    '%s',
    async (_, signedIn, pages) => {
      const page = await visitors.open('/sign-in', signedIn ? keeper : undefined);
      const found = [];
      for (const [path, text] of pages) {
        await page.goto(shed.url + path);
        await sees(page, text);
        found.push(...(await barriersInBoth(page)));
      }
      expect(found).toEqual([]);
    },
    300_000,
  );

  test('a dialog', async () => {
    const page = await visitors.open('/account/tokens', keeper);
    await button(page, 'Create token').click();
    expect(await barriersInBoth(page)).toEqual([]);
  });

  test('and it does find a barrier that is put there', async () => {
    const page = await visitors.open('/tags');
    await page.evaluate(() => document.body.append(document.createElement('input')));
    expect(await barriers(page)).toEqual(['label: <input>']);
  });
});

test('every page that fetches shows that it is loading, then the failure, and recovers', async () => {
  const page = await visitors.open('/publish', keeper);
  visitors.expectErrors(/status of 502/);
  const isData = ({ pathname }: URL) => pathname.startsWith('/api/') && !/\/(about|me)$/.test(pathname);
  // The tabs of an installable or an owner share what they load first.
  const fetching = Object.entries(PAGES).filter(
    ([path]) => !/^\/(publish|account)$|^\/view\/.*\/.*\/|members/.test(path),
  );
  for (const [path, text] of fetching) {
    let fail!: () => void;
    const failing = new Promise<void>((resolve) => (fail = resolve));
    await page.route(isData, (route) =>
      failing.then(() => route.fulfill({ status: 502, body: '<h1>Bad gateway</h1>' })),
    );
    await Promise.all([page.waitForRequest((request) => isData(new URL(request.url()))), page.goto(shed.url + path)]);
    await sees(page, 'Loading…');
    fail();
    await sees(page.getByRole('alert'), 'status 502');
    await settled(page);
    await page.unroute(isData);
    for (const retry of (await button(page, 'Try again').all()).reverse()) await retry.click();
    await sees(page, text);
  }
}, 120_000);

test('search keeps its words, filters, order and page in the URL', async () => {
  const page = await visitors.open('/');
  await page.getByLabel('Sort by').selectOption('name');
  await button(page, 'keeper 21').click();
  await sees(page, '21 results');
  await link(page, 'Next').click();
  await page.waitForURL('?sort=name&owner=keeper&page=2');
  await page.reload();
  await link(page, 'keeper/filler30').waitFor();
  expect(await page.getByRole('listitem').count()).toBe(1);

  await page.getByRole('searchbox').fill('nothing like it');
  await sees(page, 'Nothing matches.');
  expect(new URL(page.url()).search).toBe('?sort=name&owner=keeper&q=nothing+like+it');
  await page.goBack();
  await sees(page, '21 results');
  expect(await page.getByRole('searchbox').inputValue()).toBe('');
});

test('search says when it guesses and why each result is there, and keeps formats in the URL', async () => {
  const page = await visitors.open('/?q=coreutisl&owner=lab');
  await sees(page, '1 similar result');
  await sees(page, 'No exact match. These are the results for coreutils.');
  await sees(page, 'Matched in requirement “coreutils” of sort');
  expect(await barriers(page)).toEqual([]);
  await link(page, 'coreutils').click();
  await sees(page, '1 result');
  expect(await page.getByRole('searchbox').inputValue()).toBe('coreutils');
  expect(await page.getByText('No exact match.').count()).toBe(0);

  const format = (side: string) => page.getByRole('group', { name: `${side} format` }).getByRole('button');
  await format('Input').click();
  await page.waitForURL('?q=coreutils&owner=lab&input=txt');
  await format('Output').click();
  await page.waitForURL('?q=coreutils&owner=lab&input=txt&output=txt');
  await page.reload();
  await format('Output').and(page.locator('[aria-pressed=true]')).waitFor();
  await page.goBack();
  await format('Output').and(page.locator('[aria-pressed=false]')).waitFor();

  await page.goto('/?q=coreutisl&input=bam');
  await sees(page, 'Did you mean coreutils?');
  await sees(page, 'Nothing matches.');
  await page.goto('/owners/lab?q=coreutisl');
  await sees(page, 'No exact match.');
});

test.each([
  ['lab/sorter/1', 'Not the latest version.', 'Use 5 instead'],
  ['lab/sorter/2', 'Yanked.', 'Use 5 instead'],
  ['lab/sorter/2', 'Replaced.', 'Use 5 instead'],
  ['lab/sorter/3', 'Quarantined.', 'Use 5 instead'],
  [`${LONG}/${LONG}`, 'Deprecated.', 'Use lab/sorter 5 instead'],
])('the banner of %s says "%s" and leads on', async (path, state, wayForward) => {
  const page = await visitors.open(`/view/${path}`);
  await link(page.locator('.notice', { hasText: state }), wayForward).click();
  await sees(page, 'shed sync lab/sorter@5 ');
});

test("Galaxy's links land on the right page", async () => {
  const [{ id }, { changeset }] = [await keeper.read(SORTER), await keeper.read(`${SORTER}/revisions/1`)];
  const page = await visitors.open(`/repository?repository_id=${id}`);
  await page.waitForURL('view/lab/sorter');
  await sees(page, 'shed sync lab/sorter@5 ');
  await page.goto(`view/lab/sorter/${changeset}`);
  await sees(page, 'shed sync lab/sorter@1 ');
});

test('what is private or absent is not found', async () => {
  visitors.expectErrors(/status of 404/);
  const page = await visitors.open('/view/lab/sorter/files');
  await sees(page, 'has no revision "files"');
  await page.goto('no/such/page');
  await sees(page, 'There is no such page');
});

test('the snippet for Ephemeris is copied, and downloads are charted', async () => {
  const page = await visitors.open('/view/lab/sorter', undefined, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await button(page, 'Ephemeris').click();
  await button(page, 'Copy the snippet for Ephemeris').click();
  await sees(page, 'Copied.');
  const { changeset } = await keeper.read(`${SORTER}/revisions/5`);
  expect(parse(await page.evaluate(() => navigator.clipboard.readText())).tools).toEqual([
    {
      owner: 'lab',
      name: 'sorter',
      tool_shed_url: shed.url,
      revisions: [changeset],
      install_repository_dependencies: true,
    },
  ]);
  expect(await page.getByRole('img', { name: 'Downloads by day' }).locator('rect').textContent()).toMatch(
    /: 7 downloads$/,
  );
});

test('a suite can be cited, and its environment and SBOM taken away', async () => {
  const page = await visitors.open('/view/lab/suite_text');
  await link(page, 'Cite and export').click();
  await sees(page, '/ga4gh/trs/v2/tools/lab~suite_text/versions/1');
  await sees(page, `oras pull --plain-http ${new URL(shed.url).host}/lab/suite_text:1`);
  async function downloaded(target: Locator) {
    const [download] = await Promise.all([page.waitForEvent('download'), target.click()]);
    return readFileSync(await download.path(), 'utf8');
  }
  expect(await downloaded(link(page, 'BibTeX'))).toContain('title = {{lab/sorter}}');
  expect(JSON.parse(await downloaded(link(page, 'CycloneDX SBOM'))).metadata.component.name).toBe('suite_text');

  await button(page, 'Show the files').click();
  await sees(page, '"coreutils=9.1"');
  await field(page, 'File').selectOption('Containerfile');
  expect(await downloaded(button(page, 'Download Containerfile'))).toMatch(/^FROM .*'coreutils=9.1'/s);
  expect(await barriers(page)).toEqual([]);
  await link(page, 'Overview').click();
  await sees(page, 'Also asked for: 1 citation, 1 environment');
});

test('a document reads the same in any encoding, with any line ends', async () => {
  const page = await visitors.open('/view/lab/sorter/5/files/README.md');
  const clean = await page.locator('.prose').innerHTML();
  expect(clean).toContain('à la carte');
  for (const name of Object.keys(ENCODED)) {
    await page.goto(`view/lab/sorter/5/files/${name}`);
    expect([name, await page.locator('.prose').innerHTML()]).toEqual([name, clean]);
  }
});

test('the keyboard alone signs in, finds a tool, and yanks a revision', async () => {
  const page = await visitors.open('/sign-in');
  const isFocused = (target: Locator) => target.evaluate((element) => element === document.activeElement);
  async function tabTo(target: Locator) {
    for (let presses = 0; !(await isFocused(target)); presses++) {
      if (presses === 80) throw new Error(`The Tab key does not reach ${target}`);
      await page.keyboard.press('Tab');
    }
    expect(await target.evaluate((element) => getComputedStyle(element).outlineStyle)).toBe('solid');
  }
  async function use(target: Locator, keys = '\n') {
    await tabTo(target);
    await page.keyboard.type(keys);
  }

  await use(button(page, 'Skip to content'));
  await use(field(page, 'Name or e-mail address'), 'keeper');
  await use(field(page, 'Password'), `${PASSWORD}\n`);
  await use(page.getByRole('searchbox', { name: 'Search by' }), 'sorter');
  await sees(page, /^\d results?$/);
  await use(link(page, 'lab/sorter'));
  await use(page.getByRole('link', { name: 'Versions' }));
  const yank = button(page, 'Yank').last();
  await use(yank);
  await page.keyboard.press('Escape');
  expect(await isFocused(yank)).toBe(true);
  await use(yank);
  await use(field(page, 'Reason'), 'By keyboard\n');
  await sees(page, 'Yanked: By keyboard');
});

test.each(['/', '/view/lab/sorter'])('a first visit to %s needs at most 150 KB of gzipped JavaScript', async (path) => {
  const page = await visitors.open(path);
  await sees(page, PAGES[path]!);
  const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const scripts = await Promise.all(
    urls.filter((url) => url.endsWith('.js')).map(async (url) => (await fetch(url)).arrayBuffer()),
  );
  const bytes = scripts.reduce((sum, script) => sum + gzipSync(new Uint8Array(script)).length, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(150_000);
});

test("the API's own page lists the routes", async () => {
  await sees(await visitors.open('/api/v1/docs'), 'Describe this shed');
});
