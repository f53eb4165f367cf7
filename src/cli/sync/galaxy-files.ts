/** Galaxy's files are those of a toolbox that lie outside its revisions' folders. */
import { type IndexedFile, sha256Of } from '../../formats/files.js';
import { DATA_FOLDER } from '../../formats/galaxy/read-data-tables.js';
import { dataTables, mergedSamples } from '../../formats/toolbox/data-tables.js';
import { dataManagerConf, toolConf } from '../../formats/toolbox/tool-configs.js';
import { GALAXY_PATHS, labelOf, type OnConflict, type ToolboxEntry } from '../../formats/toolbox/toolbox.js';
import { orFailure } from '../failures.js';
import { LOCK_FILE } from '../install/lock-file.js';
import type { LockedRevision } from '../pins/toolbox-lock.js';
import type { Findings } from './findings.js';
import type { Stock } from './stock.js';

export type Entry = ToolboxEntry & LockedRevision;

/** A file's content is either made here, or taken from a revision. */
export type GalaxyFile = IndexedFile & ({ content: Buffer } | { revision: LockedRevision });

/** Reports whether the path is in the data folder, to which admins and data managers write. */
export function isDataFile(path: string): boolean {
  return path.startsWith(`${DATA_FOLDER}/`);
}

/** Returns Galaxy's files and the lock, in an order in which no file names a later one. */
export async function galaxyFiles(
  lockText: string,
  entries: readonly Entry[],
  { stock, findings, onConflict }: { stock: Stock; findings: Findings; onConflict: OnConflict },
): Promise<GalaxyFile[]> {
  const files = visualizationFiles(entries, onConflict);
  const add = (path: string, content: Buffer): unknown =>
    files.push({ path, size: content.length, sha256: sha256Of(content), executable: false, content });
  const { conf, samples } = dataTables(entries, onConflict);
  for (const [name, all] of samples) {
    const read = [];
    for (const sample of all) {
      const content = await orFailure(stock.read(sample.entry as Entry, sample.file));
      if ('failure' in content) findings.fail(labelOf(sample.entry), content.failure, { isMissing: false });
      else read.push({ ...sample, content });
    }
    add(`${DATA_FOLDER}/${name}`, mergedSamples(read));
  }
  add(GALAXY_PATHS.shed_tool_data_table_config, conf);
  add(GALAXY_PATHS.shed_data_manager_config_file, dataManagerConf(entries, onConflict));
  add(GALAXY_PATHS.shed_tool_config_file, toolConf(entries, onConflict));
  add(LOCK_FILE, Buffer.from(lockText));
  return files;
}

function visualizationFiles(entries: readonly Entry[], onConflict: OnConflict): GalaxyFile[] {
  const all = entries.flatMap((entry) => entry.provisions.visualizations.map((each) => ({ ...each, entry })));
  const winners = new Map(all.map((each) => [each.name, each]));
  return all.flatMap((visualization) => {
    const { name, files, entry } = visualization;
    const winner = winners.get(name) ?? visualization;
    if (winner !== visualization) {
      const message = `Galaxy loads one visualization "${name}", and gets that of ${labelOf(winner.entry)}.`;
      onConflict({ code: 'not-loaded', message }, entry, winner.entry);
      return [];
    }
    const byPath = new Map(entry.files.map((file) => [file.path, file]));
    const folder = `${GALAXY_PATHS.visualization_plugins_directory}/${name}/static`;
    return files.map(([path, target]) => ({
      ...(byPath.get(path) as IndexedFile),
      path: `${folder}/${target}`,
      revision: entry,
    }));
  });
}
