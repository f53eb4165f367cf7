/** Taking one change out of a text that others have changed since. */
import { diffArrays } from 'diff';

/** A shorter passage could be anyone's words, so it counts only where it was put, or as a line of its own. */
const DISTINCT_LENGTH = 12;
/** Bounds the work. Texts that differ by more tokens are matched only at their start and end. */
const MAX_DIFFERENCES = 400;

/** The tokens from `start` up to `end` took the place of `replaced`. */
interface Hunk {
  start: number;
  end: number;
  replaced: string;
}

/** What `is` would say had `was` not been changed to `became`. Where it has been rewritten since, nothing comes back. */
export function withoutChange(was: string, became: string, is: string): string {
  const [changed, now] = [tokensOf(became), tokensOf(is)];
  const places = placesOf(changed, now);
  const hunks = hunksOf(tokensOf(was), changed);
  const result = [...now, ''];
  const restored = new Map<number, string>();
  for (const hunk of hunks) {
    const place = placeIfIntact(hunk, changed, places);
    if (place !== undefined) restored.set(place, (restored.get(place) ?? '') + hunk.replaced);
    for (const run of runsOf(places.slice(hunk.start, hunk.end))) {
      const isDistinct = run.map((index) => now[index]).join('').length >= DISTINCT_LENGTH;
      if (place !== undefined || isDistinct) for (const index of run) result[index] = '';
    }
  }
  const added = hunks.flatMap(({ start, end }) => changed.slice(start, end).join('').split('\n'));
  const text = result.map((token, index) => (restored.get(index) ?? '') + token).join('');
  return withoutCopies(text, added, was);
}

function tokensOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}\p{M}]+|[^\S\n]+|./gsu) ?? [];
}

/** For each token of one text, its index in the other, if it is still there. */
function placesOf(from: string[], to: string[]): (number | undefined)[] {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [left, right] = [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];
  const middle = diffArrays(left, right, { maxEditLength: MAX_DIFFERENCES }) ?? [
    { count: left.length, added: false, removed: true },
    { count: right.length, added: true, removed: false },
  ];
  const same = { added: false, removed: false };
  let next = 0;
  return [{ ...same, count: head }, ...middle, { ...same, count: tail }].flatMap(({ count, added, removed }) => {
    if (added) next += count;
    return added ? [] : Array.from({ length: count }, () => (removed ? undefined : next++));
  });
}

/** Spaces match anywhere, so they alone do not part two hunks. */
function hunksOf(before: string[], after: string[]): Hunk[] {
  const places = placesOf(after, before);
  const isAnchor = (index: number): boolean => places[index] !== undefined && after[index]?.trim() !== '';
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

/** Where a hunk starts now, if all its words are still there, and it is too long or too well placed for chance. */
function placeIfIntact(
  { start, end }: Hunk,
  tokens: readonly string[],
  places: readonly (number | undefined)[],
): number | undefined {
  const words = [...tokens.keys()].slice(start, end).filter((index) => tokens[index]?.trim());
  if (words.some((index) => places[index] === undefined)) return undefined;
  const isWord = (token: string): boolean => token.trim() !== '';
  const [previous, following] = [tokens.slice(0, start).findLastIndex(isWord), tokens.slice(end).findIndex(isWord)];
  const neighbours = [...(previous < 0 ? [] : [previous]), ...(following < 0 ? [] : [end + following])];
  const isPlaced = neighbours.length === 0 ? words.length > 0 : neighbours.some((index) => places[index] !== undefined);
  if (!isPlaced && tokens.slice(start, end).join('').length < DISTINCT_LENGTH) return undefined;
  const own = places.slice(start, end).find((place) => place !== undefined);
  return own ?? (places.slice(0, start).findLast((place) => place !== undefined) ?? -1) + 1;
}

/** The stretches of consecutive indexes. */
function runsOf(places: readonly (number | undefined)[]): number[][] {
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
    .filter((passage) => passage.length >= DISTINCT_LENGTH)
    .reduce((rest, passage) => rest.replaceAll(passage, ''), lines.join('\n'))
    .trim();
}
