import { computed, type ComputedRef } from 'vue';
import type { SearchQuery } from '../api/types';
import { useQuery } from './query';

const FILTERS = [
  'type',
  'tag',
  'owner',
  'input',
  'output',
  'broken',
  'audience',
  'useCase',
  'topic',
  'state',
  'language',
  'technology',
];

/** The filters that the URL's query sets, without the words. */
export function useSearchFilter(): ComputedRef<SearchQuery> {
  const chosen = FILTERS.map((name) => [name, useQuery(name)] as const);
  return computed(() => Object.fromEntries(chosen.flatMap(([name, { value }]) => (value ? [[name, value]] : []))));
}
