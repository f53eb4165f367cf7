import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { button, fill, link, openTab, sees, settled, useBrowser } from './support/browser.js';

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const visitors = useBrowser(() => shed.url);
const MARKUP = '</title></script><script>alert(1)</script><img src=x>';

beforeAll(async () => {
  for (let n = 10; n < 45; n++) await shed.admin.create(`filler${n}`, { tags: ['Statistics'] });
  await shed.admin.publish(await shed.admin.create('sorter', { synopsis: MARKUP }), tool('sort', '1.0'));
});

function scrolledTo(page: Page, top: number) {
  return page.waitForFunction((wanted) => Math.abs(scrollY - wanted) < 2, top);
}

test.each([
  ['/?sort=name&page=2', 'filler44'],
  ['/owners/admin', 'filler29'],
  ['/tags/show?name=Statistics', 'filler29'],
])('Back and a reload keep the place in %s', async (path, name) => {
  const page = await visitors.open(path, undefined, { viewport: { width: 1280, height: 500 } });
  const entry = page.getByRole('link', { name });
  await entry.scrollIntoViewIfNeeded();
  const top = await page.evaluate(() => scrollY);
  expect(top).toBeGreaterThan(500);
  await entry.click();
  await link(page, 'Overview').waitFor();
  await scrolledTo(page, 0);

  await page.goBack();
  await scrolledTo(page, top);
  await page.reload();
  await scrolledTo(page, top);
});

test('a browser reads the served head as text, and drops it on the next page, where it would be false', async () => {
  const page = await visitors.open('/view/admin/sorter');
  await sees(page, MARKUP);
  await settled(page);
  expect(await page.title()).toBe('admin/sorter · 1.0 · Galaxy Shed');
  expect(await page.locator('meta[name=description]').getAttribute('content')).toBe(MARKUP);
  const data = await page.locator('script[type="application/ld+json"]').textContent();
  expect(JSON.parse(data!)).toMatchObject({ description: MARKUP });

  await link(page, 'Recent edits').click();
  await page.getByRole('heading', { name: 'Recent edits' }).waitFor();
  expect(await page.locator('link[rel=canonical], meta[name=description], script[type*=json]').count()).toBe(0);
});

test.each(['has arrived at', 'is still waiting for'])(
  'a slow end of a save does not pull back someone who %s another page',
  async (state) => {
    const page = await visitors.open('/view/admin/sorter', shed.admin);
    await link(page, 'Edit').click();
    await fill(page, { Synopsis: state });
    const hold = async (pattern: RegExp) => {
      let release!: () => void;
      const released = new Promise<void>((resolve) => (release = resolve));
      await page.route(pattern, (route) => released.then(() => route.continue()));
      return release;
    };
    const [releaseData, releasePage] = [await hold(/\/sorter\/revisions\?/), await hold(/SettingsTab.*\.js/)];
    await button(page, 'Save').click();
    await sees(page, 'Saved.');
    await openTab(page, 'Settings');
    if (state === 'has arrived at') {
      releasePage();
      await button(page, 'Give access').waitFor();
    }
    releaseData();
    await sees(page, state);
    releasePage();
    await button(page, 'Give access').waitFor();
    expect(page.url()).toMatch(/\/settings$/);
  },
);
