/** Every list is `{items, total, next}`. A route returns a `Slice`, which gets its `next` as it is sent. */
import { z } from 'zod';

export const PageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  offset: z.coerce.number().int().min(0).max(1_000_000_000).default(0),
});

export type PageQuery = z.infer<typeof PageQuery>;

export interface Page<Item> {
  items: Item[];
  total: number;
  next: string | null;
}

export function pageOf(item: z.ZodType): z.ZodType {
  const next = z.string().nullable().describe('The URL of the next page');
  return z.object({ items: z.array(item), total: z.int(), next });
}

export class Slice<Item> {
  constructor(
    readonly items: Item[],
    readonly total: number,
    readonly page: PageQuery,
    /** A list may have more fields, beside its items. */
    readonly more: object = {},
  ) {}

  /** Cuts a page out of a list that is short enough to load whole. */
  static of<Item>(all: readonly Item[], page: PageQuery): Slice<Item> {
    return new Slice(all.slice(page.offset, page.offset + page.limit), all.length, page);
  }

  toPage(publicUrl: string, requestUrl: string): Page<Item> {
    const { items, total, page, more } = this;
    const offset = page.offset + page.limit;
    if (offset >= total) return { items, total, next: null, ...more };
    const next = new URL(requestUrl, publicUrl);
    next.searchParams.set('offset', String(offset));
    return { items, total, next: publicUrl + next.pathname + next.search, ...more };
  }
}
