import { Injectable } from '@nestjs/common';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { comparePaths } from '../../formats/files.js';
import { formatName } from '../../formats/names.js';
import { decodeText, isBinary } from '../../formats/text.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Database } from '../../platform/database/database.js';
import { refuseQuarantined } from '../../registry/revisions/find-revision.js';
import { loadPins, loadTools, pinnedIds, viewPins } from '../../registry/revisions/revision-views.js';
import { type Revision, RevisionFile } from '../../registry/revisions/revision.entities.js';
import type { PinView } from '../../registry/revisions/revisions.schemas.js';
import type { Comparison } from './compare.schemas.js';

// Diffing needs these limits, because it is quadratic at worst and anyone may ask for it.
const MAX_FILE_BYTES = 1024 * 1024;
const MAX_TOTAL_BYTES = 16 * MAX_FILE_BYTES;
const MAX_CHANGED_LINES = 2000;
const MAX_TOTAL_STEPS = 2_000_000;
const MIN_STEPS = 100;
const FREE_STEPS_PER_BYTE = 0.25;

type FileChange = Comparison['files'][number];

interface Side {
  files: RevisionFile[];
  tools: { toolId: string; version: string; digest: string }[];
  pins: PinView[];
}

@Injectable()
export class CompareService {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
  ) {}

  async compare(from: Revision, to: Revision): Promise<Comparison> {
    const [before, after] = [await this.load(from), await this.load(to)];
    const tools = differing(
      before.tools,
      after.tools,
      (tool) => tool.toolId,
      (tool) => tool.digest,
    );
    const pins = differing(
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
      files: await this.compareFiles(before.files, after.files),
      tools: tools.map((pair) => ({ id: pair.either.toolId, ...versions(pair) })),
      pins: pins.map((pair) => ({ owner: pair.either.owner, name: pair.either.name, ...versions(pair) })),
    };
  }

  private async load(revision: Revision): Promise<Side> {
    const [db, { id }] = [this.db.manager, refuseQuarantined(revision)];
    return {
      files: await db.findBy(RevisionFile, { revisionId: id }),
      tools: await loadTools(db, [id]),
      pins: await viewPins(db, pinnedIds(await loadPins(db, [id]))),
    };
  }

  private async compareFiles(from: RevisionFile[], to: RevisionFile[]): Promise<FileChange[]> {
    const changes: FileChange[] = [];
    let budget = MAX_TOTAL_BYTES;
    const effort = { steps: MAX_TOTAL_STEPS };
    for (const pair of differing(
      from,
      to,
      (file) => file.path,
      (file) => `${file.sha256} ${String(file.executable)}`,
    )) {
      const { before, after, either } = pair;
      const size = (before?.size ?? 0) + (after?.size ?? 0);
      const affordable = size <= Math.min(2 * MAX_FILE_BYTES, budget);
      if (affordable) budget -= size;
      // An ordinary change is shown even after costly ones.
      effort.steps = Math.max(effort.steps, MIN_STEPS + size * FREE_STEPS_PER_BYTE);
      changes.push({
        path: either.path,
        change: before && after ? 'modified' : after ? 'added' : 'removed',
        executable: after && after.executable !== (before?.executable ?? false) ? after.executable : null,
        ...(affordable ? await this.patchOf(pair, effort) : { binary: false, patch: null }),
      });
    }
    return changes;
  }

  private async patchOf(
    { before, after }: Pair<RevisionFile>,
    effort: Effort,
  ): Promise<Pick<FileChange, 'binary' | 'patch'>> {
    const read = async (file?: RevisionFile): Promise<Buffer> =>
      file ? this.blobs.read(file.sha256) : Buffer.alloc(0);
    const [left, right] = [await read(before), await read(after)];
    if (isBinary(left) || isBinary(right)) return { binary: true, patch: null };
    const names = [before ? `a/${before.path}` : '/dev/null', after ? `b/${after.path}` : '/dev/null'] as const;
    return { binary: false, patch: unifiedDiff(names, [decodeText(left).text, decodeText(right).text], effort) };
  }
}

/** The effort is the number of steps that are left. A step is one comparison of two lines. */
interface Effort {
  steps: number;
}

function unifiedDiff(names: readonly [string, string], texts: [string, string], effort: Effort): string | null {
  const comparator = (left: string, right: string): boolean => {
    if (--effort.steps < 0) throw new RangeError('The diff takes too many steps.');
    return left === right;
  };
  const options = { context: 3, maxEditLength: MAX_CHANGED_LINES, headerOptions: FILE_HEADERS_ONLY, comparator };
  try {
    return createTwoFilesPatch(...names, ...texts, undefined, undefined, options) ?? null;
  } catch (error) {
    if (effort.steps < 0) return null;
    throw error;
  }
}

interface Pair<Item> {
  before?: Item;
  after?: Item;
  either: Item;
}

/** Pairs up the items that have the same key, and keeps the pairs whose state differs. */
function differing<Item>(
  from: readonly Item[],
  to: readonly Item[],
  keyOf: (item: Item) => string,
  stateOf: (item: Item) => string,
): Pair<Item>[] {
  const pairs = new Map<string, Pair<Item>>(from.map((item) => [keyOf(item), { before: item, either: item }]));
  for (const item of to) pairs.set(keyOf(item), { ...pairs.get(keyOf(item)), after: item, either: item });
  return [...pairs]
    .sort(([left], [right]) => comparePaths(left, right))
    .map(([, pair]) => pair)
    .filter(({ before, after }) => !before || !after || stateOf(before) !== stateOf(after));
}
