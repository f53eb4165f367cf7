import { clipped } from '../../formats/text.js';

/** Makes one short line of a text, without controls or marks of direction, so that it cannot pass for the shed's. */
export function asLine(text: string, length: number): string {
  const line = text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ').trim();
  return line.length > length ? `${clipped(line, length - 1)}…` : line;
}
