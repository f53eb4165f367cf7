// No route makes these callers, so the policy and the services are asked directly.
import { expect, test } from '@jest/globals';
import { importBuilt } from '../support/built.js';
import { tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const { allows } = await importBuilt('registry/access/policy');
const { CredentialsService } = await importBuilt('registry/auth/credentials.service');
const { findInstallable } = await importBuilt('registry/installables/find-installable');
const { InstallablesService } = await importBuilt('registry/installables/installables.service');
const { PublishService } = await importBuilt('registry/publishing/publish.service');
const { blobOf } = await importBuilt('platform/blobs/blob-store');

const shed = useShed();
const RULES = [
  'session',
  'self.manage',
  'user.manage',
  'installable.publish',
  'installable.withdraw',
  'installable.admin',
  'site.admin',
];
const target = { owner: 'admin', installable: { owner: 'admin', name: 'x', controller: 'admin', grants: [] } };
const allowed = (caller: object) => RULES.filter((rule) => allows(caller, rule, target));

test('a caller without a token has only the scopes that it was given', async () => {
  const credentials = shed.running.app.get(CredentialsService);
  expect(allowed(await credentials.identify(shed.adminToken))).toEqual(RULES);
  const source = await credentials.onBehalfOf('admin', false);
  expect(allowed(source)).toEqual(['installable.publish']);
  expect(allowed({ ...source, scopes: [] })).toEqual([]);
});

test('an actor that is not a user has no rights by its name, and publishes with those that it is given', async () => {
  await shed.admin.post('/groups', { name: 'lab' }).expect(201);
  const path = await shed.admin.create('lab/sorter');
  const { app } = shed.running;
  const service = { ...(await app.get(CredentialsService).onBehalfOf('admin', false)), kind: 'service' };
  expect(allowed(service)).toEqual([]);

  const named = { owner: 'lab', name: 'other', type: 'tool', synopsis: '' };
  const installables = app.get(InstallablesService);
  await expect(installables.create({ ...service, groups: new Map() }, named)).rejects.toMatchObject({
    code: 'forbidden',
  });
  await installables.create({ ...service, name: 'ci:lab/tools' }, named);

  const installable = await findInstallable(shed.db.manager, { owner: 'lab', name: 'sorter' });
  const upload = { archive: blobOf(tarball(tool('sort', '1'))), message: '', public: true };
  await app.get(PublishService).publish({ ...service, name: 'ci:lab/tools' }, installable, upload);
  expect((await shed.admin.read(`${path}/audit`)).items).toMatchObject([
    { action: 'revision.publish', actor: 'ci:lab/tools', actorKind: 'service' },
    { action: 'installable.create', actor: 'admin', actorKind: 'user' },
  ]);
});
