/**
 * A row has `contestants` and `lines`. A contestant prepares itself, and returns a function that measures one round.
 * A line compares one figure of ours with another, each named as [contestant, figure].
 */

export function median(values) {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** One that fails is left out from then on, with the reason; the others go on. */
export async function prepare(row, lab) {
  const entries = new Map();
  for (const [name, getReady] of Object.entries(row.contestants)) {
    const entry = { rounds: [] };
    entries.set(name, entry);
    await attempt(name, entry, async () => (entry.measure = await getReady(lab)));
  }
  return entries;
}

/** Each takes one turn a round, and the order is reversed every other round, so that a drift favours nobody. */
export async function interleave(entries, rounds) {
  for (let round = 0; round < rounds; round++) {
    for (const [name, entry] of round % 2 ? [...entries].reverse() : entries) {
      if (!entry.error) await attempt(name, entry, async () => entry.rounds.push(await entry.measure()));
    }
  }
}

async function attempt(name, entry, work) {
  try {
    await work();
  } catch (error) {
    entry.error = `${name}: ${error.message}${error.cause ? ` (${error.cause.message})` : ''}`.trim();
    console.error(`  ${entry.error}`);
  }
}

/** The result is the median of the ratios within rounds. Without `other`, it is our figure itself. */
export function judge({ work, unit, ours, other, speedUp, target }, entries) {
  const [own, theirs] = [ours, other].map((side) => {
    const entry = side && entries.get(side[0]);
    return { error: entry?.error, values: entry?.error ? undefined : entry?.rounds.map((round) => round[side[1]]) };
  });
  const [oursMedian, otherMedian] = [own, theirs].map(({ values }) => values && median(values));
  const line = { work, unit, target, ours: oursMedian, other: otherMedian, error: own.error ?? theirs.error };
  if (line.error) return line;

  const ratioOf = (value, round) => (speedUp ? theirs.values[round] / value : value / theirs.values[round]);
  const byRound = other ? own.values.map(ratioOf) : own.values;
  const result = median(byRound);
  return { ...line, result, byRound, met: target && MEETS[target[0]](result, target[1]) };
}

const MEETS = {
  '≥': (result, bound) => result >= bound,
  '>': (result, bound) => result > bound,
  '≤': (result, bound) => result <= bound,
  '<': (result, bound) => result < bound,
};
