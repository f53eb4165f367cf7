import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { tarball } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { link, sees, settled, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);

const MARKUP = '<img src=x onerror=alert(1)>';
const HTML = `${MARKUP}<script>alert(2)</script><svg onload="alert(3)"></svg><iframe srcdoc="<script>alert(4)</script>"></iframe>
<a href="javascript:alert(5)" class="button primary" id="app" data-route="/admin">Click</a><form><input name="password"></form>
<details open ontoggle="alert(6)"></details><a href="data:text/html,<script>alert(7)</script>">Data</a>`;
const FILES = {
  'README.md': `# Readme\n\n${HTML}\n\n[Link](javascript:alert(8)) ![Far](https://example.invalid/pixel.png) ![Near](drawing.svg)`,
  'tool.xml': `<tool id="tool" name="&lt;img src=x onerror=alert(9)>" version="1"><command>true</command><help><![CDATA[
Help ${MARKUP} \`Link <javascript:alert(10)>\`_ named_

.. _named: javascript:alert(11)

.. raw:: html

   <script>alert(12)</script>

.. image:: x" onerror="alert(13)
   :target: javascript:alert(14)
]]></help><citations><citation type="doi">javascript:alert(15)</citation></citations></tool>`,
  'drawing.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="alert(16)"><script>alert(17)</script></svg>',
  'page.html': HTML,
  [`${MARKUP}.txt`]: MARKUP,
};
const VIEW = '/view/writer/hostile/latest';
let writer: Client;

beforeAll(async () => {
  writer = await shed.user('writer');
  await writer.post('/groups', { name: 'lab', description: MARKUP }).expect(201);
  const path = await writer.create('hostile', { synopsis: MARKUP, description: HTML, license: MARKUP, tags: [MARKUP] });
  await writer.publish(path, { 'first.txt': '' }, { version: '0' });
  await writer.publish(path, FILES, { message: HTML, version: MARKUP });
  await writer.put(`${path}/revisions/0/yank`, { reason: MARKUP }).expect(200);
  await writer.patch(path, { title: MARKUP, authors: [{ name: MARKUP }], icon: 'drawing.svg' }).expect(200);
  await writer.patch(`${path}/annotations`, { notes: HTML, broken: { reason: MARKUP }, comment: MARKUP }).expect(200);
  const items = [{ owner: 'writer', name: 'hostile', note: MARKUP }];
  await writer.post('/lists', { title: MARKUP, description: HTML, items }).expect(201);
  const guides = tarball({ 'pages/index.md': FILES['README.md'] });
  await shed.admin.put('/guides').attach('archive', guides, 'guides').expect(200);
  // The API refuses such a link, but the site must not depend on that.
  await shed.sql(`UPDATE installables SET homepage = 'javascript:alert(18)'`);
});

function activeContent(page: Page) {
  return page
    .locator('main')
    .evaluate((main) =>
      [...main.querySelectorAll('*')]
        .filter(
          (element) =>
            element.matches(
              'script, iframe, object, embed, .prose :is(svg, form, input, style, [id], .button), [data-route="/admin"]',
            ) ||
            element.matches('img[src]:not([src^="data:image/"])') ||
            element.getAttributeNames().some((name) => name.startsWith('on')) ||
            (element instanceof HTMLAnchorElement && !/^https?:$/.test(element.protocol)),
        )
        .map((element) => element.outerHTML),
    );
}

// Without the policy too, so that each defence is shown to hold alone.
test.each([false, true])("users' script stays text on every page (policy switched off: %s)", async (bypassCSP) => {
  const page = await visitors.open('/', writer, { bypassCSP });
  // Chromium reports handlers as the sanitiser parses them. The run without the policy shows that none runs.
  visitors.expectErrors(/^Executing inline event handler violates/);
  const pages = {
    '/': MARKUP,
    '/groups': MARKUP,
    [`/tags/show?name=${encodeURIComponent(MARKUP)}`]: 'writer/hostile',
    [VIEW]: '[Image: Far]',
    [`${VIEW}/tools`]: '<script>alert(12)</script>',
    [`${VIEW}/files`]: `${MARKUP}.txt`,
    [`${VIEW}/files/page.html`]: 'ontoggle',
    [`${VIEW}/files/drawing.svg`]: 'Download',
    [`${VIEW}/versions`]: 'ontoggle',
    [`${VIEW}/compare?from=0`]: 'ontoggle',
    [`${VIEW}/export`]: 'javascript:alert(15)',
    [`${VIEW}/settings`]: 'revision.yank',
    '/edits': MARKUP,
    '/edits/3': 'ontoggle',
    '/lists/1': 'ontoggle',
    '/guides': '[Image: Far]',
  };
  for (const [path, text] of Object.entries(pages)) {
    await page.goto(shed.url + path);
    await sees(page, text);
    await settled(page);
    expect({ path, active: await activeContent(page) }).toEqual({ path, active: [] });
  }
});

test('an image in the archive is shown, and one on another host becomes a link', async () => {
  visitors.expectErrors(/^Executing inline event handler violates/);
  const page = await visitors.open(VIEW);
  await page.waitForFunction(() => document.querySelector<HTMLImageElement>('img[alt=Near]')?.naturalWidth === 9);
  expect(await link(page, '[Image: Far]').getAttribute('href')).toBe('https://example.invalid/pixel.png');
});

test('the policy stops script that did get into the page', async () => {
  const page = await visitors.open('/');
  visitors.expectErrors(/Content Security Policy|TrustedHTML|TrustedScript/);
  await expect(page.evaluate((html) => void (document.body.innerHTML = html), MARKUP)).rejects.toThrow('TrustedHTML');
  await expect(page.addScriptTag({ content: 'alert(19)' })).rejects.toThrow();
});

test.each(['page.html', 'drawing.svg'])('the raw %s is downloaded, not opened', async (name) => {
  const page = await visitors.open('/');
  const download = page.waitForEvent('download');
  await expect(page.goto(`api/v1/installables/writer/hostile/revisions/latest/files/${name}`)).rejects.toThrow(
    'Download',
  );
  expect((await download).suggestedFilename()).toBe(name);
});
