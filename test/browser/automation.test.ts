import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, link, openTab, sees, useBrowser } from './support/browser.js';

const host = useHost();
const shed = useShed(() => ({ ...host.allowed, SHED_REQUIRE_REVIEW: 'true' }));
const visitors = useBrowser(() => shed.url);
let author: Client;

beforeAll(async () => {
  author = await shed.user('author');
});

test('a tag is published through a source, reviewed, approved, and told to a webhook', async () => {
  const repository = host.repository('sorter');
  const commit = repository.commit(tool('sort', '1'), 'v1');
  const page = await visitors.open('/account/webhooks', author, { viewport: { width: 375, height: 800 } });
  await confirm(button(page, 'Add webhook'), { URL: host.serve('/hook', 'Thanks') });
  await sees(page, 'whsec_');

  await openTab(page, 'Sources');
  await confirm(button(page, 'Add source'), { URL: repository.line('@main:') });
  await sees(page, 'A real visit would hold 1 revision for review.');
  await confirm(button(page, 'Start'));
  await sees(page, '1 changed');
  expect((await author.read('/sources')).items).toMatchObject([{ skipUnchanged: true }]);
  repository.commit(tool('sort', '2'), 'v1');
  await button(page, 'Visit now').click();
  await sees(page, 'The revision stays as it was published');
  expect(await barriers(page)).toEqual([]);

  const review = await visitors.open('/admin/review', shed.admin);
  await link(review, 'author/sorter').click();
  await sees(review, commit);
  await confirm(button(review, 'Reject'), { Reason: 'It has no tests' });
  await page.goto(`${shed.url}/view/author/sorter`);
  await sees(page, 'It has no tests');
  await button(page, 'Ask for another look').click();
  await sees(page, 'Under review.');
  await review.reload();
  await confirm(button(review, 'Approve'));
  await shed.anonymous.get('/installables/author/sorter/revisions/v1').expect(200);

  await page.goto(`${shed.url}/webhooks/1`);
  await sees(page.getByRole('row', { name: /revision.publish/ }), 'Answered with 200');
  expect(await barriers(page)).toEqual([]);
});

test('an entry from a toolinfo.json links to its home, and only its annotations can be edited', async () => {
  const url = host.serve('/toolinfo.json', {
    name: 'plates',
    title: 'Plates',
    description: 'Reads them',
    url: 'https://example.org/plates',
  });
  const admin = await visitors.open('/account/sources', shed.admin);
  await confirm(button(admin, 'Add source'), { URL: url });
  await confirm(button(admin, 'Start'));
  await link(admin, 'admin/plates').click();
  await sees(admin, 'It is hosted elsewhere');
  await link(admin, 'Edit').click();
  await sees(admin, 'and can be changed only there.');
});
