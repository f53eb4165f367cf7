import type { InstallableName } from '../names.js';
import { decodeXml, encodeXml } from '../xml/decode.js';
import { expandEntities } from '../xml/entities.js';
import { markupOf } from '../xml/markup.js';
import { repositoryTag } from './dependency-xml.js';

interface Span {
  start: number;
  end: number;
}

/**
 * Drops and adds members in a repository_dependencies.xml that has been read before. `dropped` counts its `<repository>`
 * elements from 0. All else is kept: attributes, comments, layout and line ends. A changed file is UTF-8.
 */
export function editMembers(original: Buffer, dropped: ReadonlySet<number>, added: readonly InstallableName[]): Buffer {
  if (dropped.size === 0 && added.length === 0) return original;
  const { text } = expandEntities(decodeXml(original).text, 'the dependency file');
  const elements = repositoriesIn(text);
  const last = elements.findLast(({ isMember }) => isMember);
  if (!last) throw new RangeError('The file has no member.');

  const lead = text.slice(startOfLead(text, last), last.start);
  let edited = '';
  let copied = 0;
  for (const [index, element] of elements.entries()) {
    if (!dropped.has(index)) continue;
    edited += text.slice(copied, startOfLead(text, element));
    copied = element.end;
  }
  // A comment on the last member's line is about that member, so the new ones come after it.
  const remark = /^[ \t]*<!--(?:(?!-->).)*-->/.exec(text.slice(last.end))?.[0] ?? '';
  const end = last.end + remark.length;
  const tags = added.map((member) => lead + repositoryTag(member));
  return encodeXml(edited + text.slice(copied, end) + tags.join('') + text.slice(end));
}

/** Returns the `<repository>` elements in the order of their start tags. Only a child of the root is a member. */
function repositoriesIn(text: string): (Span & { isMember: boolean })[] {
  const found = [];
  const open: Span[] = [];
  for (const { tag, source, offset } of markupOf(text)) {
    const closed = source === '</' ? open.pop() : undefined;
    if (closed) closed.end = text.indexOf('>', offset) + 1;
    if (tag === undefined) continue;
    const element = { start: offset, end: offset + source.length, isMember: open.length === 1 };
    if (tag === 'repository') found.push(element);
    if (!source.endsWith('/>')) open.push(element);
  }
  return found;
}

/** An element's lead is its indentation, with the line end before that. */
function startOfLead(text: string, { start }: Span): number {
  let at = start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  if (text[at - 1] === '\n') at--;
  return text[at - 1] === '\r' ? at - 1 : at;
}
