import { type RouteLocationRaw, useRoute } from 'vue-router';
import { bodyOf } from '../api/client';
import type { Page, PageQuery } from '../api/types';
import { type Loading, useLoad } from './load';

export interface Paging<Item> {
  list: Loading<Page<Item>>;
  readonly page: number;
  size: number;
  linkTo: (page: number) => RouteLocationRaw;
}

/** One page of a list, for `PagedList`. Its number is in the URL, so a page has room for one such list. */
export function usePaging<Filter extends object, Item>(
  filter: () => Filter,
  load: (query: Filter & PageQuery) => Promise<{ data?: Page<Item> }>,
  size = 50,
): Paging<Item> {
  const route = useRoute();
  const page = (): number => (/^[1-9]\d{0,5}$/.test(String(route.query.page)) ? Number(route.query.page) : 1);
  const query = (): Filter & PageQuery => ({ ...filter(), limit: size, offset: (page() - 1) * size });
  return {
    list: useLoad(query, (asked) => bodyOf(load(asked)), { keep: true }),
    get page() {
      return page();
    },
    size,
    linkTo: (number) => ({ query: { ...route.query, page: number > 1 ? number : undefined } }),
  };
}
