/**
 * Reads the BibTeX in a tool's <citation>. Galaxy never checks it, so real entries have spaces in their keys, lack
 * commas and list authors as prose. A strict parser refuses those; this takes every field that it can find.
 */
import { asDoi, asLink, type Author, type Kind, kindNamed, person, tidy, type Work } from './work.js';

const MAX_CHARACTERS = 20_000;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const OTHER_KINDS = new Map<string, Kind>([
  ['software', 'software'],
  ['dataset', 'dataset'],
  ['conference', 'paper'],
  ['thesis', 'thesis'],
]);
// Each accent's command, then its combining character.
const ACCENTS = new Map(
  '`\u0300 \'\u0301 ^\u0302 ~\u0303 =\u0304 u\u0306 .\u0307 "\u0308 r\u030A H\u030B v\u030C c\u0327 k\u0328'
    .split(' ')
    .map((pair) => [pair.charAt(0), pair.charAt(1)]),
);
const LETTERS = new Map(
  Object.entries({ ss: 'ß', o: 'ø', O: 'Ø', l: 'ł', L: 'Ł', aa: 'å', AA: 'Å', ae: 'æ', AE: 'Æ', oe: 'œ', i: 'i' }),
);
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma ' +
  'sigma tau upsilon phi chi psi omega';
for (const [place, name] of GREEK.split(' ').entries()) {
  const letter = String.fromCharCode('α'.charCodeAt(0) + place);
  LETTERS.set(name, letter).set(name.charAt(0).toUpperCase() + name.slice(1), letter.toUpperCase());
}

export function readBibtex(source: string): Work[] {
  const text = source.slice(0, MAX_CHARACTERS);
  const entries = text.split(/(?<=^[ \t]{0,40}|\}[ \t,]{0,40})(?=@[a-z]+\s?[{(])/im).filter((entry) => entry.trim());
  const works = entries.flatMap((entry) => readEntry(entry) ?? []);
  return works.length > 0 ? works : [{ kind: 'other', title: tidy(text), authors: [] }];
}

function readEntry(entry: string): Work | undefined {
  const type = /@([a-z]+)/i.exec(entry)?.[1]?.toLowerCase() ?? '';
  const fields = fieldsOf(entry);
  const raw = (...names: string[]): string | undefined => names.map((name) => fields.get(name)).find(Boolean);
  const field = (...names: string[]): string | undefined => plainText(raw(...names) ?? '');
  const verbatim = (name: string): string | undefined => raw(name)?.replace(/\\url|[\\{}]/g, '');

  const [title, doi] = [field('title'), asDoi(verbatim('doi'))];
  const url = asLink(verbatim('url')) ?? asLink(verbatim('howpublished'));
  if (!(title ?? doi ?? url)) return undefined;
  const year = /\d{4}/.exec(field('year', 'date') ?? '')?.[0];
  const month = MONTHS.indexOf(field('month')?.slice(0, 3).toLowerCase() ?? '') + 1 || Number(field('month'));
  return {
    kind: OTHER_KINDS.get(type) ?? kindNamed('bibtex', type),
    title: title ?? (doi ? undefined : url),
    authors: splitOutsideBraces(raw('author') ?? '', /\sand\s/giy).flatMap((name) => readAuthor(name) ?? []),
    date: year && Number.isInteger(month) && month >= 1 && month <= 12 ? `${year}-${`0${month}`.slice(-2)}` : year,
    version: field('version'),
    doi,
    url,
    container: field('journal', 'journaltitle', 'booktitle'),
    publisher: field('publisher', 'school', 'institution'),
    volume: field('volume'),
    issue: field('number', 'issue'),
    pages: field('pages')?.replace(/ ?[-–]+ ?/g, '-'),
    note: field('note'),
  };
}

function fieldsOf(entry: string): Map<string, string> {
  const fields = new Map<string, string>();
  const start = /\b([a-z]{1,20})\s{0,40}=\s*([{"]?)/gi;
  for (let match; (match = start.exec(entry));) {
    const [, name = '', opening] = match;
    const [value = ''] = splitOutsideBraces(
      entry.slice(start.lastIndex),
      opening === '{' ? /\}/gy : opening === '"' ? /"/gy : /[,}\s]/gy,
      1,
    );
    fields.set(name.toLowerCase(), value);
    start.lastIndex += value.length;
  }
  return fields;
}

/** `separator` must be sticky. */
function splitOutsideBraces(text: string, separator: RegExp, most = Infinity): string[] {
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (let at = 0; at < text.length && parts.length < most; at++) {
    separator.lastIndex = at;
    if (depth <= 0 && separator.test(text)) {
      parts.push(text.slice(start, at));
      start = separator.lastIndex;
      at = start - 1;
    } else if (text[at] === '\\') at++;
    else if (text[at] === '{') depth++;
    else if (text[at] === '}') depth--;
  }
  return parts.length < most ? [...parts, text.slice(start)] : parts;
}

function readAuthor(source: string): Author | undefined {
  const name = plainText(source);
  if (name === undefined || name === 'others' || !/[\p{L}\p{N}]/u.test(name)) return undefined;
  const words = splitOutsideBraces(source.trim(), /\s+/gy);
  const parts = splitOutsideBraces(source, /,/gy).map(plainText);
  // A name in braces is to stay whole, and so is a list in prose.
  const isWhole = parts.length > 2 || /\bet al\b/.test(name) || (words.length === 1 && parts.length === 1);
  if (isWhole) return { kind: 'organization', name };
  if (parts.length === 2) return person(parts[1], parts[0]);
  const particle = words.findIndex((word, index) => index > 0 && /^[a-z]/.test(word));
  return person(plainText(words.slice(0, particle).join(' ')), plainText(words.slice(particle).join(' ')));
}

function plainText(latex: string): string | undefined {
  const text = latex
    .replace(/\\url\{([^{}]*)\}/g, (_, url: string) => url.replaceAll('~', '%7E'))
    .replace(/(?<!\\)\$([^$]{1,200})\$/g, '{$1}')
    .replace(/\\([a-z]+) ?/gi, (command, name: string) => LETTERS.get(name) ?? command)
    .replace(
      /\\([`'^~=."]|[urHvck](?=[ {])) ?\{?([A-Za-z])\}?/g,
      (_, accent: string, letter: string) => letter + (ACCENTS.get(accent) ?? ''),
    )
    .replace(/\\([^a-z])|\\[a-z]+ ?|[{}]|(~)/gi, (_, escaped?: string, tie?: string) => escaped ?? (tie ? ' ' : ''));
  return tidy(text.normalize('NFC'));
}
