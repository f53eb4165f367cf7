import { Injectable } from '@nestjs/common';
import { Database, insertUnlessTaken, likePattern } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../audit/audit-log.js';
import type { Caller } from '../auth/caller.js';
import { Tag, tagKey } from './tag.entities.js';
import type { NewTag, TagView } from './tags.schemas.js';

const TAG_VIEWS = `
  SELECT id, name, description, (SELECT count(*)::int FROM taggings WHERE tag_id = tags.id) AS installables FROM tags`;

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
    const [tag] = await this.db.manager.query<TagView[]>(`${TAG_VIEWS} WHERE key = $1`, [tagKey(name)]);
    if (!tag) throw new ShedError('not-found', `There is no tag "${name}".`);
    return tag;
  }

  list(part = ''): Promise<TagView[]> {
    return this.db.manager.query(`${TAG_VIEWS} WHERE key LIKE $1 ORDER BY key`, [likePattern(tagKey(part))]);
  }
}
