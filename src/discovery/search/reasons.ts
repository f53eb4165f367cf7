import { excerptOf } from '../../formats/search/excerpt.js';
import { plainText } from '../../formats/search/passages.js';
import type { RankedInstallable } from './ranking.js';
import type { SearchMatch } from './search.schemas.js';

const MAX_REASONS = 4;

/** Says where the words were found in an installable, the best place first. */
export function reasonsFor({ hits, help }: RankedInstallable, words: readonly string[]): SearchMatch[] {
  const reasons = new Map<string, SearchMatch>();
  const placed = (hits ?? []).map(([hit, passage], index) => ({ hit: hit ?? 0, passage, word: words[index - 1] }));
  for (const { passage, word } of placed.sort((left, right) => right.hit - left.hit)) {
    if (!passage) continue;
    const text = excerptOf(passage.text, word ? [word] : words);
    if (!reasons.has(text)) reasons.set(text, { field: passage.field, text, tool: passage.tool });
  }
  const shown = [...reasons.values()];
  if (!help) return shown.slice(0, MAX_REASONS);
  const onlyInHelp = words.filter((_, index) => !hits?.[index + 1]?.[1]);
  const text = excerptOf(plainText(help.text), onlyInHelp);
  return [...shown.slice(0, MAX_REASONS - 1), { field: 'help', text, tool: help.tool }];
}
