/** Reads a CITATION.cff. What is wrong with it is told by field, and the rest is still used. */
import { z } from 'zod';
import { describeIssue } from '../errors/describe-issue.js';
import { parseYaml } from '../documents.js';
import type { IndexedFile } from '../files.js';
import { ContentError } from '../xml/content-error.js';
import { asDoi, asLink, asOrcid, type Author, kindNamed, person, tidy, type Work } from './work.js';

/** It is parsed again when a citation is asked for, so it must be quick to parse. */
export const MAX_CFF_BYTES = 128 * 1024;

// Aliases could make far more of them than fit into that size.
const MAX_MAPPINGS = 3000;

export interface CitationFile {
  software: Work;
  abstract?: string;
  license?: string;
  sourceUrl?: string;
  keywords: string[];
  preferred?: Work;
  references: Work[];
}

const text = z.string('must be text').refine(tidy, 'cannot be empty').transform(tidy);
const checked = (read: (value: string) => string | undefined, error: string): z.ZodType<string | undefined> =>
  z.string(error).refine(read, error).transform(read);
const date = z.iso.date('must be a date such as 2024-05-31');
const doi = checked(asDoi, 'must be a DOI such as 10.1234/abc');
const orcid = checked(asOrcid, 'must be an ORCID URL');
const link = checked(asLink, 'must be a URL');
const texts = z.array(text, 'must be a list');

// The fields of CFF 1.2.0 that we have no use for.
const UNUSED = {
  author: 'address city country date-end date-start email fax location post-code region tel',
  file: 'commit contact license-url repository repository-artifact',
  reference: `abbreviation abstract collection-doi collection-type commit contact copyright data-type database
    database-provider date-accessed date-downloaded department edition editors editors-series entry filename format
    isbn issn issue-date issue-title keywords languages license license-url loc-end loc-start location medium nihmsid
    number number-volumes patent-states pmcid recipients repository repository-artifact scope section senders status
    term thesis-type translators volume-title year-original`,
};

