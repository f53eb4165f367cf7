import { computed, type ComputedRef } from 'vue';
import { api, bodyOf } from '../api/client';
import type { Vocabularies } from '../api/types';
import { useLoadOnce } from './load';

export type TermLabels = Record<keyof Vocabularies, Record<string, string>>;

/** Until they have loaded, or if they cannot be, a term stands for its label. */
export function useTermLabels(): ComputedRef<TermLabels> {
  const all = useLoadOnce(() => bodyOf(api.GET('/vocabularies')));
  const labels = (name: keyof Vocabularies): Record<string, string> =>
    Object.fromEntries(all.data?.[name].map(({ term, label }) => [term, label]) ?? []);
  return computed(() => ({ audiences: labels('audiences'), useCases: labels('useCases') }));
}
