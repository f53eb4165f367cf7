import { type RouteLocationRaw, useRoute } from 'vue-router';
import { bodyOf } from '../api/client';
import type { Page, PageQuery } from '../api/types';
import { type Loading, useLoad } from './load';

/** `More` is what a reply has beside its items and their total. */
export interface Paging<Item, More = unknown> {
  list: Loading<Page<Item> & More>;
  readonly page: number;
  size: number;
  linkTo: (page: number) => RouteLocationRaw;
}

/** One page of a list, for `PagedList`. Its number is in the URL, so each list on a page needs its own `parameter`. */
export function usePaging<Filter extends object, Item, More = unknown>(
  filter: () => Filter,
  load: (query: Filter & PageQuery) => Promise<{ data?: Page<Item> & NoInfer<More> }>,
  size = 50,
  parameter = 'page',
): Paging<Item, More> {
  const route = useRoute();
  const page = (): number =>
    /^[1-9]\d{0,5}$/.test(String(route.query[parameter])) ? Number(route.query[parameter]) : 1;
  const query = (): Filter & PageQuery => ({ ...filter(), limit: size, offset: (page() - 1) * size });
  return {
    list: useLoad(query, (asked) => bodyOf(load(asked)), { keep: true }),
    get page() {
      return page();
    },
    size,
    linkTo: (number) => ({ query: { ...route.query, [parameter]: number > 1 ? number : undefined } }),
  };
}
