import MarkdownIt from 'markdown-it';
import { z } from 'zod';
import type { Source } from '../documents.js';
import { ShapedFile } from '../shaped-file.js';
import { ContentError } from '../xml/content-error.js';
import { type Block, type GuidePage, messageOf, type Piece } from './guides.js';
import { targetsIn } from './links.js';

export interface Embed {
  kind: 'category' | 'document';
  id: string;
  line: number;
}

const EMBED = /^\{\{\s*(category|document)\s*:\s*([^\s{}]+)\s*\}\}$/i;
const FRONT_MATTER = /^---[ \t]*\n(.*?\n)?---[ \t]*(\n|$)/s;
const FrontMatter = z.looseObject({ title: z.string('must be text').optional() }).nullable();

const markdown = new MarkdownIt({ html: true });

/** A stretch of the text that is a message or an embed. */
interface Span {
  start: number;
  end: number;
  line: number;
  /** The element that it is the text of, where that is not inside another. */
  tag?: string;
}

export function readPage(
  id: string,
  { path, text: whole }: Source,
): { page: GuidePage; embeds: Embed[]; links: ReturnType<typeof targetsIn> } {
  const [head = '', yaml = ''] = FRONT_MATTER.exec(whole) ?? [];
  let title = ShapedFile.yaml({ path, text: `\n${yaml}` }).require(FrontMatter)?.title;
  // Blank lines in its place keep the line numbers.
  const text = head.replace(/[^\n]/g, '') + whole.slice(head.length);
  const environment: { references?: Record<string, { href: string }> } = {};
  const spans = spansOf(text, environment);
  // Each block is shown on its own, so each needs the page's link definitions.
  const definitions = Object.entries(environment.references ?? {}).map(
    ([label, { href }]) => `\n\n[${label}]: <${href}>`,
  );

  const [blocks, embeds] = [[] as Block[], [] as Embed[]];
  let [pieces, cursor] = [[] as Piece[], 0];
  const endBlock = (end: number): void => {
    pieces.push({ markup: text.slice(cursor, end) });
    if (pieces.some((piece) => 'prose' in piece || piece.markup.trim())) {
      blocks.push({ pieces: [...pieces, { markup: definitions.join('') }] });
    }
    pieces = [];
  };
  for (const [index, { start, end, line, tag }] of spans.entries()) {
    // Markdown needs the marks of a quotation only on the first line of a paragraph.
    const content = text.slice(start, end).replace(/\n[ \t>]*/g, '\n');
    if (index === 0 && tag === 'h1') {
      title ??= content;
      endBlock(text.lastIndexOf('\n', start) + 1);
      cursor = end + (/^[^\n]*(\n {0,3}=+[ \t]*(?=\n|$))?/.exec(text.slice(end))?.[0].length ?? 0);
      continue;
    }
    if (/^\{\{/m.test(content)) {
      const found = content.split('\n').map((each, offset) => readEmbed(each, path, line + offset, tag));
      endBlock(start);
      embeds.push(...found);
      blocks.push(...found.map(({ kind, id }) => (kind === 'category' ? { category: id } : { document: id })));
    } else pieces.push({ markup: text.slice(cursor, start) }, { prose: content });
    cursor = end;
  }
  endBlock(text.length);
  return { page: { id, title: messageOf(title ?? id), blocks }, embeds, links: targetsIn(text) };
}

function readEmbed(text: string, path: string, line: number, tag: string | undefined): Embed {
  const [, kind, id] = EMBED.exec(text.trim()) ?? [];
  if (kind && id && tag === 'p') return { kind: kind.toLowerCase() as Embed['kind'], id: id.toLowerCase(), line };
  const message = 'Write {{ category: ID }} or {{ document: ID }}, with a blank line before and after it.';
  throw new ContentError('invalid-content', { path, line }, message);
}

/** The parser tells the lines of a paragraph, heading, item or cell, and its text; this finds the one in the other. */
function spansOf(text: string, environment: object): Span[] {
  const lines = text.split('\n');
  let offset = 0;
  const offsets = lines.map(({ length }) => (offset += length + 1) - length - 1);
  const tokens = markdown.parse(text, environment as Record<string, unknown>);
  const spans: Span[] = [];
  let [row, cursor] = [0, 0];
  for (const [index, { type, content, map, level }] of tokens.entries()) {
    row = map?.[0] ?? row;
    if (type !== 'inline' || !content) continue;
    const parts = content.split('\n');
    const [first = '', last = ''] = [parts[0], parts.at(-1)?.trim()];
    const lastRow = row + parts.length - 1;
    const isCell = /^t[dh]$/.test(tokens[index - 1]?.tag ?? '');
    const from = Math.max(0, cursor - (offsets[row] ?? 0));
    const column = (isCell ? lines[row]?.indexOf(first, from) : lines[row]?.lastIndexOf(first)) ?? -1;
    const lastColumn = parts.length === 1 ? column : (lines[lastRow]?.lastIndexOf(last) ?? -1);
    // A cell with an escaped bar is not found, and stays as it is written.
    if (column < 0 || lastColumn < 0) continue;
    cursor = (offsets[lastRow] ?? 0) + lastColumn + last.length;
    spans.push({
      start: (offsets[row] ?? 0) + column,
      end: cursor,
      line: row + 1,
      tag: level === 1 ? tokens[index - 1]?.tag : undefined,
    });
  }
  return spans;
}
