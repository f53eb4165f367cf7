/** A public revision as an OCI artifact. It holds only what can never change, and not the shed's address. */
import { sha256Of } from '../../formats/files.js';
import { jsonParts } from '../../formats/json-parts.js';
import { tagOf } from '../../formats/version-tags.js';
import type { Pace } from '../../platform/http/pace.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { Component } from '../exports/components.js';
import { SBOM_TYPE, writeSbom } from '../exports/sbom.js';
import type { OciDocument } from './oci-document.entity.js';

export const MANIFEST_TYPE = 'application/vnd.oci.image.manifest.v1+json';
export const EMPTY_CONFIG = Buffer.from('{}');

const OWN_TYPES = 'application/vnd.galaxy-shed';
// Not OCI's own types for layers, which clients unpack: the archive has to arrive as it is, to match its sha256.
const COMPRESSIONS: Partial<Record<string, string>> = { '.tar.gz': '+gzip', '.tar.bz2': '+bzip2', '.tar.xz': '+xz' };

export function digestOf(content: Buffer): string {
  return `sha256:${sha256Of(content)}`;
}

export async function writeArtifact(pace: Pace, component: Component): Promise<OciDocument[]> {
  const { revision } = component;
  const metadata = Buffer.from(`${await joined(pace, jsonParts(metadataOf(component), '  '))}\n`);
  const sbom = Buffer.from(await joined(pace, writeSbom(pace, component)));
  const manifest = Buffer.from(JSON.stringify(manifestOf(revision, metadata, sbom)));
  const document = (role: OciDocument['role'], content: Buffer): OciDocument => ({
    revisionId: revision.id,
    role,
    digest: digestOf(content),
    content,
  });
  return [document('manifest', manifest), document('metadata', metadata), document('sbom', sbom)];
}

async function joined(pace: Pace, parts: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const part of parts) {
    text += part;
    await pace.step();
  }
  return text;
}

function metadataOf({ revision, tools, members, dependencies }: Component): object {
  const pinOf = (pinned: Component): object => ({ ...nameOf(pinned.revision), sha256: pinned.revision.sha256 });
  const { sha256, size, publishedAt, message, declarations } = revision;
  return {
    ...nameOf(revision),
    sha256,
    size,
    publishedAt,
    message,
    tools,
    ...declarations,
    members: members.map(pinOf),
    dependencies: dependencies.map(pinOf),
  };
}

function manifestOf(revision: Revision, metadata: Buffer, sbom: Buffer): object {
  const { installable, version, extension, sha256, size, publishedAt } = revision;
  const titled = (title: string): object => ({ annotations: { 'org.opencontainers.image.title': title } });
  const archive = {
    mediaType: `${OWN_TYPES}.archive.v1.tar${COMPRESSIONS[extension] ?? ''}`,
    digest: `sha256:${sha256}`,
    size,
  };
  return {
    schemaVersion: 2,
    mediaType: MANIFEST_TYPE,
    artifactType: `${OWN_TYPES}.revision.v1`,
    config: descriptorOf('application/vnd.oci.empty.v1+json', EMPTY_CONFIG),
    layers: [
      { ...archive, ...titled(`${installable.name}-${tagOf(version)}${extension}`) },
      { ...descriptorOf(`${OWN_TYPES}.metadata.v1+json`, metadata), ...titled('metadata.json') },
      { ...descriptorOf(SBOM_TYPE, sbom), ...titled('sbom.cdx.json') },
    ],
    annotations: {
      'org.opencontainers.image.created': publishedAt,
      'org.opencontainers.image.vendor': installable.owner,
      'org.opencontainers.image.version': version,
    },
  };
}

function descriptorOf(mediaType: string, content: Buffer): object {
  return { mediaType, digest: digestOf(content), size: content.length };
}
