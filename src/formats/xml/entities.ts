/** Expands the entities of a DOCTYPE, which the parser does not do. Nothing here opens a file or a URL. */
import { ContentError } from './content-error.js';
import { FORBIDDEN_CHARACTERS } from './escape.js';
import { countLineEnds, lineAt, markupOf, replaceMarkup, type Markup } from './markup.js';

export interface Entity {
  /** The replacement text, or the name of the file that holds it. */
  value: string;
  external: boolean;
}

export interface ExpandedText {
  text: string;
  /** Turns a line of the expanded text into the line of the file. */
  originalLine: (line: number) => number;
}

const DECLARATION = /^<!ENTITY\s+([^\s%]+)\s+(SYSTEM\s+|PUBLIC\s+(?:"[^"]*"|'[^']*')\s+)?(?:"([^"]*)"|'([^']*)')/;
const PREDEFINED = new Set(['amp', 'lt', 'gt', 'quot', 'apos']);
const MAX_NESTING = 20;
const MAX_USES = 50_000;
const MAX_ADDED_CHARACTERS = 4_000_000;

export function declaredEntities(text: string): Map<string, Entity> {
  const entities = new Map<string, Entity>();
  for (const { source, tag } of markupOf(text)) {
    if (tag !== undefined) break;
    const [, name, external, doubleQuoted, value = doubleQuoted ?? ''] = DECLARATION.exec(source) ?? [];
    if (name !== undefined && !entities.has(name)) entities.set(name, { value, external: external !== undefined });
  }
  return entities;
}

/**
 * Also refuses the stray `&` and the character references that the parser would let pass and Galaxy would not.
 * `externalTexts` holds the files that entities may name.
 */
export function expandEntities(
  text: string,
  path: string,
  externalTexts: ReadonlyMap<string, string> = new Map(),
): ExpandedText {
  const entities = declaredEntities(text);
  const insertions: { offset: number; lines: number }[] = [];
  let [offset, uses, added] = [0, 0, 0];

  function fail(message: string): never {
    throw new ContentError('invalid-xml', { path, line: lineAt(text, offset) }, message);
  }

  function replacementText(name: string): string {
    const { value, external } = entities.get(name) ?? fail(`The entity &${name}; is not defined.`);
    if (!external) return value.replace(/&(#\w+);/g, (source, code: string) => characterOf(code) ?? source);
    const content =
      externalTexts.get(value) ?? fail(`The entity &${name}; names "${value}", which is not in this folder.`);
    return content.replace(/^<\?xml\s[^>]*>/, '');
  }

  function expand(markup: Markup, nesting: number): string {
    const { source, tag, reference } = markup;
    if (tag !== undefined && source.includes('&')) {
      const escapeQuote = (quote: string): string => `&#${quote.charCodeAt(0)};`;
      return `<${replaceMarkup(source.slice(1), (inner) => expand(inner, nesting).replace(/["']/g, escapeQuote))}`;
    }
    if (source === '&') fail('A lone "&" must be written as &amp; or stand in CDATA.');
    if (reference === undefined || PREDEFINED.has(reference)) return source;
    if (reference.startsWith('#')) return characterOf(reference) ? source : fail(`XML does not allow ${source}.`);
    const replacement = replacementText(reference);
    added += replacement.length;
    if (nesting >= MAX_NESTING || ++uses > MAX_USES || added > MAX_ADDED_CHARACTERS) {
      fail(`The entity ${source} refers to itself or expands too far.`);
    }
    return replaceMarkup(replacement, (inner) => expand(inner, nesting + 1));
  }

  const expanded = replaceMarkup(text, (markup) => {
    offset = markup.offset;
    const replacement = expand(markup, 0);
    const lines = replacement === markup.source ? 0 : countLineEnds(replacement) - countLineEnds(markup.source);
    if (lines > 0) insertions.push({ offset, lines });
    return replacement;
  });
  return { text: expanded, originalLine: lineMapper(text, insertions) };
}

function characterOf(reference: string): string | undefined {
  const code = /^#(\d+|x[\da-fA-F]+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : Infinity;
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  return character?.search(FORBIDDEN_CHARACTERS) === -1 ? character : undefined;
}

/** Lines that an entity brought in count as the line of its reference. */
function lineMapper(text: string, insertions: readonly { offset: number; lines: number }[]): (line: number) => number {
  const originals = [0, 1];
  let [line, end] = [1, 0];
  for (const { offset, lines } of insertions) {
    for (let count = countLineEnds(text.slice(end, offset)); count > 0; count--) originals.push(++line);
    for (let count = lines; count > 0; count--) originals.push(line);
    end = offset;
  }
  return (expandedLine) => originals[expandedLine] ?? line + expandedLine - (originals.length - 1);
}
