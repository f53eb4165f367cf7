import { beforeAll, expect, test } from '@jest/globals';
import { tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, link, openTab, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);

beforeAll(async () => {
  const lab = await shed.user('lab');
  await lab.publish(await lab.create('sorter'), tool('sort', '1'));
  const far = workflow('https://far.test', ['iuc/trimmer/trim/0.4']);
  const main = workflow(shed.url, ['lab/sorter/sort/1', 'lab/absent/<b>absent/2', far, 'Cut1']);
  await lab.publish(await lab.create('ordering', { type: 'workflow' }), { 'main.ga': JSON.stringify(main) });
  const many = Array.from({ length: 21 }, (_, index) => [
    `part-${index + 10}.ga`,
    JSON.stringify({ ...workflow(shed.url, ['lab/sorter/sort/1']), name: `Part ${index + 10}` }),
  ]);
  await lab.publish(await lab.create('parts', { type: 'workflow' }), Object.fromEntries(many));
});

test("a workflow's page shows its tools, and a tool's page the workflows that use it", async () => {
  const page = await visitors.open('/view/lab/ordering');
  const tools = page.getByRole('table', { name: 'Workflow tools' });
  await sees(tools, 'Galaxy itself');
  expect((await tools.locator('tbody tr').allInnerTexts()).map((row) => row.replace(/\s+/g, ' '))).toEqual([
    'sort 1 lab/sorter 1',
    '<b>absent 2 Missing There is no installable lab/absent.',
    'trim 0.4 iuc/trimmer on far.test',
    'Cut1 Galaxy itself',
  ]);
  expect(await barriers(page)).toEqual([]);

  await link(tools, 'lab/sorter 1').click();
  const uses = page.getByRole('table', { name: 'Workflows that use it' });
  await link(uses, 'lab/ordering 1').waitFor();
  expect(await barriers(page)).toEqual([]);
  await link(page, 'Next').click();
  await sees(uses, 'Part 30');
  expect(await uses.locator('tbody tr').count()).toBe(2);
  for (const tab of ['Tools', 'Dependencies']) {
    await openTab(page, tab);
    await link(uses, 'lab/ordering 1').waitFor();
  }
});
