/** The command prints through this module: results to standard output, and the rest to standard error. */
import { describeFinding, type Finding } from '../formats/errors/shed-error.js';

export type Cell = string | number | null | undefined;

// Control characters could drive the terminal, and direction marks could reorder what is read.
const UNSAFE = /(?![\n\t])[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Shows what could act on a terminal as `\u001b` and the like, which is also valid inside a JSON string. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function oneLine(text: Cell): string {
  return safeText(String(text ?? '').replace(/[\t\r\n]+/g, ' '));
}

export class Output {
  private progressShown = false;

  constructor(readonly json: boolean) {}

  /** Prints the data under `--json`, and otherwise the text. */
  result(data: unknown, text: string | readonly string[]): void {
    if (this.json) this.write(process.stdout, JSON.stringify(data ?? {}, null, 2));
    else this.say(text);
  }

  /** Prints text for people, which `--json` leaves out. */
  say(text: string | readonly string[]): void {
    const lines = typeof text === 'string' ? [oneLine(text)] : text;
    if (!this.json && lines.length > 0) this.write(process.stdout, lines.join('\n'));
  }

  note(text: string): void {
    this.write(process.stderr, oneLine(text));
  }

  warn(warnings: readonly Finding<string>[], subject?: string): void {
    for (const warning of warnings) {
      this.note(`warning: ${subject === undefined ? '' : `${subject}: `}${describeFinding(warning)} [${warning.code}]`);
    }
  }

  /** Shows one line that the next output replaces, and only on a terminal. */
  progress(text: string): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(`\r\x1b[K${oneLine(text).slice(0, (process.stderr.columns || 80) - 1)}`);
    this.progressShown = true;
  }

  endProgress(): void {
    if (this.progressShown) process.stderr.write('\r\x1b[K');
    this.progressShown = false;
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    this.endProgress();
    stream.write(`${safeText(text)}\n`);
  }
}

export function table(rows: readonly (readonly Cell[])[]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Returns a table under its headings, or the sentence `ifEmpty` if there are no rows. */
export function listing(headings: readonly string[], rows: readonly (readonly Cell[])[], ifEmpty: string): string[] {
  return rows.length === 0 ? [oneLine(ifEmpty)] : table([headings.map((heading) => heading.toUpperCase()), ...rows]);
}

/** Returns a line for each labelled value that is not empty. */
export function facts(values: Record<string, Cell>): string[] {
  return table(Object.entries(values).flatMap(([label, value]) => (oneLine(value) ? [[`${label}:`, value]] : [])));
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

export function day(time: string | null): string {
  return time?.slice(0, 10) ?? '';
}

export function minute(time: string | null): string {
  return time?.slice(0, 16).replace('T', ' ') ?? '';
}

/** Formats the examples that end a command's help. */
export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  ${command}`).join('\n')}`;
}
