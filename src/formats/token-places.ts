import { diffArrays } from 'diff';

/** These bound the work. What still differs by more tokens counts as rewritten. */
const [MAX_DIFFERENCES, MAX_SPLITS] = [400, 2];

/** For each token of one text, its index in another, if it is still there. */
export type Places = (number | undefined)[];

export function placesOf(from: string[], to: string[], splits = MAX_SPLITS): Places {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [left, right] = [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];
  let next = 0;
  const middle =
    diffArrays(left, right, { maxEditLength: MAX_DIFFERENCES })?.flatMap(({ count, added, removed }) => {
      if (added) next += count;
      return added ? [] : Array.from({ length: count }, () => (removed ? undefined : next++));
    }) ?? placesAroundAnchor(left, right, splits);
  const upTo = (length: number): number[] => [...Array(length).keys()];
  return [...upTo(head), ...shifted(middle, head), ...shifted(upTo(tail), to.length - tail)];
}

/** Texts that differ too much to be compared whole are parted at a token that each has once. */
function placesAroundAnchor(from: string[], to: string[], splits: number): Places {
  const [here, there] = [from, to].map((tokens) => {
    const places = new Map<string, number>();
    for (const [index, token] of tokens.entries()) places.set(token, places.has(token) ? -1 : index);
    return (token: string): number => places.get(token) ?? -1;
  }) as [(token: string) => number, (token: string) => number];
  const anchors = from.filter((token) => here(token) >= 0 && there(token) >= 0);
  const anchor = anchors[Math.floor(anchors.length / 2)];
  if (anchor === undefined || splits === 0) return from.map(() => undefined);
  const [index, place] = [here(anchor), there(anchor)];
  return [
    ...placesOf(from.slice(0, index), to.slice(0, place), splits - 1),
    ...shifted(placesOf(from.slice(index), to.slice(place), splits - 1), place),
  ];
}

function shifted(places: Places, by: number): Places {
  return places.map((place) => (place === undefined ? undefined : place + by));
}
