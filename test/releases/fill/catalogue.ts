import { join } from 'node:path';
import { AWKWARD_TEXT } from '../../admin/support.js';
import { Cli, commandIn } from '../../cli/cli.js';
import { tool } from '../../support/packages.js';
import type { Build, Deployment } from '../support/deployment.js';
import type { Accounts } from './accounts.js';
import { SORT } from './packages.js';

export async function fillCatalogue({ admin }: Deployment, release: Build, { author, curator }: Accounts) {
  await admin.post('/tags', { name: 'Ecology of soils', description: 'What lives there' }).expect(201);
  await admin
    .put('/vocabularies/audiences/ecologists', { label: 'Ecologists', description: 'In the field' })
    .expect(200);
  await new Cli(admin, {}, commandIn(release.root)).ok(['guides', 'load', join(release.root, 'examples/guides')]);

  const annotations = {
    audiences: ['ecologists'],
    topics: ['topic_0080'],
    broken: { reason: 'On gzip' },
    tester: true,
  };
  await author.patch(SORT, { subtitle: 'A sorter', comment: 'Say what it is' }).expect(200);
  await curator.patch(`${SORT}/annotations`, annotations).expect(200);
  await author.patch(`${SORT}/annotations`, { notes: 'Spam' }).expect(200);
  const [spam, kept] = (await curator.read('/edits')).items;
  await curator.post(`/edits/${spam.id}/undo`).expect(200);
  await curator.put(`/edits/${spam.id}/hidden`).expect(200);
  await curator.put(`/edits/${kept.id}/patrolled`).expect(200);

  const items = [{ owner: 'lab', name: 'sort', version: '2.0', note: 'Start here' }];
  await author.post('/lists', { title: 'First steps', description: AWKWARD_TEXT, published: true, items }).expect(201);
  await admin.put('/lists/1/featured').expect(200);
  await author.post('/lists', { title: 'A draft', items }).expect(201);
  await author.post('/lists', { title: 'A mistake', items }).expect(201);
  await author.delete('/lists/3').expect(204);
  await author.put('/me/favourites/lab/sort').expect(200);

  // These reads write: they are counted, and the OCI manifest is kept from its first request on.
  for (const part of ['archive', 'citation', 'environment']) await author.bytes(`${SORT}/revisions/2.0/${part}`);
  await author.request('get', '/v2/lab/sort/manifests/2.0').expect(200);
}

/** The shed has to run with SHED_REQUIRE_REVIEW. */
export async function fillReviews({ admin }: Deployment, { author }: Accounts) {
  for (const name of ['pending', 'rejected']) await author.publish(await author.create(name), tool(name, '1'));
  await admin.post('/reviews/author/rejected/reject', { reason: 'It has no tests' }).expect(200);
}
