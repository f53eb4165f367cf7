/** These functions describe the changes to a text for which no search for common lines is needed. */
import { FILE_HEADERS_ONLY, formatPatch } from 'diff';
import type { LineEnds } from './compare.schemas.js';

export const CONTEXT_LINES = 3;

/** The patch of a block is made without a pause, so it is made only for texts with fewer lines than this. */
const MAX_LINES = 50_000;

const LINE_ENDS = { LF: /(?<!\r)\n/, CRLF: /\r\n/, CR: /\r(?!\n)/ };

export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Returns nothing for a text without a line end. */
export function lineEndsOf(text: string): LineEnds | undefined {
  const [only, other] = (['LF', 'CRLF', 'CR'] as const).filter((kind) => LINE_ENDS[kind].test(text));
  return other ? 'mixed' : only;
}

/** Returns the patch of a change that only adds or only removes one block of more than `least` lines. */
export function patchOfBlock(
  [oldFileName, newFileName]: readonly [string, string],
  texts: readonly [string, string],
  least: number,
): string | undefined {
  if (texts.some((text) => text.split('\n', MAX_LINES).length === MAX_LINES)) return undefined;
  const [before = [], after = []] = texts.map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const common = Math.min(before.length, after.length);
  if (Math.abs(before.length - after.length) <= least) return undefined;
  let [head, tail] = [0, 0];
  while (head < common && before[head] === after[head]) head++;
  while (head + tail < common && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (head + tail < common) return undefined;

  const [start, end] = [Math.max(0, head - CONTEXT_LINES), Math.max(0, tail - CONTEXT_LINES)];
  const lines = [
    ...marked(' ', before.slice(start, head)),
    ...marked('-', before.slice(head, before.length - tail)),
    ...marked('+', after.slice(head, after.length - tail)),
    ...marked(' ', after.slice(after.length - tail, after.length - end)),
  ];
  const [oldLines, newLines] = [before.length - start - end, after.length - start - end];
  const hunks = [{ oldStart: start + 1, oldLines, newStart: start + 1, newLines, lines }];
  return formatPatch(
    { oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks },
    FILE_HEADERS_ONLY,
  );
}

function marked(mark: string, lines: readonly string[]): string[] {
  return lines.flatMap((line) =>
    line.endsWith('\n') ? mark + line.slice(0, -1) : [mark + line, '\\ No newline at end of file'],
  );
}
