import { api } from '../api/client';
import type { Found, Guess, SearchQuery } from '../api/types';
import { type Paging, usePaging } from './paging';

export type Search = Paging<Found, Guess>;

/** One page of a search for installables. Show it with `SearchResults`, which says when the results are guesses. */
export function useSearch(filter: () => SearchQuery, size: number): Search {
  return usePaging<SearchQuery, Found, Guess>(filter, (query) => api.GET('/installables', { params: { query } }), size);
}
