/** Something that can be cited, whichever format it was read from or is written to. */
import { z } from 'zod';

export const Author = z
  .object({
    name: z.string().describe('As it is shown'),
    kind: z.enum(['person', 'organization']),
    givenNames: z.string().optional(),
    familyNames: z.string().optional(),
    affiliation: z.string().optional(),
    orcid: z.string().optional(),
    url: z.string().optional(),
  })
  .meta({ id: 'Author' });

/** Our kinds, with their names in each format. A name that several share is read as the last. */
export const KINDS = {
  software: { cff: 'software', csl: 'software', bibtex: 'misc' },
  dataset: { cff: 'data', csl: 'dataset', bibtex: 'misc' },
  article: { cff: 'article', csl: 'article-journal', bibtex: 'article' },
  paper: { cff: 'conference-paper', csl: 'paper-conference', bibtex: 'inproceedings' },
  book: { cff: 'book', csl: 'book', bibtex: 'book' },
  mastersthesis: { cff: 'thesis', csl: 'thesis', bibtex: 'mastersthesis' },
  thesis: { cff: 'thesis', csl: 'thesis', bibtex: 'phdthesis' },
  report: { cff: 'report', csl: 'report', bibtex: 'techreport' },
  other: { cff: 'generic', csl: 'document', bibtex: 'misc' },
} as const;

export type Kind = keyof typeof KINDS;

const text = z.string().optional();

export const Work = z
  .object({
    kind: z.enum(Object.keys(KINDS) as [Kind, ...Kind[]]),
    title: text.describe('Missing where only a DOI was given'),
    authors: z.array(Author),
    date: text.describe('YYYY, YYYY-MM or YYYY-MM-DD'),
    version: text,
    doi: text,
    url: text,
    container: text.describe('The journal, proceedings or book that holds it'),
    publisher: text,
    volume: text,
    issue: text,
    pages: text,
    note: text,
  })
  .meta({ id: 'Work' });

export type Author = z.infer<typeof Author>;
export type Work = z.infer<typeof Work>;

/** What to cite for a revision. */
export interface Citation {
  software: Work & { title: string };
  abstract?: string;
  license?: string;
  /** Says whose licence it is, if it was not stated with the software. */
  licenseNote?: string;
  sourceUrl?: string;
  keywords: string[];
  /** What its authors ask to have cited in its place. */
  preferred?: Work;
  references: Work[];
}

export function kindNamed(format: 'cff' | 'bibtex', name: string): Kind {
  const matching = (Object.keys(KINDS) as Kind[]).filter((kind) => KINDS[kind][format] === name);
  return matching.at(-1) ?? 'other';
}

export function person(givenNames: string | undefined, familyNames: string | undefined): Author {
  return { kind: 'person', name: [givenNames, familyNames].filter(Boolean).join(' '), givenNames, familyNames };
}

/** On one line, without control characters; undefined if nothing is left. */
export function tidy(value: string | null | undefined): string | undefined {
  return value?.replace(/[\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu, ' ').trim() || undefined;
}

export function asDoi(value: string | null | undefined): string | undefined {
  // Only escapes of visible ASCII, so that none can be malformed.
  const text = tidy(value)?.replace(/%(2[1-9a-f]|[3-6][\da-f]|7[\da-e])/gi, decodeURIComponent) ?? '';
  return /^(?:doi: ?|https?:\/\/(?:dx\.)?doi\.org\/)?(10\.\d{4,9}(?:\.\d+)?\/\S+)$/i.exec(text)?.[1];
}

export function asOrcid(value: string | null | undefined): string | undefined {
  const id = /^(?:(?:https?:\/\/)?orcid\.org\/)?((?:\d{4}-){3}\d{3}[\dX])\/?$/i.exec(tidy(value) ?? '')?.[1];
  return id && `https://orcid.org/${id.toUpperCase()}`;
}

/** A link that is valid by RFC 3986, which allows fewer characters than browsers do. */
export function asLink(value: string | null | undefined): string | undefined {
  const url = URL.parse(value ?? '');
  if (!url || !/^(https?|s?ftp):$/.test(url.protocol) || !/^([\w.-]+|\[[\da-f:]+\])$/i.test(url.hostname)) {
    return undefined;
  }
  const escape = (part: string): string =>
    part.replace(/[^\w\-.~:/?@!$&'()*+,;=%]|%(?![\da-f]{2})/gi, encodeURIComponent);
  const fragment = url.hash && `#${escape(url.hash.slice(1))}`;
  return `${url.protocol}//${url.host}${escape(url.pathname + url.search)}${fragment}`;
}

export function doiLink(doi: string): string {
  return `https://doi.org/${doi.split('/').map(encodeURIComponent).join('/')}`;
}

export function distinctAuthors(authors: readonly Author[]): Author[] {
  const [found, seen] = [[] as Author[], new Set<string>()];
  for (const author of authors) {
    const name = author.name.toLowerCase();
    // Namesakes with different ORCIDs or affiliations are two people.
    const mark = author.orcid ?? (author.affiliation && `${name} at ${author.affiliation}`);
    const known = mark ? seen.has(mark) || seen.has(`${name} alone`) : seen.has(name);
    if (!known) found.push(author);
    seen.add(name).add(mark ?? `${name} alone`);
  }
  return found;
}

/** Each work once, in the place of its first mention and with the details of its fullest. */
export function distinctWorks(works: readonly Work[]): Work[] {
  const found = new Map<string, Work>();
  for (const work of works) {
    const { doi, title, date, url, version } = work;
    // The tools of one repository often share its DOI, and are still to be named each.
    const byDoi = work.kind !== 'software' && doi;
    const key = (byDoi || JSON.stringify([doi, title, date, url, version])).toLowerCase();
    if (!found.get(key)?.title) found.set(key, work);
  }
  return [...found.values()];
}

/** All that belongs in a bibliography, the software first. */
export function worksOf({ software, preferred, references }: Citation): Work[] {
  return distinctWorks([software, ...(preferred ? [preferred] : []), ...references]);
}

/** A key for each work, such as `cox2008`, that is safe in LaTeX and Markdown and unique among them. */
export function withKeys(works: readonly Work[]): [string, Work][] {
  const uses = new Map<string, number>();
  return works.map((work) => {
    const { kind, authors, title, doi, date } = work;
    const byAuthor = kind !== 'software' && authors[0] && (authors[0].familyNames ?? authors[0].name);
    const words = (byAuthor || title || `doi ${doi ?? ''}`).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    const stem = (words.match(/[a-z0-9]+/g)?.join('_') ?? 'work').slice(0, 60) + (date?.slice(0, 4) ?? '');
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    return [use === 1 ? stem : `${stem}-${use}`, work];
  });
}
