/** The command signs what the shed stores, which for a suite or an unchanged upload is not what was sent. */
import { join } from 'node:path';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { digestOfUpload } from '../../formats/suite-manifest.js';
import type { KeyView } from '../../registry/keys/keys.schemas.js';
import type { RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { withScratchFolder } from '../cleanup.js';
import { type Client, revisionRoute } from '../client.js';
import { unless } from '../failures.js';
import { signFile } from '../gpg.js';
import { ownerRoute } from '../session.js';
import { checkManifest, downloadArchive, manifestIn, openArchive } from '../stored-archive.js';

/** Signs after checking the bytes against their sha256, a suite's pins and, if given, the local files' digest. */
export function signStored(
  client: Client,
  revision: RevisionView,
  { key, filesDigest }: { key?: string; filesDigest?: string },
): Promise<RevisionView> {
  return withScratchFolder(async (folder) => {
    const path = join(folder, 'archive');
    await downloadArchive(client, revision, path);
    const archive = await openArchive(path, join(folder, 'spool'));
    if (revision.type === 'suite') checkManifest(revision, await manifestIn(archive), revision.members);
    if (filesDigest !== undefined && filesDigest !== digestOfUpload(archive.files, revision.type)) {
      throw new ShedError(
        'checksum-mismatch',
        `The stored archive of ${formatName(revision)} does not hold your files.`,
      );
    }
    const form = new FormData();
    form.set('signature', new Blob([await signFile(path, key)]), 'archive.asc');
    return client.send<RevisionView>('POST', `${revisionRoute(revision)}/signatures`, form);
  });
}

/** Throws unless one of `owners` has the key. The shed checks this too, but only once the installable exists. */
export async function requireKnownKey(client: Client, armored: string, owners: readonly string[]): Promise<void> {
  const { keyStatus, readPublicKey, readSignature, signerRefusal } = await import('../../formats/openpgp/index.js');
  const signature = await readSignature(Buffer.from(armored));
  const keyIds = [signature, ...(signature.cosignatures ?? [])].map(({ keyId }) => keyId);
  let refusal = signerRefusal(signature.keyId, owners);
  for (const owner of owners) {
    const path = await unless('not-found', ownerRoute(client, owner));
    for (const key of path === undefined ? [] : await client.all<KeyView>(`${path}/keys`)) {
      // Another key of the owner's, which this release cannot read, must not stop the publish.
      const parts = (await unless('invalid-key', readPublicKey(key.armoredKey)))?.parts ?? [];
      for (const { keyId } of parts.filter((part) => keyIds.includes(part.keyId))) {
        const status = key.status === 'valid' ? keyStatus(parts, keyId) : key.status;
        if (status === 'valid') return;
        refusal = signerRefusal(keyId, owners, status);
      }
    }
  }
  throw refusal;
}
