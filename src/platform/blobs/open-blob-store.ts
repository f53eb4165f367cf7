import { join } from 'node:path';
import type { Settings } from '../config/settings.js';
import type { BlobStore } from './blob-store.js';
import { DiskBlobStore } from './disk-blob-store.js';
import { S3BlobStore } from './s3-blob-store.js';
import { S3Client } from './s3-client.js';
import type { Scratch } from './scratch.js';

export async function openBlobStore({ env, dataDir }: Settings, scratch: Scratch): Promise<BlobStore> {
  if (!env.SHED_S3_URL) return new DiskBlobStore(join(dataDir, 'blobs'), scratch);
  const client = new S3Client({
    region: env.SHED_S3_REGION,
    accessKeyId: env.SHED_S3_ACCESS_KEY_ID ?? '',
    secretAccessKey: env.SHED_S3_SECRET_ACCESS_KEY ?? '',
  });
  return S3BlobStore.connect(env.SHED_S3_URL, client);
}
