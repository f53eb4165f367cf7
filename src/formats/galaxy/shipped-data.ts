/** Galaxy's installer holds a tool's options against the data tables and samples that come with it. */
import { posix } from 'node:path';
import type { WarningCode } from '../errors/catalogue.js';
import type { Place } from '../xml/content-error.js';
import { attribute, child, children, descendants, type XmlElement } from '../xml/element.js';
import { BUILT_IN_COLUMNS } from './built-in-tables.js';
import type { Findings } from './findings.js';
import { optionsOf, SELECT_TYPES } from './load-errors.js';
import { columnsOf, DATA_FOLDER, problemOfTable, TABLES_SAMPLE } from './read-data-tables.js';

export class ShippedData {
  private readonly names: ReadonlySet<string>;
  private readonly tables = new Map<string, XmlElement>();

  /** The installer takes a sample from any folder, so `paths` must include test data. */
  constructor(
    paths: readonly string[],
    private readonly findings: Findings,
  ) {
    this.names = new Set(paths.map((path) => posix.basename(path)));
  }

  /** Takes in the tables of a tool_data_table_conf.xml.sample. */
  declare(root: XmlElement): void {
    if (root.name !== 'tables') {
      const message = `Galaxy's installer takes no table from this file, because its root is <${root.name}>, not <tables>.`;
      this.findings.warn('not-loaded', root, message);
    }
    for (const table of children(root, 'table')) {
      const name = attribute(table, 'name') ?? '';
      if (!this.tables.has(name)) this.tables.set(name, table);
      const problem =
        attribute(table, 'type') === 'refgenie' ? undefined : (problemOfTable(table) ?? conflictOf(table));
      if (problem === undefined) continue;
      this.findings.warn('not-loaded', table, `Galaxy does not load the data table "${name}", because ${problem}.`);
    }
  }

  checkTool(tool: XmlElement): void {
    const inputs = child(tool, 'inputs');
    // The installer overlooks the parameter that a conditional decides by.
    const overlooked = new Set(descendants(inputs, 'conditional').map((group) => child(group, 'param')));
    const told = new Set<string>();
    const tell = (code: WarningCode, place: Place, message: string): void => {
      if (!told.has(message)) this.findings.warn(code, place, message);
      told.add(message);
    };
    const leftOut = `Galaxy's installer reports success, but leaves out the tool "${attribute(tool, 'id') ?? ''}", because`;
    for (const param of descendants(inputs, 'param')) {
      for (const validator of children(param, 'validator')) {
        const table = attribute(validator, 'type')?.endsWith('_data_table') ? attribute(validator, 'table_name') : null;
        if (table === null || this.tables.has(table)) continue;
        tell('invalid-tool', validator, `${leftOut} no ${TABLES_SAMPLE} declares its validator's table "${table}".`);
      }
      const options = optionsOf(param);
      if (!options) continue;
      const isChecked = SELECT_TYPES.has(attribute(param, 'type') ?? '') && !overlooked.has(param);
      const [lack, emptiness] = [this.fatalLack(options, isChecked), this.whyEmpty(options)];
      if (lack) tell('invalid-tool', options, `${leftOut} ${lack}.`);
      else if (emptiness) tell('empty-table', options, emptiness);
    }
  }

  /** Warns if a data manager has nowhere to put its rows. */
  checkManagedTable(table: XmlElement): void {
    const name = attribute(table, 'name');
    if (name === null || this.isDeclared(name)) return;
    const message = `No ${TABLES_SAMPLE} declares the data table "${name}". Unless another package does, Galaxy drops the rows that this data manager makes.`;
    this.findings.warn('empty-table', table, message);
  }

  private fatalLack(options: XmlElement, isChecked: boolean): string | undefined {
    const name = attribute(options, 'from_data_table');
    if (name === null) return undefined;
    const table = this.tables.get(name);
    if (isChecked && !this.names.has(TABLES_SAMPLE)) return `there is no ${TABLES_SAMPLE} for its data table "${name}"`;
    if (!table) {
      const column = children(options, 'filter')
        .filter((filter) => !['add_value', 'remove_value'].includes(attribute(filter, 'type') ?? ''))
        .map((filter) => attribute(filter, 'column') ?? '')
        .find((each) => /[^\d\s,+-]/.test(each));
      return column && `it filters by the column "${column}" of "${name}", a table that no ${TABLES_SAMPLE} declares`;
    }
    const missing = children(table, 'file')
      .map((file) => posix.basename(attribute(file, 'path') ?? ''))
      .find((file) => file !== '' && !this.hasSample(file));
    if (!isChecked || missing === undefined) return undefined;
    return `there is no ${DATA_FOLDER}/${missing}.sample for its data table "${name}". Add that file, which may be empty`;
  }

  private whyEmpty(options: XmlElement): string | undefined {
    const [table, file] = [attribute(options, 'from_data_table'), attribute(options, 'from_file')?.trim()];
    if (table !== null) {
      if (this.isDeclared(table)) return undefined;
      return `No ${TABLES_SAMPLE} declares the data table "${table}". Unless another package does, Galaxy loads the tool without these options.`;
    }
    if (!file || this.hasSample(posix.basename(file))) return undefined;
    return `There is no ${DATA_FOLDER}/${posix.basename(file)}.sample. Unless its tool_data_path has "${file}", Galaxy loads the tool without these options.`;
  }

  private isDeclared(table: string): boolean {
    return this.tables.has(table) || BUILT_IN_COLUMNS.has(table);
  }

  /** The installer copies a sample both with and without its suffix, so a table may name either. */
  private hasSample(file: string): boolean {
    return this.names.has(`${file}.sample`) || (file.endsWith('.sample') && this.names.has(file));
  }
}

function conflictOf(table: XmlElement): string | undefined {
  const builtIn = BUILT_IN_COLUMNS.get(attribute(table, 'name') ?? '');
  if (!builtIn || String(builtIn) === String(columnsOf(table))) return undefined;
  const columns = builtIn.map(([column]) => column).join(', ');
  return `its own table of that name has the columns "${columns}". Its installer ends with an error`;
}
