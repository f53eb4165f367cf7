/** Code whose work grows with the data declares that work to a pace, and does it in steps. */

export const MIB = 1024 * 1024;

/** A weight estimates the bytes that something takes in memory. Work that takes none is weighed by comparison. */
export const WEIGHTS = {
  /** A record is an installable or a revision, without its long texts. */
  record: 2048,
  /** A line is a short row, such as a pin, a changeset or a file's entry in an index. */
  line: 256,
  /** A stored byte is read and hashed, and is not kept. */
  storedByte: 1 / 32,
};

/** A read is costly once its work weighs more than this. */
export const FREE_WEIGHT = MIB / 4;
/** This many short rows do not make a read costly. */
export const FEW_ROWS = FREE_WEIGHT / WEIGHTS.line;
/** A read is refused if it has to hold more than this at once. */
export const MAX_WEIGHT = 48 * MIB;

/** Even the largest real suites are loaded in one batch. What is larger gets small batches, for short steps. */
const BATCH = { whole: 400, items: 100, weight: 2 * MIB };

/** Items that are too many to hold are loaded while the reply is sent. */
export type Items<Item> = Item[] | AsyncIterable<Item>;

/** A streamed reply has `Items` where its schema has an array. */
export type Streamed<Reply, List extends keyof Reply> = Omit<Reply, List> &
  Record<List, Reply[List] extends (infer Item)[] ? Items<Item> : never>;

export interface Weighed {
  id: number;
  weight: number;
}

export function totalWeight(items: readonly { weight: number }[]): number {
  return items.reduce((sum, { weight }) => sum + weight, 0);
}

export function idsOf(items: readonly { id: number }[]): number[] {
  return items.map(({ id }) => id);
}

/** Any call may wait for a turn, so a pace must not be used while a transaction is open. */
export abstract class Pace {
  abstract readonly isCostly: boolean;

  /** Lets other requests run if this one has worked for a while. It throws if the client has left. */
  abstract step(): Promise<void>;

  /** Declares work that is about to be done, and waits for a place if that makes the read costly. */
  abstract work(weight: number): Promise<void>;

  /** Declares work whose result stays in memory. `advice` says what to ask for if that is too much. */
  abstract hold(weight: number, advice: string): Promise<void>;

  /** Makes the next part of a reply, and forgets what the last one held. Other costly reads may get a turn first. */
  abstract part<Result>(work: () => Promise<Result>): Promise<Result>;

  async map<Item, Result>(items: Iterable<Item>, convert: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      results.push(convert(item));
      if (this.isCostly) await this.step();
    }
    return results;
  }

  /** Runs a query of unknown size with a small limit, and again as a costly read if it has more rows. */
  async rows<Row>(query: (limit: number) => Promise<Row[]>, advice: string): Promise<Row[]> {
    const first = await query(FEW_ROWS + 1);
    if (first.length <= FEW_ROWS) return first;
    await this.work(first.length * WEIGHTS.line);
    const all = await query(MAX_WEIGHT / WEIGHTS.line + 1);
    await this.hold(all.length * WEIGHTS.line, advice);
    return all;
  }

  /** Loads the rows for the items, a batch at a time. */
  async load<Item, Row>(items: readonly Item[], loadBatch: (batch: Item[]) => Promise<Row[]>): Promise<Row[]> {
    const rows: Row[] = [];
    for (const batch of batchesOf(items, items.length <= BATCH.whole ? BATCH.whole : BATCH.items)) {
      await this.step();
      for (const row of await loadBatch(batch)) rows.push(row);
    }
    await this.step();
    return rows;
  }

  /** Returns the rows for a few records at once. For many, it returns rows that are loaded as they are sent. */
  async stream<Item, Row>(
    items: readonly Item[],
    loadBatch: (batch: Item[]) => Promise<Row[]>,
    batchSize = FREE_WEIGHT / WEIGHTS.record,
  ): Promise<Items<Row>> {
    await this.work(items.length * WEIGHTS.record);
    const batches = batchesOf(items, batchSize);
    if (!this.isCostly && batches.length <= 1) return items.length === 0 ? [] : loadBatch([...items]);
    // Only a costly read's reply is written in parts.
    await this.work(FREE_WEIGHT);
    return this.lazily(batches, loadBatch);
  }

  private async *lazily<Item, Row>(
    batches: Item[][],
    loadBatch: (batch: Item[]) => Promise<Row[]>,
  ): AsyncGenerator<Row> {
    for (const batch of batches) yield* await this.part(() => loadBatch(batch));
  }
}

function batchesOf<Item>(items: readonly Item[], size: number): Item[][] {
  const batches: Item[][] = [];
  let weight = 0;
  for (const item of items) {
    const [last, own] = [batches.at(-1), (item as Partial<Weighed>).weight ?? 0];
    weight += own;
    if (last && last.length < size && weight <= BATCH.weight) last.push(item);
    else {
      batches.push([item]);
      weight = own;
    }
  }
  return batches;
}

class Unpaced extends Pace {
  readonly isCostly = false;
  readonly step = (): Promise<void> => Promise.resolve();
  readonly work = this.step;
  readonly hold = this.step;
  readonly part = <Result>(work: () => Promise<Result>): Promise<Result> => work();
}

/** This pace never waits and never refuses. It is for writes, and for reads that cannot be large. */
export const UNPACED: Pace = new Unpaced();
