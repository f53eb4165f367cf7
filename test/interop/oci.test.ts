import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { tempFolder } from '../support/folders.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { OFFLINE } from './support/offline.js';
import { standards } from './support/python.js';
import { useSession } from './support/session.js';

const VERSIONS = ['1.0', '1.1+galaxy2', '2 β'];

const shed = useShed();
const client = useSession(standards, 'standard_clients');
const published = {};

async function skopeo(...args: string[]) {
  const home = tempFolder();
  const env = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, ...OFFLINE };
  return (await promisify(execFile)('skopeo', ['--insecure-policy', ...args], { env })).stdout;
}

const copy = (reference: string, target: string, ...options: string[]) =>
  skopeo('copy', '--src-tls-verify=false', ...options, `docker://${reference}`, target);

beforeAll(async () => {
  const ada = await shed.user('ada');
  const path = await ada.create('sorter');
  for (const version of VERSIONS) {
    const { sha256 } = await ada.publish(path, tool('sort', version), { version });
    const { oci } = await ada.read(`${path}/revisions/${encodeURIComponent(version)}/addresses`);
    published[version] = { sha256, reference: oci.replace('localhost', '127.0.0.1') };
  }
});

test.each(VERSIONS)('skopeo copies %s, by its tag and by its digest', async (version) => {
  const { sha256, reference } = published[version];
  const [folder, layout] = [tempFolder(), tempFolder()];
  await copy(reference, `dir:${folder}`);
  expect(sha256Of(readFileSync(join(folder, sha256)))).toBe(sha256);

  const digest = sha256Of(readFileSync(join(folder, 'manifest.json')));
  await copy(reference.replace(/:[^:]+$/, `@sha256:${digest}`), `oci:${layout}:copy`, '--preserve-digests');
  expect(readdirSync(join(layout, 'blobs/sha256'))).toEqual(expect.arrayContaining([digest, sha256]));
});

test.each(VERSIONS)('ORAS pulls %s', async (version) => {
  const { sha256, reference } = published[version];
  const [archive, metadata, sbom] = (await client('oras_pull', reference, tempFolder())).map((path) =>
    readFileSync(path),
  );
  expect(sha256Of(archive)).toBe(sha256);
  expect(JSON.parse(metadata)).toMatchObject({ owner: 'ada', name: 'sorter', version, sha256 });
  expect(JSON.parse(sbom).bomFormat).toBe('CycloneDX');
});

test('skopeo lists the tags, is told not to push, and signs in with a token', async () => {
  const { reference } = published['1.0'];
  const { Tags } = JSON.parse(await skopeo('list-tags', '--tls-verify=false', `docker://${reference.slice(0, -4)}`));
  expect(Tags).toEqual(['1.0', '1.1_galaxy2', '_2_20_ce_b2', 'latest']);
  await expect(copy(reference, `docker://${reference}-new`, '--dest-tls-verify=false')).rejects.toThrow('pulling only');

  await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
  await expect(copy(reference, `dir:${tempFolder()}`)).rejects.toThrow('not signed in');
  await copy(reference, `dir:${tempFolder()}`, '--src-creds', `anyone:${shed.adminToken}`);
});
