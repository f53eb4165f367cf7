import { Injectable } from '@nestjs/common';
import { type CreatePatchOptionsAbortable, createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { IndexedFile } from '../../formats/files.js';
import { formatName } from '../../formats/names.js';
import { decodeText, isBinary } from '../../formats/text.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Database } from '../../platform/database/database.js';
import { FREE_WEIGHT, type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { loadFileIndex } from '../../registry/revisions/file-index.js';
import { refuseQuarantined } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import { loadPins, pinnedIds, type PlainSummary, summarize } from '../../registry/revisions/revision-views.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { CompareQuery, Comparison } from './compare.schemas.js';
import { CONTEXT_LINES, lineEndsOf, patchOfBlock, withPlainLineEnds } from './text-changes.js';

// Diffing needs these limits, because it is quadratic at worst and anyone may ask for it.
const MAX_FILE_BYTES = 1024 * 1024;
const MAX_TOTAL_BYTES = 16 * MAX_FILE_BYTES;
const MAX_CHANGED_LINES = 2000;
const MAX_TOTAL_STEPS = 2_000_000;
const STEPS_AT_ONCE = 100_000;
const MIN_STEPS = 100;
const FREE_STEPS_PER_BYTE = 0.25;

const ADVICE = 'Download both archives, and compare them there.';

type FileChange = Comparison['files'][number];

type Texts = [before: string, after: string];

interface Side {
  files: IndexedFile[];
  tools: { toolId: string; version: string; digest: string }[];
  pins: PlainSummary[];
}

@Injectable()
export class CompareService {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
  ) {}

  async compare(pace: Pace, first: Revision, second: Revision, query: CompareQuery): Promise<Comparison> {
    const [from, to] = query.oldFirst && compareRevisions(first, second) > 0 ? [second, first] : [first, second];
    const [before, after] = [await this.load(pace, from), await this.load(pace, to)];
    const tools = await differing(
      pace,
      before.tools,
      after.tools,
      (tool) => tool.toolId,
      (tool) => tool.digest,
    );
    const pins = await differing(
      pace,
      before.pins,
      after.pins,
      ({ owner, name }) => formatName({ owner, name }),
      (pin) => pin.version,
    );
    const versions = (pair: Pair<{ version: string }>): { from: string | null; to: string | null } => {
      return { from: pair.before?.version ?? null, to: pair.after?.version ?? null };
    };
    return {
      from: from.version,
      to: to.version,
      files: await this.compareFiles(pace, before.files, after.files, query),
      tools: tools.map((pair) => ({ id: pair.either.toolId, ...versions(pair) })),
      pins: pins.map((pair) => ({ owner: pair.either.owner, name: pair.either.name, ...versions(pair) })),
    };
  }

  private async load(pace: Pace, revision: Revision): Promise<Side> {
    const [db, { id }] = [this.db.manager, refuseQuarantined(revision)];
    const tools = (limit: number): Promise<Side['tools']> =>
      db.query(
        'SELECT tool_id AS "toolId", version, digest FROM revision_tools WHERE revision_id = $1 ORDER BY path LIMIT $2',
        [id, limit],
      );
    const pinned = pinnedIds(await loadPins(db, [id]));
    await pace.hold(pinned.length * WEIGHTS.record, ADVICE);
    return {
      files: await loadFileIndex(db, pace, id),
      tools: await pace.rows(tools, ADVICE),
      pins: await pace.load(pinned, (batch) => summarize(db, batch)),
    };
  }

  private async compareFiles(
    pace: Pace,
    from: IndexedFile[],
    to: IndexedFile[],
    query: CompareQuery,
  ): Promise<FileChange[]> {
    const changes: FileChange[] = [];
    let budget = MAX_TOTAL_BYTES;
    const effort = { steps: MAX_TOTAL_STEPS };
    for (const pair of await differing(
      pace,
      from,
      to,
      (file) => file.path,
      (file) => `${file.sha256} ${String(file.executable)}`,
    )) {
      const { before, after, either } = pair;
      const size = (before?.size ?? 0) + (after?.size ?? 0);
      const affordable = size <= Math.min(2 * MAX_FILE_BYTES, budget);
      if (affordable) budget -= size;
      await pace.work(WEIGHTS.record);
      if (affordable) await pace.hold(size, ADVICE);
      // An ordinary change is shown even after costly ones.
      effort.steps = Math.max(effort.steps, MIN_STEPS + size * FREE_STEPS_PER_BYTE);
      changes.push({
        path: either.path,
        change: before && after ? 'modified' : after ? 'added' : 'removed',
        executable: after && after.executable !== (before?.executable ?? false) ? after.executable : null,
        ...(affordable ? await this.patchOf(pace, pair, effort, query) : { binary: false, patch: null }),
      });
    }
    return changes;
  }

  private async patchOf(
    pace: Pace,
    { before, after }: Pair<IndexedFile>,
    effort: Effort,
    { ignoreLineEnds }: CompareQuery,
  ): Promise<Pick<FileChange, 'binary' | 'patch' | 'lineEnds' | 'only'>> {
    const read = async (file?: IndexedFile): Promise<Buffer> => (file ? this.blobs.read(file.sha256) : Buffer.alloc(0));
    const [left, right] = [await read(before), await read(after)];
    if (isBinary(left) || isBinary(right)) return { binary: true, patch: null };
    const names = [before ? `a/${before.path}` : '/dev/null', after ? `b/${after.path}` : '/dev/null'] as const;
    const exact: Texts = [decodeText(left).text, decodeText(right).text];
    const plain: Texts = [withPlainLineEnds(exact[0]), withPlainLineEnds(exact[1])];
    const texts = ignoreLineEnds ? plain : exact;
    const [from, to] = exact.map(lineEndsOf);
    const readsAlike = before && after && before.sha256 !== after.sha256 && plain[0] === plain[1];
    return {
      binary: false,
      patch: patchOfBlock(names, texts, MAX_CHANGED_LINES) ?? (await unifiedDiff(pace, names, texts, effort)),
      ...(from && to && from !== to && { lineEnds: { from, to } }),
      ...(readsAlike && { only: exact[0] === exact[1] ? 'encoding' : 'line-ends' }),
    };
  }
}

/** The effort is the number of steps that are left. A step is one comparison of two lines. */
interface Effort {
  steps: number;
}

/** Nearly every diff is done within a few steps. Another is made again as a costly read, with pauses. */
async function unifiedDiff(
  pace: Pace,
  names: readonly [string, string],
  texts: Texts,
  effort: Effort,
): Promise<string | null> {
  const optionsFor = (left: Effort): CreatePatchOptionsAbortable => ({
    context: CONTEXT_LINES,
    maxEditLength: MAX_CHANGED_LINES,
    headerOptions: FILE_HEADERS_ONLY,
    // Once the steps are used up, all lines count as equal, which ends the diff.
    ...{ comparator: (one: string, other: string) => --left.steps < 0 || one === other },
  });
  const allowed = Math.min(effort.steps, STEPS_AT_ONCE);
  const trial = { steps: allowed };
  let patch = createTwoFilesPatch(...names, ...texts, undefined, undefined, optionsFor(trial));
  if (trial.steps >= 0 || allowed === effort.steps) {
    effort.steps -= allowed - trial.steps;
    await pace.work(allowed - trial.steps);
  } else {
    await pace.work(FREE_WEIGHT);
    patch = await new Promise((callback) => {
      createTwoFilesPatch(...names, ...texts, undefined, undefined, { ...optionsFor(effort), callback });
    });
  }
  return effort.steps < 0 ? null : (patch ?? null);
}

interface Pair<Item> {
  before?: Item;
  after?: Item;
  either: Item;
}

/** Pairs up the items that have the same key, and keeps the pairs whose state differs. */
async function differing<Item>(
  pace: Pace,
  from: readonly Item[],
  to: readonly Item[],
  keyOf: (item: Item) => string,
  stateOf: (item: Item) => string,
): Promise<Pair<Item>[]> {
  const pairs = new Map<string, Pair<Item>>();
  await pace.map(from, (item) => pairs.set(keyOf(item), { before: item, either: item }));
  await pace.map(to, (item) =>
    pairs.set(keyOf(item), { before: pairs.get(keyOf(item))?.before, after: item, either: item }),
  );
  const changed: { key: Buffer; pair: Pair<Item> }[] = [];
  await pace.map(pairs, ([key, pair]) => {
    const { before, after } = pair;
    if (!before || !after || stateOf(before) !== stateOf(after)) changed.push({ key: Buffer.from(key), pair });
  });
  return changed.sort((left, right) => left.key.compare(right.key)).map(({ pair }) => pair);
}
