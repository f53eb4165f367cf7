/** Finds the pieces of an XML text without parsing it, for what must happen before the parser or leave bytes alone. */

// What is left open runs to the end of the text, so that no part is searched twice.
const MARKUP = new RegExp(
  [
    String.raw`<!--[^]*?(?:-->|$)`,
    String.raw`<!\[CDATA\[[^]*?(?:\]\]>|$)`,
    String.raw`<\?[^]*?(?:\?>|$)`,
    String.raw`<!(?<declaration>[A-Z]+)(?:[^<>"'[]|"[^"]*(?:"|$)|'[^']*(?:'|$))*`,
    String.raw`<(?<tag>[^\s<>/!?"'&]+)(?:[^<>"']|"[^"<]*"|'[^'<]*')*>?`,
    String.raw`</`,
    String.raw`&(?:(?<reference>[^\s&;<>"']+);)?`,
  ].join('|'),
  'g',
);

/** With no kind, it is a comment, CDATA, a processing instruction, the `</` of an end tag or a stray `&`. */
export interface Markup {
  source: string;
  offset: number;
  /** `DOCTYPE`, `ENTITY` ... */
  declaration?: string;
  /** The name in a start tag. */
  tag?: string;
  /** What stands between `&` and `;`. */
  reference?: string;
}

export function* markupOf(text: string): Generator<Markup> {
  for (const match of text.matchAll(MARKUP)) yield { source: match[0], offset: match.index, ...match.groups };
}

export function replaceMarkup(text: string, replace: (markup: Markup) => string): string {
  let result = '';
  let end = 0;
  for (const markup of markupOf(text)) {
    const replacement = replace(markup);
    if (replacement === markup.source) continue;
    result += text.slice(end, markup.offset) + replacement;
    end = markup.offset + markup.source.length;
  }
  return result + text.slice(end);
}

/** The first start tag, which tells what a file is meant to be even if it is malformed. */
export function rootTagOf(text: string): Markup | undefined {
  for (const markup of markupOf(text)) if (markup.tag !== undefined) return markup;
  return undefined;
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

export function lineAt(text: string, offset: number): number {
  return countLineEnds(text.slice(0, offset)) + 1;
}
