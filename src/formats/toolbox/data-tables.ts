/** A toolbox merges its revisions' data tables. As in Galaxy's installer, all share the file of a given name. */
import { type IndexedFile, isTestData } from '../files.js';
import { BUILT_IN_COLUMNS } from '../galaxy/built-in-tables.js';
import { type Column, dataFileOf, type DataTable, isDataSample } from '../galaxy/read-data-tables.js';
import { element } from '../xml/write.js';
import { configFile, labelOf, type OnConflict, type ToolboxEntry } from './toolbox.js';

/** A sample comes with the table that says how to read its rows. */
export interface Sample {
  entry: ToolboxEntry;
  file: IndexedFile;
  table: DataTable | undefined;
}

/** Returns the tables' file, and the distinct samples for each file of the data folder. */
export function dataTables(
  entries: readonly ToolboxEntry[],
  onConflict: OnConflict,
  mark?: string,
): { conf: Buffer; samples: Map<string, Sample[]> } {
  const shapes = new Map<string, { columns: Column[]; entry?: ToolboxEntry }>(
    [...BUILT_IN_COLUMNS].map(([name, columns]) => [name, { columns }]),
  );
  const listed = new Map<string, string>();
  const samples = new Map<string, Sample[]>();
  // Where columns differ, those of a data manager win, since it writes the rows. After that, a later revision's do.
  const manages = ({ provisions }: ToolboxEntry): number => Number(provisions.dataManagers.length > 0);
  for (const entry of entries.toReversed().sort((left, right) => manages(right) - manages(left))) {
    const { tables } = entry.provisions;
    const fitting = tables.filter(({ name, columns }) => {
      const first = shapes.get(name) ?? { columns, entry };
      shapes.set(name, first);
      if (String(first.columns) === String(columns)) return true;
      const [own, other] = [columns, first.columns].map((each) => each.map(([column]) => column).join(', '));
      const message = `Its data table "${name}" is left out, since Galaxy would not start with two sets of columns. It has "${own ?? ''}", and ${first.entry ? labelOf(first.entry) : 'Galaxy itself'} has "${other ?? ''}".`;
      onConflict({ code: 'not-loaded', message }, entry, first.entry);
      return false;
    });
    for (const { name, files, xml } of fitting) {
      const key = JSON.stringify([name, files.length > 0 ? files.toSorted() : xml]);
      if (!listed.has(key)) listed.set(key, xml);
    }
    for (const file of entry.files.filter(({ path }) => path.endsWith('.sample') && !isTestData(path))) {
      const name = dataFileOf(file.path);
      const table = fitting.find(({ files }) => files.includes(name));
      const isLoose = isDataSample(file.path) && !tables.some(({ files }) => files.includes(name));
      const earlier = samples.get(name) ?? [];
      const isNew = !earlier.some((other) => other.file.sha256 === file.sha256 && (other.table ?? !table));
      if ((table ?? isLoose) && isNew) samples.set(name, [...earlier, { entry, file, table }]);
    }
  }
  return { conf: configFile(element('tables', [], [...listed.values()]), mark), samples };
}

/** Gives the first sample that a table names, and then each row of the others whose value is new. */
export function mergedSamples(samples: readonly (Sample & { content: Buffer })[]): Buffer {
  const ofTables = samples.flatMap(({ table, content }) => (table ? { table, content } : []));
  const first = (ofTables[0] ?? samples[0])?.content ?? Buffer.alloc(0);
  const values = new Set<string>();
  const added: string[] = [];
  for (const [index, { table, content }] of ofTables.entries()) {
    const [, valueIndex = 0] = table.columns.find(([name]) => name === 'value') ?? [];
    const [, lastIndex = 0] = table.columns.at(-1) ?? [];
    // Latin-1 keeps every byte as it is.
    for (const line of content.toString('latin1').split(/\r\n?|\n/)) {
      const fields = line.split(table.separator);
      const value = fields[valueIndex] ?? '';
      const isRow = line !== '' && !line.trimStart().startsWith(table.commentMark) && fields.length > lastIndex;
      if (!isRow || values.has(value)) continue;
      values.add(value);
      if (index > 0) added.push(`${line}\n`);
    }
  }
  if (added.length > 0 && first.length > 0 && first.at(-1) !== 0x0a) added.unshift('\n');
  return Buffer.concat([first, Buffer.from(added.join(''), 'latin1')]);
}
