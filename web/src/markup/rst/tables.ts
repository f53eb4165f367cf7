import { readCsv } from './csv';
import { type Lines, unindent } from './lines';

export interface Cell {
  lines: string[];
  columns?: number;
}

export interface Table {
  rows: Cell[][];
  headerRows: number;
}

export const GRID_BORDER = /^\+[-=][-=+]*\+$/;
export const SIMPLE_BORDER = /^=+( +=+)+$/;

function cellOf(lines: string[], start: number, end?: number): Cell {
  return { lines: unindent(lines.map((line) => line.slice(start, end).trimEnd())) };
}

/** Nothing, if its lines do not align or a cell spans rows: such a table reads best as it was drawn. */
export function readGridTable(lines: string[]): Table | undefined {
  const borders = lines.filter((line) => GRID_BORDER.test(line));
  const isRegular = (line: string): boolean =>
    line.length === lines[0]?.length && (GRID_BORDER.test(line) || (line.startsWith('|') && !/\+-+\+/.test(line)));
  if (!lines.every(isRegular) || !GRID_BORDER.test(lines.at(-1) ?? '')) return undefined;
  const corners = new Set(borders.flatMap((line) => Array.from(line.matchAll(/\+/g), ({ index }) => index)));
  const edges = [...corners].sort((left, right) => left - right);

  const table: Table = { rows: [], headerRows: 0 };
  let row: string[] = [];
  for (const line of lines.slice(1)) {
    if (!GRID_BORDER.test(line)) {
      row.push(line);
      continue;
    }
    const walls = edges.flatMap((at, column) => (row.every((text) => text[at] === '|') ? [{ at, column }] : []));
    table.rows.push(
      walls.flatMap((wall, index) => {
        const next = walls[index + 1];
        return next ? [{ ...cellOf(row, wall.at + 1, next.at), columns: next.column - wall.column }] : [];
      }),
    );
    if (line.includes('=')) table.headerRows = table.rows.length;
    row = [];
  }
  return table;
}

/** Up to the border that a blank line follows. */
export function takeSimpleTable(lines: Lines): string[] {
  const taken = [lines.take()];
  taken.push(...lines.takeWhile((line) => !SIMPLE_BORDER.test(line) || lines.peek(1) !== ''));
  return [...taken, lines.take()];
}

/** Nothing, if text runs between the columns. */
export function readSimpleTable([top = '', ...lines]: string[]): Table | undefined {
  const starts = Array.from(top.matchAll(/=+/g), ({ index }) => index);
  if (!SIMPLE_BORDER.test(lines.pop() ?? '')) return undefined;
  const rows: string[][] = [];
  let headerRows = 0;
  for (const line of lines) {
    if (SIMPLE_BORDER.test(line)) headerRows = rows.length;
    else if (/^-+( +-+)*$/.test(line) && line.length >= top.length) continue;
    else if (starts.some((start) => line.charAt(start - 1).trim())) return undefined;
    else if (line.slice(0, starts[1]).trim() || rows.length === headerRows) rows.push([line]);
    else rows.at(-1)?.push(line);
  }
  return { rows: rows.map((row) => starts.map((start, index) => cellOf(row, start, starts[index + 1]))), headerRows };
}

/** The body of a `list-table` directive: a list of rows, each a list of cells. */
export function readListTable(lines: string[], headerRows: number): Table {
  return { rows: itemsOf(lines).map((row) => itemsOf(row).map((cell) => ({ lines: cell }))), headerRows };
}

/** The body of a `csv-table` directive. Nothing, if its data is elsewhere, or its tabs have become spaces. */
export function readCsvTable(lines: string[], options: ReadonlyMap<string, string>): Table | undefined {
  const delimiter = options.get('delim')?.replace('space', ' ') ?? ',';
  if (delimiter.length !== 1 || !lines.some(Boolean)) return undefined;
  const dialect = { delimiter, quote: options.get('quote') ?? '"', escape: options.get('escape') };
  const head = options.get('header') ?? '';
  // Older releases of docutils took only commas in the header, so help is written either way.
  const header = readCsv(head, head.includes(delimiter) ? dialect : { ...dialect, delimiter: ',' });
  const rows = [...header, ...readCsv(unindent(lines).join('\n'), dialect)];
  return {
    rows: rows.map((row) => row.map((cell) => ({ lines: cell.split('\n').map((line) => line.trimEnd()) }))),
    headerRows: header.length + (Number(options.get('header-rows')) || 0),
  };
}

function itemsOf(lines: string[]): string[][] {
  const items: string[][] = [];
  for (const line of unindent(lines)) {
    if (/^[-*+]( |$)/.test(line)) items.push([]);
    items.at(-1)?.push(line.slice(2));
  }
  return items.map(unindent);
}

export function renderTable({ rows, headerRows }: Table, renderCell: (lines: string[]) => string): string {
  const rendered = rows.map((cells, index) => {
    const tag = index < headerRows ? 'th' : 'td';
    return `<tr>${cells.map(({ lines, columns = 1 }) => `<${tag} colspan="${columns}">${renderCell(lines)}</${tag}>`).join('')}</tr>`;
  });
  return `<table>${rendered.join('')}</table>`;
}
