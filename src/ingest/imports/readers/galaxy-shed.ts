import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { hasStatus } from '../../../formats/errors/fetch-error.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { formatName, INSTALLABLE_TYPES, type InstallableName } from '../../../formats/names.js';
import { statementOf } from '../../../formats/statement.js';
import { path, type Remote } from '../../../formats/toolshed/remote.js';
import { clonePathOf } from '../../../formats/toolshed/repositories.js';
import { blobOfFile, type BlobSource } from '../../../platform/blobs/blob-store.js';
import { InstallableRef, newVersion, RevisionRef, time } from '../../../platform/http/fields.js';
import { UNDER_REVIEW } from '../../../registry/access/visibility.js';
import { Details as RecordDetails, NO_DETAILS } from '../../../registry/installables/details.schemas.js';
import { RecordChange } from '../../../registry/installables/installables.schemas.js';
import { usableMetadata } from './metadata.js';
import type { RemoteRepository, RemoteRevision, RemoteSignature, ShedReader, TryList } from './shed-reader.js';

const PAGE_SIZE = 1000;

// These schemas name only the fields that are used, so that the remote may run another release.
const text = z.string().nullable();
const date = time.transform((iso) => new Date(iso));
const changeset = z.string().regex(/^[0-9a-f]{12,40}$/);

const Installable = z.object({
  type: z.enum(INSTALLABLE_TYPES),
  review: text.default(null),
  synopsis: text,
  description: text,
  homepage: text,
  sourceUrl: text,
  license: text,
  tags: z.array(z.string()),
  deprecationReason: text,
  successor: InstallableRef.nullable(),
  downloads: z.int().nonnegative(),
  createdAt: date,
});

const PublicRevision = z.object({
  public: z.literal(true),
  changeset,
  version: newVersion,
  baseVersion: z.string(),
  rebuild: z.int32().nullable(),
  sha256: z.string(),
  message: z.string(),
  publishedAt: date,
  signed: z.boolean(),
  yankReason: text,
  quarantineReason: text,
  replacement: RevisionRef.nullable(),
});

// The remote may list private revisions too, if the import has a token.
const Revision = z.discriminatedUnion('public', [PublicRevision, z.object({ public: z.literal(false) })]);
const Pins = z.array(RevisionRef.extend({ changeset }));
const RemoteDetails = RecordDetails.catch(NO_DETAILS);
const Details = z.object({
  // A shed of an earlier release keeps no statements.
  statement: z.object(RecordChange.shape).transform(statementOf).catch({}),
  license: z.object({ source: z.string() }).nullish(),
  members: Pins,
  dependencies: Pins,
  signatures: z.array(z.object({ signer: z.string(), fingerprint: z.string(), armored: z.string() })),
});
const Key = z.object({ fingerprint: z.string(), armoredKey: z.string(), status: z.string() });

export class GalaxyShed implements ShedReader {
  private readonly keys = new Map<string, z.infer<typeof Key>[]>();

  constructor(private readonly remote: Remote) {}

  async list(owner: string | undefined, tryList: TryList): Promise<InstallableName[]> {
    const Listed = InstallableRef.extend({ type: z.string() });
    const all = (await tryList(owner, () => this.all(Listed, '/api/v1/installables', { owner, sort: 'name' }))) ?? [];
    return all.filter(({ type }) => type !== 'external').map(({ owner, name }) => ({ owner, name }));
  }

  async describe(wanted: InstallableName): Promise<RemoteRepository | undefined> {
    const name = { owner: wanted.owner, name: wanted.name };
    const route = path`/api/v1/installables/${name.owner}/${name.name}`;
    const found = await this.remote.json(Installable, route).catch((error: unknown) => {
      if (!hasStatus(error, 404)) throw error;
    });
    // A token may see an installable that is under review, which exists for nobody else.
    if (!found || UNDER_REVIEW.has(found)) return undefined;
    const { type, createdAt, downloads, deprecationReason: reason, successor } = found;
    const revisions = (await this.all(Revision, `${route}/revisions`)).filter((revision) => revision.public);
    const { record } = await this.remote.json(z.object({ record: RemoteDetails }), `${route}/record`);
    return {
      ...name,
      type,
      createdAt,
      downloads,
      clonePath: clonePathOf(name),
      mayHaveLog: true,
      metadata: { ...usableMetadata(found), ...record },
      deprecation: reason === null ? null : { reason, successor },
      revisions: revisions.map((revision) => this.revisionOf(name, route, revision)),
    };
  }

  private revisionOf(name: InstallableName, parent: string, revision: z.infer<typeof PublicRevision>): RemoteRevision {
    const { version, baseVersion, rebuild, changeset, yankReason, quarantineReason } = revision;
    const route = parent + path`/revisions/${version}`;
    let asked: Promise<z.infer<typeof Details>> | undefined;
    const details = (): Promise<z.infer<typeof Details>> => (asked ??= this.remote.json(Details, route));
    const download = async (file: string): Promise<BlobSource> => {
      await this.remote.download(`${route}/archive`, {}, (body) => pipeline(body, createWriteStream(file)));
      const archive = await blobOfFile(file);
      if (archive.sha256 === revision.sha256) return archive;
      const label = formatName({ ...name, version });
      throw new ShedError('checksum-mismatch', `The archive of ${label} lacks the sha256 ${revision.sha256}.`);
    };
    return {
      changeset,
      yankReason,
      quarantineReason,
      original: {
        versioning: { version, baseVersion, rebuild, versionSource: 'named' },
        sha256: revision.sha256,
        message: revision.message,
        publishedAt: revision.publishedAt,
        replacement: revision.replacement,
        download,
        statement: () => details().then(({ statement }) => ({ ...statement })),
        pins: () => details().then(({ members, dependencies }) => [...members, ...dependencies]),
        signatures: async () => (revision.signed ? this.withKeys((await details()).signatures) : []),
      },
    };
  }

  private async withKeys(signatures: z.infer<typeof Details>['signatures']): Promise<RemoteSignature[]> {
    const found: RemoteSignature[] = [];
    for (const { signer, fingerprint, armored } of signatures) {
      const key = (await this.keysOf(signer)).find((each) => each.fingerprint === fingerprint);
      if (key) found.push({ armored, key: { ...key, revoked: key.status === 'revoked' } });
    }
    return found;
  }

  private async keysOf(owner: string): Promise<z.infer<typeof Key>[]> {
    if (!this.keys.has(owner)) {
      const { kind } = await this.remote.json(z.object({ kind: z.string() }), path`/api/v1/owners/${owner}`);
      this.keys.set(owner, await this.all(Key, path`/api/v1/${kind}s/${owner}/keys`));
    }
    return this.keys.get(owner) ?? [];
  }

  private async all<Item extends z.ZodType>(item: Item, route: string, query = {}): Promise<z.output<Item>[]> {
    const Page = z.object({ items: z.array(item), total: z.int() });
    const all: z.output<Item>[] = [];
    for (;;) {
      const page = { limit: String(PAGE_SIZE), offset: String(all.length) };
      const { items, total } = await this.remote.json(Page, route, { ...query, ...page });
      all.push(...items);
      if (items.length === 0 || all.length >= total) return all;
    }
  }
}
