import { beforeAll, expect, test } from '@jest/globals';
import { repeat } from '../formats/inspecting.js';
import type { Client } from '../support/client.js';
import { creditedTool } from '../support/credited.js';
import { useShed } from '../support/shed.js';
import { barriers, field, link, openTab, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
const PHONE = { viewport: { width: 375, height: 800 }, colorScheme: 'dark' } as const;
const [OLD, NEW] = ['https://old.example.org/', 'https://new.example.org/'];
const FORM = `<inputs><conditional name="by">
    <param name="key" type="select" label="Key"><option value="n">Name</option><option value="s" selected="true">Size &lt;b></option></param>
    <when value="s"><param name="least" type="integer" value="7" min="1"/></when>
  </conditional></inputs>
  <outputs><data name="out" label="\${tool.name} on \${on_string}"/></outputs>
  <help>.. csv-table::\n   :header: "Column", "Meaning"\n\n   1, "Name, in full"</help>`;
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
  const path = await ada.create('moved', { license: 'MIT', sourceUrl: OLD, synopsis: 'As it was' });
  await ada.publish(path, { ...creditedTool('first', '1'), 'ends.txt': 'a\nb\n' });
  await ada.patch(path, { license: 'AGPL-3.0-only', sourceUrl: NEW, synopsis: 'As it is' }).expect(200);
  const long = repeat(2500, (line) => `line ${line}\n`);
  await ada.publish(path, { ...creditedTool('second', '2'), 'ends.txt': 'a\r\nb\r\n', 'long.txt': long });
  await ada.publish(path, creditedTool('third', '3', { license: 'Zlib', more: FORM }), { public: false, version: '3' });
});

test('a public revision shows its entry in the log, and a private one has none', async () => {
  const page = await visitors.open('/view/ada/moved/2', ada, PHONE);
  const { index, text, key } = await ada.read('/installables/ada/moved/revisions/2/log-entry');
  await page.getByText(`Entry ${index}`).click();
  await sees(page, key);
  expect(await page.locator('details[open] pre').first().textContent()).toBe(text);
  expect(await barriers(page)).toEqual([]);
  await page.goto(`${shed.url}/view/ada/moved/3`);
  await sees(page, 'Uploaded');
  expect(await page.locator('main').innerText()).not.toContain('Transparency log');
});

test('each revision shows its own licence, source, name and synopsis, also after Back and a reload', async () => {
  const page = await visitors.open('/view/ada/moved/1', undefined, PHONE);
  const showsFirst = async () => {
    await sees(page, 'MIT Stated with this revision.');
    const text = await page.locator('main').innerText();
    expect(text).toMatch(/The first.*As it was.*old\.example/s);
    expect(text).not.toMatch(/AGPL|second|As it is|new\.example/);
  };
  await showsFirst();
  expect(await barriers(page)).toEqual([]);
  await openTab(page, 'Versions');
  await link(page, '2').first().click();
  await sees(page, 'AGPL-3.0-only Stated with this revision.');
  await page.goBack();
  await page.goBack();
  await showsFirst();

  await ada.patch('/installables/ada/moved', { license: 'ISC', sourceUrl: OLD }).expect(200);
  await page.goForward();
  await page.goForward();
  await page.reload();
  await sees(page, "The installable's licence today is ISC.");
  await sees(page, 'Source today');
});

test("a tool's licence, choices, defaults, labels and tables are shown, to those who may see it", async () => {
  const page = await visitors.open('/view/ada/moved/3', ada, PHONE);
  await sees(page, 'Zlib Stated by its tools.');
  await page.getByRole('columnheader', { name: 'Meaning' }).waitFor();
  await openTab(page, 'Tools');
  for (const text of ['Default: Size <b>', 'Name n', 'if key is s', 'At least 1', 'The third on [input datasets]']) {
    await sees(page, text);
  }
  expect(await barriers(page)).toEqual([]);

  visitors.expectErrors(/404/);
  await sees(await visitors.open('/view/ada/moved/2/compare?from=3'), 'has no revision "3"');
});

test('a comparison runs from old to new whichever is picked', async () => {
  const page = await visitors.open('/view/ada/moved/1/compare');
  const showsOneToTwo = async () => {
    await sees(page, '+line 2499');
    expect([await field(page, 'From').inputValue(), await field(page, 'To').inputValue()]).toEqual(['1', '2']);
  };
  await showsOneToTwo();
  await sees(page, 'Only line ends differ: LF became CRLF.');
  await field(page, 'From').selectOption('2');
  await sees(page, 'No file differs.');
  await field(page, 'To').selectOption('1');
  await showsOneToTwo();
  await page.goBack();
  await sees(page, 'No file differs.');
  expect(await barriers(page)).toEqual([]);
});
