import { stringify } from 'yaml';
import { spdxChoices } from '../licenses.js';
import { type Author, type Citation, doiLink, KINDS, type Work } from './work.js';

// CFF allows fewer characters than DOIs have.
const CFF_DOI = /^[\w:/;\-.()[\]\\]+$/;
// Strings are quoted, because readers differ in what they take for a date, a number or a boolean.
const STYLE = { defaultStringType: 'QUOTE_DOUBLE', defaultKeyType: 'PLAIN', lineWidth: 0 } as const;

/** CITATION.cff 1.2.0. What the format cannot hold, such as a licence that is no SPDX id, is left out. */
export function* writeCff({
  software,
  abstract,
  license,
  licenseNote,
  sourceUrl,
  keywords,
  preferred,
  references,
}: Citation): Generator<string> {
  const licenses = spdxChoices(license ?? '');
  const document = {
    'cff-version': '1.2.0',
    message: 'If you use this software, please cite it and the works that it refers to.',
    type: software.kind === 'dataset' ? 'dataset' : 'software',
    ...common(software),
    'date-released': software.date,
    identifiers: software.note && [{ type: 'other', value: software.note }],
    abstract,
    license: licenses.length > 1 ? licenses : licenses[0],
    'repository-code': sourceUrl,
    keywords: listOf(keywords),
    'preferred-citation': preferred && writeReference(preferred),
  };
  if (licenseNote && licenses.length > 0) yield `# license: ${licenseNote}\n`;
  yield stringify(document, STYLE);
  // The references come last, and are written one at a time because a large suite has thousands.
  for (const [index, reference] of (listOf(references.map(writeReference)) ?? []).entries()) {
    const text = stringify({ references: [reference] }, STYLE);
    yield index === 0 ? text : text.slice(text.indexOf('\n') + 1);
  }
}

/** CFF demands a title and an author even where a DOI is all that is known. */
function common({ title, authors, version, doi, url }: Work): object {
  const fits = CFF_DOI.test(doi ?? '');
  return {
    title: title ?? `doi:${doi ?? ''}`,
    authors: listOf(authors.map(writeAuthor)) ?? [{ name: 'Not stated' }],
    version,
    doi: fits ? doi : undefined,
    url: url ?? (doi && doiLink(doi)),
  };
}

function writeReference(work: Work): object {
  const [year, month] = work.date?.split('-').map(Number) ?? [];
  const [start, end] = work.pages?.split('-').filter(Boolean) ?? [];
  return {
    type: KINDS[work.kind].cff,
    ...common(work),
    year,
    month,
    [work.kind === 'article' ? 'journal' : 'collection-title']: work.container,
    publisher: work.publisher && { name: work.publisher },
    volume: work.volume,
    issue: work.issue,
    start,
    end,
    notes: work.note,
  };
}

function writeAuthor({ kind, name, givenNames, familyNames, affiliation, orcid, url: website }: Author): object {
  if (kind === 'organization') return { name, orcid, website };
  const names =
    (givenNames ?? familyNames) ? { 'given-names': givenNames, 'family-names': familyNames } : { alias: name };
  return { ...names, affiliation, orcid, website };
}

/** CFF's lists can be neither empty nor hold an item twice. */
function listOf<Item>(items: readonly Item[]): Item[] | undefined {
  return items.length === 0 ? undefined : [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
