/** This reads docutils' dialect of CSV. A library that knows it would add 14 KB to every page that shows help. */

export interface Dialect {
  delimiter: string;
  quote: string;
  /** Without an escape character, a quote is doubled. */
  escape?: string;
}

export function readCsv(text: string, { delimiter, quote, escape }: Dialect): string[][] {
  const rows: string[][] = [];
  let [row, cell, isQuoted]: [string[], string, boolean] = [[], '', false];
  // The last line ends as the others do.
  const characters = `${text}\n`;
  for (let at = 0; at < characters.length; at++) {
    const character = characters.charAt(at);
    const isDoubled = isQuoted && !escape && character === quote && characters[at + 1] === quote;
    if (character === escape || isDoubled) cell += characters.charAt(++at);
    else if (character === quote && (isQuoted || cell === '')) isQuoted = !isQuoted;
    else if (isQuoted) cell += character;
    else if (character === ' ' && cell === '') continue;
    else if (character !== delimiter && character !== '\n') cell += character;
    else {
      row.push(cell);
      cell = '';
      if (character !== '\n') continue;
      if (row.length > 1 || row[0]) rows.push(row);
      row = [];
    }
  }
  // A quote that is never closed leaves its text in the last cell.
  return cell ? [...rows, [...row, cell]] : rows;
}
