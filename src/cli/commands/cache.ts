import { type Command, Option } from 'commander';
import type { CacheSize } from '../cache/upkeep.js';
import { positiveNumber } from '../arguments.js';
import { examples, facts, Output } from '../output.js';
import type { CommonOptions } from '../session.js';

const DAY_MS = 24 * 60 * 60 * 1000;

export function addCacheCommands(program: Command): void {
  const cache = program
    .command('cache')
    .description('show or prune what `shed sync` has fetched')
    .addHelpText('after', examples('shed cache', 'shed cache prune --days 7', 'shed cache prune --all'));
  cache
    .command('show', { isDefault: true })
    .description('tell where the cache is, and what it holds')
    .action(function () {
      return report(this.optsWithGlobals());
    });
  cache
    .command('prune')
    .description('delete what no recent sync needed')
    .option('--days <count>', 'how long a sync counts as recent', positiveNumber, 30)
    .addOption(new Option('--all', 'delete everything').conflicts('days'))
    .action(function ({ days, all }: { days: number; all?: boolean }) {
      return report(this.optsWithGlobals(), all ? Infinity : Date.now() - days * DAY_MS);
    });
}

async function report({ json = false }: CommonOptions, pruneBefore?: number): Promise<void> {
  const { cacheFolder, withCache } = await import('../cache/cache.js');
  const { measure, prune } = await import('../cache/upkeep.js');
  await withCache(pruneBefore === undefined, (cache) => {
    const before = measure(cache);
    if (pruneBefore !== undefined) prune(cache, pruneBefore);
    const size = pruneBefore === undefined ? before : measure(cache);
    const freedBytes = pruneBefore === undefined ? undefined : Math.max(0, before.bytes - size.bytes);
    new Output(json).result({ path: cacheFolder(), ...size, freedBytes }, describe(cacheFolder(), size, freedBytes));
    return Promise.resolve();
  });
}

function describe(path: string, { revisions, histories, files, bytes }: CacheSize, freedBytes?: number): string[] {
  const megabytes = (amount?: number): string => (amount === undefined ? '' : `${(amount / 1e6).toFixed(1)} MB`);
  return facts({
    Folder: path,
    Revisions: revisions,
    Histories: histories,
    Files: files,
    Size: megabytes(bytes),
    Freed: megabytes(freedBytes),
  });
}
