/** A git or AiiDAlab source restates part of a record with each new latest release, over whatever was edited by hand. */
import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { z } from 'zod';
import { isGitUrl, parseReleaseLine, subdirectoryOf } from '../../formats/git/release-line.js';
import { Database } from '../../platform/database/database.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import type { Origin } from '../../registry/revisions/revisions.schemas.js';
import { Source, SourceMemo } from './source.entities.js';
import { memoKey, type Visit } from './visit.js';

const RecordSource = z
  .object({
    kind: z.enum(['git', 'aiidalab']),
    url: z.string().describe('The repository or archive that its releases come from'),
    fields: z.array(z.string()).describe('Those that it set last time. Until that is known, all that it may set'),
  })
  .meta({ id: 'RecordSource' });

export const RecordSources = z.object({ sources: z.array(RecordSource) }).meta({ id: 'RecordSources' });
export type RecordSources = z.infer<typeof RecordSources>;

/** The memo holds the source's URL at the time, because it says nothing of a source that has been pointed elsewhere. */
type Restated = Omit<z.infer<typeof RecordSource>, 'kind'> & { sourceUrl: string };

const OF_SHED_YML = ['synopsis', 'description', 'homepage', 'sourceUrl', 'license', 'tags'];
const OF_OVERRIDES = ['title', 'authors', 'icon', 'state', 'documentationUrl'];

/** Notes which fields of an installable's record the visit has just set. */
export function rememberRestated(visit: Visit, name: string, { url }: Origin, record: object): Promise<void> {
  const restated: Restated = { sourceUrl: visit.source.url, url, fields: Object.keys(record) };
  return visit.remember(['record', name], restated);
}

@Injectable()
export class RecordSourcesService {
  constructor(private readonly db: Database) {}

  async of({ id, owner, name }: Installable): Promise<RecordSources> {
    const db = this.db.manager;
    const all = await db.find(Source, { where: { owner, kind: Not('toolinfo') }, order: { id: 'ASC' } });
    const candidates = all.filter((source) => (source.name ?? name) === name);
    const [recordKey, linesKey] = [memoKey(['record', name]), memoKey(['lines', name])];
    const memos = await db.findBy(SourceMemo, {
      sourceId: In(candidates.map((source) => source.id)),
      key: In([recordKey, linesKey]),
    });
    const last = await db.findOne(Revision, {
      where: { installableId: id, origin: Not(IsNull()) },
      order: { id: 'DESC' },
    });
    const sources = candidates.flatMap((source) => {
      const kind = source.kind as 'git' | 'aiidalab';
      const own = memos.filter(({ sourceId }) => sourceId === source.id);
      const restated = own.find(({ key }) => key === recordKey)?.value as Restated | undefined;
      if (restated?.sourceUrl === source.url) return { kind, url: restated.url, fields: restated.fields };
      if (!last?.origin || !(kind === 'git' ? leadsTo(source, last.origin) : own.length > 0)) return [];
      const fields = restated?.fields ?? [...OF_SHED_YML, ...(last.overrides?.metadata ? OF_OVERRIDES : [])];
      return { kind, url: last.origin.url, fields };
    });
    return { sources: sources.filter(({ fields }) => fields.length > 0) };
  }
}

function leadsTo({ url, options }: Source, origin: Origin): boolean {
  if (!isGitUrl(url)) return url === origin.url;
  const { repository, subdirectory } = parseReleaseLine(url);
  return repository === origin.url && subdirectoryOf(options.subdirectory ?? subdirectory) === origin.subdirectory;
}
