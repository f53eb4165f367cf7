import { Injectable } from '@nestjs/common';
import { Database, insertUnlessTaken, likePattern } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../audit/audit-log.js';
import type { Caller } from '../auth/caller.js';
import { NOT_FOR_GALAXY } from '../installables/installable-views.js';
import { Tag, tagKey } from './tag.entities.js';
import type { NewTag, TagView } from './tags.schemas.js';

const UNDER_REVIEW = 'SELECT id FROM installables WHERE review IS NOT NULL';

/** SQL for the tags whose key passes a test. One that came with installables which are left out is left out too. */
function tagViews(test: string, forGalaxy = false): string {
  const leftOut = forGalaxy ? `${UNDER_REVIEW} UNION ALL ${NOT_FOR_GALAXY}` : UNDER_REVIEW;
  return `SELECT id, name, description, installables FROM tags, LATERAL (
      SELECT count(*) FILTER (WHERE installable_id NOT IN (${leftOut}))::int AS installables, count(*) AS uses
      FROM taggings WHERE tag_id = tags.id
    ) counts
    WHERE key ${test} AND (installables > 0 OR uses = 0 OR NOT implicit) ORDER BY key`;
}

@Injectable()
export class TagsService {
  constructor(private readonly db: Database) {}

  async create(caller: Caller, { name, description }: NewTag): Promise<TagView> {
    await this.db.transaction(async (tx) => {
      if (!(await insertUnlessTaken(tx, Tag, { name, key: tagKey(name), description }))) {
        throw new ShedError('name-taken', `The tag "${name}" exists.`);
      }
      await audit(tx, caller, 'tag.create', {}, { name });
    });
    return this.view(name);
  }

  async view(name: string): Promise<TagView> {
    const [tag] = await this.db.manager.query<TagView[]>(tagViews('= $1'), [tagKey(name)]);
    if (!tag) throw new ShedError('not-found', `There is no tag "${name}".`);
    return tag;
  }

  list(part = '', { forGalaxy = false } = {}): Promise<TagView[]> {
    return this.db.manager.query(tagViews('LIKE $1', forGalaxy), [likePattern(tagKey(part))]);
  }
}
