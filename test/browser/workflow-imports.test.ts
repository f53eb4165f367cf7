import { expect, test } from '@jest/globals';
import { trimming } from '../support/dockstore.js';
import { useShed } from '../support/shed.js';
import { barriers, button, settled, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);

test("a revision's page gives the URL that Galaxy imports each workflow from", async () => {
  await shed.admin.publish(await shed.admin.create('trimming', { type: 'workflow' }), trimming());
  const page = await visitors.open('/view/admin/trimming');
  await button(page, 'Copy the TRS URL of Trim singles').waitFor();
  const urls = await page.locator('pre', { hasText: '/ga4gh/' }).allTextContents();
  const descriptors = urls.map(async (url) => (await fetch(`${url}/PLAIN_GALAXY/descriptor`)).json());
  expect(await Promise.all(descriptors)).toMatchObject([{ name: 'Trim pairs' }, { name: 'Trim singles' }]);
  await page.setViewportSize({ width: 375, height: 800 });
  await settled(page);
  expect(await barriers(page)).toEqual([]);
});
