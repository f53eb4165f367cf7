/** The cache can be measured and pruned at any time: a run that loses a file to pruning fetches it again. */
import { rmSync } from 'node:fs';
import { repositoryOf } from '../../formats/toolbox/toolbox.js';
import type { Cache } from './cache.js';
import type { Records } from './records.js';

export interface CacheSize {
  revisions: number;
  histories: number;
  files: number;
  bytes: number;
}

const FOLDERS = [
  'locks',
  'trees',
  'archives',
  'plans',
  'histories',
  'subworkflows',
  'sheds',
  'files',
  'partial',
] as const;

export function measure(cache: Cache): CacheSize {
  const lists = new Map(FOLDERS.map((kind) => [kind, cache.list(kind)]));
  const countOf = (kind: (typeof FOLDERS)[number]): number => lists.get(kind)?.length ?? 0;
  const bytes = [...lists.values()].flat().reduce((sum, { size }) => sum + size, 0);
  return { revisions: countOf('trees'), histories: countOf('histories'), files: countOf('files'), bytes };
}

/** Keeps what was fetched since `time`, and all that the syncs since then need. */
export function prune(cache: Cache, time: number): void {
  const needed = new Set<string>();
  const sweep = <Kind extends keyof Records>(
    kind: Kind,
    isUsed: (record: Records[Kind], path: string) => boolean = () => false,
  ): Records[Kind][] =>
    cache.list(kind).flatMap(({ path, time: written }) => {
      const record = cache.readAt<Kind>(path);
      if (record && (written > time || isUsed(record, path))) return [record];
      rmSync(path, { force: true });
      return [];
    });
  const locks = sweep('locks');
  const inUse = new Set(locks.flatMap(({ revisions }) => revisions.map(({ contentHash }) => contentHash)));
  const isInUse = ({ contentHash }: { contentHash: string }): boolean => inUse.has(contentHash);
  const histories = new Set(
    locks.flatMap(({ revisions }) => revisions.map((each) => cache.recordPath('histories', repositoryOf(each)))),
  );
  for (const { files } of [...sweep('trees', isInUse), ...sweep('histories', (_, path) => histories.has(path))]) {
    for (const { sha256 } of files) needed.add(cache.pathOf(sha256));
  }
  for (const { sha256 } of sweep('archives', isInUse)) needed.add(cache.pathOf(sha256));
  sweep('plans', isInUse);
  sweep('subworkflows');
  sweep('sheds', () => locks.length > 0);
  for (const { path, time: written } of [...cache.list('files'), ...cache.list('partial')]) {
    if (written <= time && !needed.has(path)) rmSync(path, { force: true });
  }
}
