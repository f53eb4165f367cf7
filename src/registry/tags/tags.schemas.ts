import { z } from 'zod';
import { line, prose } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';

export const tagName = line(100).min(1, 'cannot be empty');

export const NewTag = z.strictObject({ name: tagName, description: prose(2000).default('') });
export const TagQuery = PageQuery.extend({ q: z.string().optional().describe('Part of a name') });

export const TagView = z
  .object({
    id: z.int(),
    name: z.string(),
    description: z.string(),
    installables: z.int().describe('How many have it'),
  })
  .meta({ id: 'Tag' });

export type NewTag = z.infer<typeof NewTag>;
export type TagQuery = z.infer<typeof TagQuery>;
export type TagView = z.infer<typeof TagView>;
