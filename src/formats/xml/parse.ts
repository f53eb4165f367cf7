import { DOMParser, Element, ParseError, Text } from '@xmldom/xmldom';
import { ContentError } from './content-error.js';
import type { XmlElement } from './element.js';
import type { ExpandedText } from './entities.js';
import { FORBIDDEN_CHARACTERS } from './escape.js';
import { lineAt, markupOf } from './markup.js';

/** The deepest that Galaxy's parser, libxml2, goes. */
export const MAX_DEPTH = 256;

/** The parser needs about a kilobyte for each tag and attribute, so a limit on bytes alone would not bound memory. */
const MAX_TAGS_AND_ATTRIBUTES = 500_000;

/** Returns the root element, or throws a ContentError that names the line. */
export function parseXml(expanded: ExpandedText, path: string): XmlElement {
  function fail(line: number, message: string): never {
    throw new ContentError('invalid-xml', { path, line: expanded.originalLine(line) }, message);
  }

  function convert(element: Element): XmlElement {
    const line = element.lineNumber ?? 1;
    const children: XmlElement[] = [];
    let leadingText = '';
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (node instanceof Element) children.push(convert(node));
      else if (node instanceof Text && children.length === 0) leadingText += node.data;
    }
    const attributes = new Map(Array.from(element.attributes, ({ name, value }) => [name, value]));
    return { name: element.tagName, attributes, text: leadingText, children, path, line: expanded.originalLine(line) };
  }

  const forbidden = expanded.text.search(FORBIDDEN_CHARACTERS);
  if (forbidden >= 0) {
    const code = expanded.text.charCodeAt(forbidden).toString(16).toUpperCase().padStart(4, '0');
    fail(lineAt(expanded.text, forbidden), `XML does not allow the character U+${code}.`);
  }
  if (countNodes(expanded.text) > MAX_TAGS_AND_ATTRIBUTES) {
    fail(1, `The file has more than ${MAX_TAGS_AND_ATTRIBUTES} tags and attributes.`);
  }
  // Checked first, because the parser's time grows with the square of the depth.
  let depth = 0;
  for (const { source, tag, offset } of markupOf(expanded.text)) {
    if (source === '</') depth--;
    else if (tag !== undefined && !source.endsWith('/>')) depth++;
    if (depth > MAX_DEPTH) fail(lineAt(expanded.text, offset), `Elements are nested more than ${MAX_DEPTH} deep.`);
  }
  return convert(parseDocument(expanded, fail));
}

/** An upper bound on the nodes that parsing would create, texts aside. */
export function countNodes(text: string): number {
  return text.match(/<[^/]|=\s*["']/g)?.length ?? 0;
}

function parseDocument({ text }: ExpandedText, fail: (line: number, message: string) => never): Element {
  let problem: string | undefined;
  const parser = new DOMParser({
    // The default follows XML 1.1, where U+0085 and U+2028 end lines too.
    normalizeLineEndings: (source) => source.replace(/\r\n?/g, '\n'),
    // The parser would recover from most mistakes. Galaxy's does not.
    onError: (_level, message) => {
      if (message.startsWith('Unicode replacement character')) return;
      problem ??= message;
      throw new Error(message);
    },
  });
  try {
    return parser.parseFromString(text, 'text/xml').documentElement ?? fail(1, 'The file holds no XML.');
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const { lineNumber } = (error.locator ?? {}) as { lineNumber?: number };
    return fail(lineNumber || 1, `The XML is malformed: ${problem ?? error.message}.`);
  }
}
