import { text } from 'node:stream/consumers';
import { eventually, type Host, TestSource } from '../../support/host.js';
import { setupCfg, tool } from '../../support/packages.js';
import { type Build, Deployment } from '../support/deployment.js';
import type { Accounts } from './accounts.js';
import { SORT } from './packages.js';

/** The shed has to run its jobs. Each is waited for, so that none is cut short. */
export async function fillAutomation(release: Build, { author }: Accounts, host: Host) {
  const received: { body: string; headers: Record<string, string> }[] = [];
  const hookUrl = host.serve(`/${release.name}/hook`, async (request, response) => {
    received.push({ body: await text(request), headers: request.headers });
    response.writeHead(204).end();
  });
  const webhook = (await author.post('/webhooks', { url: hookUrl, owner: 'lab', name: 'sort' }).expect(201)).body;
  await author.put(`${SORT}/revisions/1.0+galaxy0/yank`, { reason: 'It has a rebuild' }).expect(200);
  await eventually(
    async () => (await author.read(`/webhooks/${webhook.id}/deliveries`)).items[0].status === 'delivered',
  );

  const repository = host.repository(`merge-${release.name}`);
  repository.commit({ ...tool('merge', '1'), '.shed.yml': 'name: merge\ndescription: Merges\n' }, 'v1');
  const source = await TestSource.add(author, repository.line('@main:'), { name: 'merge' });

  const app = host.repository(`bands-${release.name}`);
  app.commit({ 'setup.cfg': setupCfg('Bands') }, 'v1');
  const releases = [{ url: app.line('@main:'), environment: { python_requirements: ['ase'] } }];
  await TestSource.add(author, host.serve(`/${release.name}/apps.yaml`, { bands: { releases } }));

  const record = { name: 'plates', title: 'Plates', description: 'Reads plates', url: 'https://plates.example.org/' };
  await TestSource.add(author, host.serve(`/${release.name}/toolinfo.json`, record));
  return { webhook: { ...webhook, received }, source: source.view };
}

export async function fillImports(shed: Deployment, release: Build) {
  await (
    await Deployment.external()
  ).serving(release, async ({ admin, publicUrl }) => {
    await admin.post('/groups', { name: 'upstream' }).expect(201);
    const path = await admin.create('upstream/trim');
    for (const version of ['1', '2']) await admin.publish(path, tool('trim', version));
    await shed.operator(release).ok(['admin', 'import', publicUrl]);
  });
}
