import { z } from 'zod';
import { PageQuery } from '../../platform/http/pages.js';
import { REVIEW_STATES } from '../installables/installable.entities.js';

export const ReviewQuery = PageQuery.extend({
  state: z.enum(REVIEW_STATES).optional(),
  owner: z.string().toLowerCase().optional(),
});

export type ReviewQuery = z.infer<typeof ReviewQuery>;
