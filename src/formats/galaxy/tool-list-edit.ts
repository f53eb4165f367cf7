/** Revisions are added to an Ephemeris tool list by inserting text, so that everything else stays byte for byte. */
import iconv from 'iconv-lite';
import { isMap, isNode, isScalar, isSeq, type Node, parseDocument, type YAMLMap } from 'yaml';
import { isNothing } from '../optional.js';
import { wideEncodingOf } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { lineAt } from '../xml/markup.js';

interface Edit {
  start: number;
  end?: number;
  text: string;
}

const UTF8_MARK = /^\xef\xbb\xbf/;

/** Returns the list with `additions`, which has a changeset id or undefined for each entry of `tools`. */
export function withRevisionsAdded(bytes: Buffer, path: string, additions: readonly (string | undefined)[]): Buffer {
  // Latin-1 keeps the bytes of any encoding in which ASCII is ASCII.
  const encoding = wideEncodingOf(bytes) ?? 'latin1';
  const whole = iconv.decode(bytes, encoding, { stripBOM: false });
  const mark = UTF8_MARK.exec(whole)?.[0] ?? '';
  let text = whole.slice(mark.length);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const source = text.replace(/\r(?!\n)/g, '\n');
  const tools = parseDocument(source, { schema: 'failsafe', uniqueKeys: false }).get('tools', true);
  const edits = additions.flatMap((changeset, index) => {
    if (changeset === undefined) return [];
    const entry = isSeq(tools) ? (tools.items[index] as Node | undefined) : undefined;
    const edit = isMap(entry) ? editOf(source, entry, changeset) : undefined;
    if (edit) return edit;
    const place = { path, line: lineAt(source, entry?.range?.[0] ?? 0) };
    throw new ContentError(
      'invalid-tool-list',
      place,
      `Add ${changeset} by hand: the revisions here are shared by a YAML anchor.`,
    );
  });
  for (const { start, end = start, text: inserted } of edits.reverse()) {
    text = text.slice(0, start) + inserted.replaceAll('\n', lineEnd) + text.slice(end);
  }
  return iconv.encode(mark + text, encoding, { addBOM: false });
}

function editOf(source: string, entry: YAMLMap, changeset: string): Edit | undefined {
  const endOfLine = (offset: number): number => offset + source.slice(offset).search(/\r?\n|$/);
  const lineUpTo = (offset: number): string => source.slice(source.lastIndexOf('\n', offset - 1) + 1, offset);
  const textOf = (node: Node): string => source.slice(...(node.range?.slice(0, 2) ?? []));
  // Parsers disagree about which ids look like numbers. JSON, which is YAML too, needs double quotes.
  const quoted = (id: string, like = ''): string => {
    if (source.trimStart().startsWith('{') || like.startsWith('"')) return `"${id}"`;
    return isNumberLike(id) || (like.startsWith("'") && !isNumberLike(like.slice(1, -1))) ? `'${id}'` : id;
  };

  const revisions: unknown = entry.get('revisions', true);
  // A node with an anchor may stand in other entries too.
  if (entry.anchor ?? (isNode(revisions) && revisions.anchor)) return undefined;
  const last = isSeq(revisions) ? (revisions.items.at(-1) as Node | undefined) : undefined;
  if (isSeq(revisions) && last?.range) {
    const [[start, end], id] = [last.range, quoted(changeset, textOf(last))];
    if (revisions.flow) return { start: end, text: `, ${id}` };
    const indent = /^ *- +$/.exec(lineUpTo(start))?.[0] ?? `${lineUpTo(revisions.range?.[0] ?? 0)}- `;
    return { start: endOfLine(end), text: `\n${indent}${id}` };
  }

  // A single pin becomes the first of a list.
  const pins = [revisions, entry.get('changeset_revision', true)]
    .filter(isScalar)
    .filter(({ value }) => !isNothing(value));
  const ids = [...pins.slice(0, 1).map(textOf), quoted(changeset)];
  if (isScalar(revisions) || isSeq(revisions)) {
    const [start = 0, end = 0] = revisions.range ?? [];
    return {
      start,
      end,
      text: `${source[start - 1] === ':' ? ' ' : ''}[${ids.join(', ')}]${source[end] === '#' ? ' ' : ''}`,
    };
  }
  const name: unknown = entry.get('name', true);
  if (revisions !== undefined || entry.has('<<') || !isScalar(name) || !name.range) return undefined;
  if (entry.flow) return { start: name.range[1], text: `, "revisions": [${ids.join(', ')}]` };
  const indent = ' '.repeat(lineUpTo(entry.range?.[0] ?? 0).length);
  return {
    start: endOfLine(name.range[1] - 1),
    text: ['', 'revisions:', ...ids.map((id) => `- ${id}`)].join(`\n${indent}`),
  };
}

function isNumberLike(id: string): boolean {
  return /^(\d+(e\d+)?|0b[01]+)$/.test(id);
}
