/** These functions read whom and what a tool or a workflow gives credit to. */
import type { ToolDetails } from '../galaxy/contents.js';
import { readBibtex } from './read-bibtex.js';
import { asDoi, asLink, asOrcid, type Author, person, tidy, type Work } from './work.js';

export function creatorsOf({ creators }: Pick<ToolDetails, 'creators'>): Author[] {
  return creators.flatMap(({ kind, name: given, givenName, familyName, identifier, url }) => {
    const name = tidy(given);
    if (name === undefined) return [];
    const details = { orcid: asOrcid(identifier) ?? asOrcid(url), url: asLink(url) };
    if (kind !== 'person') return { kind, name, ...details };
    const [first, last] = [tidy(givenName), tidy(familyName)];
    return { ...(first && last ? person(first, last) : personNamed(name)), ...details };
  });
}

/** The family name stands before a comma, or starts at a particle such as "van", or is the last word. */
function personNamed(name: string): Author {
  const [, before, after] = /^([^,]+), ?([^,]+)$/.exec(name) ?? [];
  if (before && after) return person(after, before.trim());
  const words = name.split(' ');
  const family = words.findIndex((word, index) => index > 0 && /^\p{Ll}/u.test(word));
  return words.length === 1
    ? { kind: 'person', name }
    : person(words.slice(0, family).join(' '), words.slice(family).join(' '));
}

export function citedBy({ type, value }: ToolDetails['citations'][number]): Work[] {
  const doi = asDoi(value);
  if (doi) return [{ kind: 'other', authors: [], doi }];
  const works: Work[] =
    type === 'bibtex' ? readBibtex(value) : [{ kind: 'other', authors: [], title: tidy(value), url: asLink(value) }];
  return works.filter((work) => work.title ?? work.doi);
}
