import { stringify } from 'csv-stringify/sync';

export type Table = Iterable<(string | number)[]>;

/** Without this mark, Excel does not take the file for UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Writes RFC 4180 a row at a time. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function* writeCsv(table: Table): Generator<string> {
  yield BYTE_ORDER_MARK;
  for (const row of table) {
    yield stringify([row], { record_delimiter: 'windows', quoted_string: true, escape_formulas: true });
  }
}
