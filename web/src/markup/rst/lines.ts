/** reStructuredText is made of indented blocks of lines. */
const TAB_WIDTH = 8;

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => {
    const [first = '', ...rest] = line.split('\t');
    return rest
      .reduce((done, part) => done + ' '.repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + part, first)
      .trimEnd();
  });
}

export function isIndented(line: string | undefined): boolean {
  return line?.startsWith(' ') ?? false;
}

export function unindent(lines: string[]): string[] {
  const margin = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin));
}

export class Lines {
  private position = 0;

  constructor(private readonly all: string[]) {}

  /** Empty beyond the end. */
  peek(ahead = 0): string {
    return this.all[this.position + ahead] ?? '';
  }

  take(): string {
    return this.all[this.position++] ?? '';
  }

  takeWhile(wanted: (line: string) => boolean): string[] {
    const start = this.position;
    while (this.position < this.all.length && wanted(this.peek())) this.position++;
    return this.all.slice(start, this.position);
  }

  /** Tells whether there is more. */
  skipBlanks(): boolean {
    this.takeWhile((line) => !line);
    return this.position < this.all.length;
  }

  takeIndented(): string[] {
    return unindent(this.takeWhile((line) => !line || isIndented(line)));
  }

  /** The rest of this line after a marker, and the indented lines that follow. */
  takeItem(markerLength: number): string[] {
    return [this.take().slice(markerLength), ...this.takeIndented()];
  }

  /** The same, where the lines that follow are aligned with the text after the marker. */
  takeAligned(markerLength: number): string[] {
    const margin = ' '.repeat(markerLength);
    const lines = [this.take(), ...this.takeWhile((line) => !line || line.startsWith(margin))];
    return lines.map((line) => line.slice(markerLength));
  }

  get rest(): string[] {
    return this.all.slice(this.position);
  }
}
