import pLimit from 'p-limit';

export const PARALLEL_REQUESTS = 8;

/** Stops at the first failure, and rejects only once nothing is running, so that the caller can clean up. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  concurrency: number,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  const limit = pLimit(concurrency);
  const stop = new AbortController();
  const results: Result[] = [];
  const runs = items.map((item, index) =>
    limit(async () => {
      try {
        // Each gets its own signal, because Node warns of one that has many listeners.
        if (!stop.signal.aborted) results[index] = await work(item, AbortSignal.any([stop.signal]));
      } catch (error) {
        stop.abort(error);
      }
    }),
  );
  await Promise.all(runs);
  stop.signal.throwIfAborted();
  return results;
}