/** The one nearest to the top of the archive. */
export function findCitationFile<File extends Pick<IndexedFile, 'path'>>(files: readonly File[]): File | undefined {
  const found = files.filter(({ path }) => /(^|\/)citation\.cff$/i.test(path) && !/(^|\/)test-data\//i.test(path));
  return found.sort((left, right) => left.path.split('/').length - right.path.split('/').length)[0];
}

export function readCff(source: { path: string; text: string }): { file?: CitationFile; problems: ContentError[] } {
  const problems: ContentError[] = [];
  const tell = (message: string): void => {
    problems.push(new ContentError('invalid-content', { path: source.path }, message));
  };
  let mappings = 0;
  const count = (): void => {
    if (++mappings <= MAX_MAPPINGS) return;
    const message = `The file has more than ${MAX_MAPPINGS} authors and references, and is not read.`;
    throw new ContentError('invalid-content', { path: source.path }, message);
  };
  try {
    return { file: new Fields(parseYaml(source), '', { tell, count }).read(UNUSED.file, readFile), problems };
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    return { problems: [error] };
  }
}

/** One mapping of the file. Whichever of its keys is neither asked for nor listed as unused is unknown. */
class Fields {
  private readonly asked = new Set<string>();

  constructor(
    private readonly node: unknown,
    private readonly place: string,
    private readonly file: { tell: (message: string) => void; count: () => void },
  ) {}

  read<Result>(unused: string, reader: (fields: Fields) => Result): Result | undefined {
    this.file.count();
    if (typeof this.node !== 'object' || this.node === null || Array.isArray(this.node)) {
      this.file.tell(`${this.place ? `"${this.place}"` : 'The file'} must be a mapping of fields.`);
      return undefined;
    }
    const result = reader(this);
    const known = new Set([...this.asked, ...unused.split(/\s+/)]);
    for (const key of Object.keys(this.node)) if (!known.has(key)) this.complain(key, 'is not a field of CFF 1.2.0');
    return result;
  }

  get<Value>(key: string, schema: z.ZodType<Value>): Value | undefined {
    this.asked.add(key);
    const value = (this.node as Record<string, unknown>)[key];
    const result = value === undefined ? undefined : schema.safeParse(value, { error: describeIssue });
    if (result?.error) this.complain(key, result.error.issues[0]?.message ?? 'is not valid');
    return result?.data;
  }

  require(...keys: string[]): void {
    for (const key of keys) if (!Object.hasOwn(this.node as object, key)) this.complain(key, 'is required');
  }

  one<Result>(key: string, unused: string, reader: (fields: Fields) => Result): Result | undefined {
    const node = this.get(key, z.unknown());
    return node === undefined ? undefined : new Fields(node, this.placeOf(key), this.file).read(unused, reader);
  }

  each<Result>(key: string, unused: string, reader: (fields: Fields) => Result | undefined): Result[] {
    const nodes = this.get(key, z.array(z.unknown(), 'must be a list').min(1, 'cannot be empty')) ?? [];
    return nodes.flatMap(
      (node, index) => new Fields(node, `${this.placeOf(key)}[${index}]`, this.file).read(unused, reader) ?? [],
    );
  }

  private placeOf(key: string): string {
    return this.place ? `${this.place}.${key}` : key;
  }

  private complain(key: string, problem: string): void {
    this.file.tell(`"${this.placeOf(key)}" ${problem}.`);
  }
}

function readFile(fields: Fields): CitationFile {
  fields.require('cff-version', 'message', 'title', 'authors');
  fields.get('cff-version', z.string().regex(/^1\.[0-2]\.\d$/, 'must be 1.2.0'));
  fields.get('message', text);
  const isDataset = fields.get('type', z.enum(['software', 'dataset'], 'must be software or dataset')) === 'dataset';
  const licenses = fields.get('license', z.union([text, texts], 'must be an SPDX id, or a list of them'));
  return {
    software: { ...readCommon(fields), kind: isDataset ? 'dataset' : 'software' },
    abstract: fields.get('abstract', text),
    license: licenses && [licenses].flat().join(' OR '),
    sourceUrl: fields.get('repository-code', link),
    keywords: fields.get('keywords', texts)?.flatMap((keyword) => keyword ?? []) ?? [],
    preferred: fields.one('preferred-citation', UNUSED.reference, readReference),
    references: fields.each('references', UNUSED.reference, readReference),
  };
}

function readCommon(fields: Fields): Omit<Work, 'kind'> {
  const otherDois = fields.each('identifiers', 'description', (identifier) =>
    identifier.get('value', identifier.get('type', text) === 'doi' ? doi : text.transform(() => undefined)),
  );
  return {
    title: fields.get('title', text),
    authors: fields.each('authors', UNUSED.author, readAuthor),
    date: fields.get('date-released', date),
    version: fields.get('version', text),
    doi: fields.get('doi', doi) ?? otherDois[0],
    url: fields.get('url', link),
  };
}

function readReference(fields: Fields): Work | undefined {
  fields.require('type', 'title', 'authors');
  const common = readCommon(fields);
  const [journal, collection, volume, issue, start, end, pages, year, note] =
    'journal collection-title volume issue start end pages year notes'.split(' ').map((key) => fields.get(key, text));
  const [publisher, institution, conference] = ['publisher', 'institution', 'conference'].map(
    (key) => fields.one(key, UNUSED.author, readAuthor)?.name,
  );
  const month = fields.get('month', z.string().regex(/^(0?[1-9]|1[0-2])$/, 'must be 1 to 12'));
  const yearAndMonth = /^\d{4}$/.test(year ?? '')
    ? [year, month?.padStart(2, '0')].filter(Boolean).join('-')
    : undefined;
  const [published, code] = [fields.get('date-published', date), fields.get('repository-code', link)];
  const kind = kindNamed('cff', fields.get('type', text)?.replace(/^software-.*/, 'software') ?? '');
  if (!(common.title ?? common.doi)) return undefined;
  return {
    ...common,
    kind,
    date: published ?? common.date ?? yearAndMonth,
    url: common.url ?? code,
    container: journal ?? collection ?? conference,
    publisher: publisher ?? institution,
    volume,
    issue,
    // `pages` is meant to be their number, and is often their range.
    pages: start ? [start, end].filter(Boolean).join('-') : pages?.includes('-') ? pages : undefined,
    note,
  };
}

function readAuthor(fields: Fields): Author | undefined {
  const [name, given, particle, family, suffix, alias, affiliation] =
    'name given-names name-particle family-names name-suffix alias affiliation'
      .split(' ')
      .map((key) => fields.get(key, text));
  const details = { affiliation, orcid: fields.get('orcid', orcid), url: fields.get('website', link) };
  if (name) return { kind: 'organization', name, ...details };
  if (given ?? family) return { ...person(given, tidy([particle, family, suffix].join(' '))), ...details };
  return alias ? { kind: 'person', name: alias, ...details } : undefined;
}
