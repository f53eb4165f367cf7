/** Each table of a tool_data_table_conf.xml.sample is checked, since a bad one would keep Galaxy from starting. */
import { posix } from 'node:path';
import { comparePaths } from '../files.js';
import { attribute, child, children, lineOfText, type XmlElement } from '../xml/element.js';
import { rewritten } from '../xml/write.js';
import type { Findings } from './findings.js';

export type Column = [name: string, index: number];

export interface DataTable {
  name: string;
  /** The columns are sorted by position. Galaxy merges two tables only if their columns are equal. */
  columns: Column[];
  separator: string;
  commentMark: string;
  /** The table's files have these names in the data folder. */
  files: string[];
  xml: string;
}

export const TABLES_SAMPLE = 'tool_data_table_conf.xml.sample';
export const DATA_FOLDER = 'tool-data';

export function readDataTables(
  roots: readonly XmlElement[],
  paths: readonly string[],
  findings: Findings,
): DataTable[] {
  const samples = new Map(paths.filter((path) => path.endsWith('.sample')).map((path) => [dataFileOf(path), path]));
  const tables = roots.flatMap((root) =>
    children(root, 'table').flatMap((table) => readTable(table, samples, findings)),
  );
  for (const [name, path] of samples) {
    if (!isDataSample(path) || tables.some(({ files }) => files.includes(name))) continue;
    const message = `No table of the revision names this file. A tool that reads it with from_file needs a copy of ${DATA_FOLDER}/${name} in Galaxy's tool_data_path.`;
    findings.warn('not-loaded', { path }, message);
  }
  return tables;
}

/** Reports whether a tool may read the file without a table. Samples of other kinds are often a program's settings. */
export function isDataSample(path: string): boolean {
  const isInDataFolder = posix.basename(posix.dirname(path)) === DATA_FOLDER && posix.basename(path) !== TABLES_SAMPLE;
  return path.endsWith(isInDataFolder ? '.sample' : '.loc.sample');
}

/** Returns the name that a sample has in the data folder. Galaxy's installer drops a sample's folders too. */
export function dataFileOf(samplePath: string): string {
  return posix.basename(samplePath).replace(/\.sample$/, '');
}

function readTable(table: XmlElement, samples: ReadonlyMap<string, string>, findings: Findings): DataTable[] {
  const [name, columns] = [attribute(table, 'name'), columnsOf(table)];
  const nameOf = (file: XmlElement): string => posix.basename(attribute(file, 'path') ?? '');
  const files = children(table, 'file').map(nameOf).filter(Boolean);
  const problem = problemOfTable(table) ?? (files.some(isFolder) ? 'its <file> names a folder' : undefined);
  if (name === null || problem !== undefined) {
    findings.warn('not-loaded', table, `The data table is left out, because ${problem ?? 'it has no name'}.`);
    return [];
  }
  for (const file of files.filter((each) => !samples.has(each))) {
    const message = `There is no ${file}.sample, so the table "${name}" has no rows from this revision.`;
    findings.warn('empty-table', table, message);
  }
  // Galaxy reads a path as a template, where $$ stands for $.
  const placeOf = (file: XmlElement): string => `\${__HERE__}/${DATA_FOLDER}/${nameOf(file).replaceAll('$', '$$$$')}`;
  const moved = table.children
    .filter((each) => each.name !== 'tool_shed_repository')
    .map((each) => {
      const isFile = each.name === 'file' && nameOf(each) !== '';
      return isFile ? { ...each, attributes: new Map([...each.attributes, ['path', placeOf(each)]]) } : each;
    });
  const [separator, commentMark] = [attribute(table, 'separator') ?? '\t', attribute(table, 'comment_char') ?? '#'];
  const xml = rewritten({ ...table, children: moved });
  return [{ name, columns: columns ?? [], separator, commentMark, files, xml }];
}

export function problemOfTable(table: XmlElement): string | undefined {
  const [type, columns] = [table.attributes.get('type') ?? 'tabular', columnsOf(table)];
  if (type !== 'tabular') return `its type "${type}" needs to be set up in Galaxy itself`;
  if (!columns) return 'a <column> lacks its name or index';
  return columns.some(([name]) => name === 'value') ? undefined : 'it has no column "value"';
}

function isFolder(name: string): boolean {
  return name === '.' || name === '..';
}

export function columnsOf(table: XmlElement): Column[] | undefined {
  const list = child(table, 'columns');
  if (list) return columnsIn(lineOfText(list));
  const columns: Column[] = [];
  for (const column of children(table, 'column')) {
    const [name, index] = [attribute(column, 'name'), attribute(column, 'index')?.trim() ?? ''];
    if (name === null || !/^\d+$/.test(index)) return undefined;
    columns.push([name, Number(index)]);
  }
  return columns.sort(([leftName, left], [rightName, right]) => left - right || comparePaths(leftName, rightName));
}

export function columnsIn(list: string): Column[] {
  return list.split(',').map((name, index) => [name.trim(), index]);
}
