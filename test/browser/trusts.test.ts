import { expect, test } from '@jest/globals';
import { COMMIT, RUN } from '../support/ci-providers.js';
import { tool } from '../support/packages.js';
import { answer, useTrustingShed } from '../trusted/support.js';
import { barriers, button, confirm, field, fill, link, openTab, sees, useBrowser } from './support/browser.js';

const { ci, shed, trust, jobOf } = useTrustingShed();
const visitors = useBrowser(() => shed.url);

test('an admin trusts a workflow, closes the other ways and removes it, and the revision shows its run', async () => {
  const [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await ada.put('/groups/lab/members/bob', { role: 'admin' }).expect(200);
  const page = await visitors.open('/owners/lab', ada);
  await openTab(page, 'Trusted publishing');
  await confirm(button(page, 'Trust a workflow'), {
    Repository: 'lab/tools',
    'Workflow file': 'publish.yml',
    Named: 'main',
  });
  await sees(page, 'refs/heads/main');
  await confirm(button(page, 'Allow only trusted workflows'));
  await sees(page, 'Only trusted workflows may publish what lab controls');

  const job = await jobOf('lab/tools');
  const path = await job.create('lab/sort');
  await job.publish(path, tool('sort', '1.0'));
  expect(await answer(ada.upload(path, tool('sort', '2.0')))).toMatch(/^trusted-only/);
  const revision = await visitors.open('/view/lab/sort');
  await sees(revision, '.github/workflows/publish.yml');
  const hrefs = await Promise.all([COMMIT.slice(0, 12), RUN].map((name) => link(revision, name).getAttribute('href')));
  expect(hrefs).toEqual(
    [`commit/${COMMIT}`, `actions/runs/${RUN}/attempts/1`].map((end) => `${ci.site('github')}/lab/tools/${end}`),
  );
  expect(await barriers(revision)).toEqual([]);

  await trust(bob, 'lab', 'bob/tools', { provider: 'gitlab', environment: 'shed', installables: ['cut'] });
  await ada.put('/groups/lab/members/bob', { role: 'member' }).expect(200);
  const member = await visitors.open('/owners/lab/trusts', bob, { viewport: { width: 375, height: 700 } });
  await sees(member, 'Suspended');
  expect([await member.getByRole('main').getByRole('button').count(), await barriers(member)]).toEqual([0, []]);

  await page.reload();
  await confirm(button(page, 'Take over'));
  await confirm(button(page, 'Remove').first());
  await job.get('/me').expect(401);
  expect((await ada.read('/owners/lab/trusts')).items).toMatchObject([
    { repository: 'bob/tools', environment: 'shed', installables: ['lab/cut'], addedBy: 'ada', suspended: false },
  ]);
});

test('a user is told that a private repository needs its ids, and gives them', async () => {
  const cyd = await shed.user('cyd');
  ci.privateRepositories.add('cyd/private');
  visitors.expectErrors(/422/);
  const page = await visitors.open('/account/trusts', cyd);
  await button(page, 'Trust a workflow').click();
  const dialog = page.getByRole('dialog');
  await field(dialog, 'Provider').selectOption(ci.site('gitlab'));
  await fill(dialog, { Repository: 'cyd/private' });
  await button(dialog, 'Trust a workflow').click();
  await sees(dialog, 'shows no public repository cyd/private');
  await dialog.getByText('For a private repository').click();
  await fill(dialog, { "Repository's id": '41', "Namespace's id": '42' });
  expect(await barriers(page)).toEqual([]);
  await button(dialog, 'Trust a workflow').click();
  await sees(page, /\(id\s41\)/);
});
