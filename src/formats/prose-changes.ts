/** These functions take one change out of a text that others have changed since. */
import { type Places, placesOf } from './token-places.js';

/** Fewer words could be anyone's, so in a text that has been rewritten they count only as a line of their own. */
const DISTINCT_WORDS = 3;
/** Of a passage that has been partly rewritten, this many words in a row are no chance. */
const QUOTED_WORDS = 5;
/** Scripts without spaces have a token for each character. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;
const TOKEN = new RegExp(String.raw`(?:(?!${UNSPACED})[\p{L}\p{N}\p{M}])+|[^\S\n]+|.`, 'gsu');

/** The tokens from `start` up to `end` took the place of `replaced`. */
interface Hunk {
  start: number;
  end: number;
  replaced: string;
}

/** What has become of the changed text's tokens. */
interface Trace {
  tokens: string[];
  now: string[];
  places: Places;
  isMostlyKept: boolean;
}

/** What `is` would say had `was` not been changed to `became`. Where it has been rewritten since, nothing comes back. */
export function withoutChange(was: string, became: string, is: string): string {
  const [changed, now] = [tokensOf(became), tokensOf(is)];
  const places = placesOf(changed, now);
  const hunks = hunksOf(tokensOf(was), changed);
  const result = [...now, ''];
  const restored = new Map<number, string>();
  const kept = changed.filter((_, index) => places[index] !== undefined);
  const trace = { tokens: changed, now, places, isMostlyKept: countWords(kept) * 2 >= countWords(changed) };
  for (const hunk of hunks) {
    const place = placeIfIntact(hunk, trace);
    if (place !== undefined) restored.set(place, (restored.get(place) ?? '') + hunk.replaced);
    for (const run of runsOf(places.slice(hunk.start, hunk.end))) {
      const isQuoted = countWords(run.map((index) => now[index] ?? '')) >= QUOTED_WORDS;
      // A space alone may have matched by chance, unless the hunk is no more than that.
      const isOwn =
        run.some((index) => isVisible(now[index] ?? '')) || !changed.slice(hunk.start, hunk.end).some(isVisible);
      if ((place !== undefined && isOwn) || isQuoted) for (const index of run) result[index] = '';
    }
  }
  const added = hunks.flatMap(({ start, end }) => changed.slice(start, end).join('').split('\n'));
  const text = result.map((token, index) => (restored.get(index) ?? '') + token).join('');
  return withoutCopies(text, added, was);
}

function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

function countWords(tokens: readonly string[]): number {
  return tokens.filter((token) => /[\p{L}\p{N}]/u.test(token)).length;
}

function isVisible(token: string): boolean {
  return token.trim() !== '';
}

/** Spaces match anywhere, so they alone do not part two hunks. */
function hunksOf(before: string[], after: string[]): Hunk[] {
  const places = placesOf(after, before);
  const isAnchor = (index: number): boolean => places[index] !== undefined && isVisible(after[index] ?? '');
  const anchors = [...after.keys()].filter(isAnchor).map((index): [number, number] => [index, places[index] ?? 0]);
  const hunks: Hunk[] = [];
  let [start, from] = [0, 0];
  for (const [index, place] of [...anchors, [after.length, before.length] as const]) {
    let [end, to] = [index, place];
    while (start < end && from < to && after[start] === before[from]) [start, from] = [start + 1, from + 1];
    while (start < end && from < to && after[end - 1] === before[to - 1]) [end, to] = [end - 1, to - 1];
    if (start < end || from < to) hunks.push({ start, end, replaced: before.slice(from, to).join('') });
    [start, from] = [index + 1, place + 1];
  }
  return hunks;
}

/** Where a hunk starts now, if all of it is still there, and it is too long or too well placed for chance. */
function placeIfIntact({ start, end }: Hunk, { tokens, now, places, isMostlyKept }: Trace): number | undefined {
  const own = places.slice(start, end).filter((_, offset) => isVisible(tokens[start + offset] ?? ''));
  if (own.includes(undefined)) return undefined;
  const previous = tokens.slice(0, start).findLastIndex(isVisible);
  const following = tokens.findIndex((token, index) => index >= end && isVisible(token));
  const hasNeighbour = [previous, following].some((index) => places[index] !== undefined);
  const isOutermost = own.includes(now.findIndex(isVisible)) || own.includes(now.findLastIndex(isVisible));
  // In doubt a word goes, since it was hidden for a reason.
  const isPlaced = hasNeighbour || isOutermost || (own.length > 0 && isMostlyKept);
  if (!isPlaced && countWords(tokens.slice(start, end)) < DISTINCT_WORDS) return undefined;
  const first = places.slice(start, end).find((place) => place !== undefined);
  return first ?? (places.slice(0, start).findLast((place) => place !== undefined) ?? -1) + 1;
}

/** The stretches of consecutive indexes. */
function runsOf(places: Places): number[][] {
  const runs: number[][] = [];
  for (const [index, place] of places.entries()) {
    if (place === undefined) continue;
    if (places[index - 1] === place - 1) runs.at(-1)?.push(place);
    else runs.push([place]);
  }
  return runs;
}

/** A passage may also have been moved or repeated. */
function withoutCopies(text: string, added: readonly string[], original: string): string {
  const passages = new Set(added.map((line) => line.trim()).filter((line) => !original.includes(line)));
  const lines = text.split('\n').filter((line) => !passages.has(line.trim()));
  return [...passages]
    .filter((passage) => countWords(tokensOf(passage)) >= DISTINCT_WORDS)
    .reduce((rest, passage) => rest.replaceAll(passage, ''), lines.join('\n'))
    .trim();
}
