/** Emphasis, literals, roles, links and substitutions. */

/** What a document defines in one place and uses in another, by lower-case name. */
export interface Definitions {
  targets: Map<string, string>;
  /** As HTML. */
  substitutions: Map<string, string>;
  anonymousTargets: string[];
}

// Bounded, so that marks which never close cost little.
const INSIDE = String.raw`\S(?:[^]{0,1000}?\S)??`;
const START = String.raw`(?<![^\s\-:/'"<(\[{\p{Pi}\p{Pd}])`;
const END = String.raw`(?![^\s\-.,:;!?\\/'")\]}>\p{Pf}\p{Pd}])`;
// A mark between quotes or brackets is just that character.
const NOT_QUOTED = String.raw`(?!(?<=').'|(?<=")."|(?<=\().\)|(?<=\[).\])`;

const MARKUP = [
  `\`\`(?<literal>${INSIDE})\`\``,
  String.raw`\*\*(?<strong>${INSIDE})\*\*`,
  String.raw`\*(?!\*)(?<emphasis>${INSIDE})\*`,
  `(?::(?<role>[\\w-]{1,30}):|_)?\`(?!\`)(?<phrase>${INSIDE})\`(?<link>__?)?`,
  String.raw`\|(?<substitution>[^\s|][^|]{0,100})\|_{0,2}`,
  String.raw`\[(?<note>[\w#*.-]{1,50})\]_`,
  String.raw`(?<url>(?:https?|ftp)://[^\s<>"]{0,2000}[\w/=#~+])`,
  String.raw`(?<word>[\p{L}\p{N}]{1,50}(?:[-_.+][\p{L}\p{N}]{1,50}){0,8})(?<wordLink>__?)`,
];
const TOKEN = new RegExp(String.raw`\\(?<escaped>[^])|${START}${NOT_QUOTED}(?:${MARKUP.join('|')})${END}`, 'gu');

const ROLE_TAGS = new Map([
  ['sub', 'sub'],
  ['subscript', 'sub'],
  ['sup', 'sup'],
  ['superscript', 'sup'],
  ['strong', 'strong'],
  ['code', 'code'],
  ['literal', 'code'],
  ['math', 'code'],
]);

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function element(tag: string, html: string): string {
  return `<${tag}>${html}</${tag}>`;
}

export function linkTo(url: string | undefined, html: string): string {
  return url ? `<a href="${escapeHtml(url)}">${html}</a>` : html;
}

export function nameKey(name: string): string {
  return name.replace(/\s+/g, ' ').trim().toLowerCase();
}

export function renderInline(text: string, definitions: Definitions): string {
  let html = '';
  let done = 0;
  for (const match of text.matchAll(TOKEN)) {
    html +=
      escapeHtml(text.slice(done, match.index)) +
      (renderToken(match.groups ?? {}, definitions) ?? escapeHtml(match[0]));
    done = match.index + match[0].length;
  }
  return html + escapeHtml(text.slice(done));
}

function renderToken(parts: Partial<Record<string, string>>, definitions: Definitions): string | undefined {
  const {
    escaped,
    literal,
    strong,
    emphasis,
    role = '',
    phrase,
    link,
    substitution,
    note,
    url,
    word,
    wordLink,
  } = parts;
  if (escaped) return escapeHtml(escaped.trim());
  if (literal) return element('code', escapeHtml(literal));
  if (strong) return element('strong', plain(strong));
  if (emphasis) return element('em', plain(emphasis));
  if (phrase && link) return renderReference(phrase, link, definitions) ?? plain(phrase);
  if (phrase) return element(ROLE_TAGS.get(role) ?? 'cite', role === 'math' ? escapeHtml(phrase) : plain(phrase));
  if (substitution) return definitions.substitutions.get(nameKey(substitution));
  if (note) return escapeHtml(`[${note}]`);
  if (url) return linkTo(url, escapeHtml(url));
  return word && wordLink ? renderReference(word, wordLink, definitions) : undefined;
}

function renderReference(
  phrase: string,
  marks: string,
  { targets, anonymousTargets }: Definitions,
): string | undefined {
  const [, label, embedded] = /^([^<]*)<([^<>]+)>$/.exec(phrase) ?? [];
  let url = embedded?.replace(/\s/g, '') ?? (marks === '__' ? anonymousTargets.shift() : targets.get(nameKey(phrase)));
  // A target may be another target's name.
  if (url?.endsWith('_')) url = targets.get(nameKey(url.replace(/^`|`?_$/g, ''))) ?? url;
  if (embedded && label && url) targets.set(nameKey(label), url);
  return url === undefined ? undefined : linkTo(url, plain(label?.trim() || embedded || phrase));
}

function plain(text: string): string {
  return escapeHtml(text.replace(/\\([^])/g, (_, mark: string) => mark.trim()));
}
