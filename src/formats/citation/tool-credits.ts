/** Whom and what a tool's XML gives credit to. */
import type { ToolDetails } from '../contents.js';
import { readBibtex } from './read-bibtex.js';
import { asDoi, asLink, asOrcid, type Author, person, tidy, type Work } from './work.js';

export function creatorsOf({ creators }: Pick<ToolDetails, 'creators'>): Author[] {
  return creators.flatMap(({ kind, name: given, identifier, url }) => {
    const name = tidy(given);
    if (name === undefined) return [];
    const details = { orcid: asOrcid(identifier) ?? asOrcid(url), url: asLink(url) };
    return { ...(kind === 'person' ? personNamed(name) : { kind, name }), ...details };
  });
}

/** The family name is the last word, or starts at a particle such as "van". */
function personNamed(name: string): Author {
  const words = name.split(' ');
  const family = words.findIndex((word, index) => index > 0 && /^\p{Ll}/u.test(word));
  return words.length === 1
    ? { kind: 'person', name }
    : person(words.slice(0, family).join(' '), words.slice(family).join(' '));
}

export function citedBy({ citations }: Pick<ToolDetails, 'citations'>): Work[] {
  const works = citations.flatMap(({ type, value }): Work[] => {
    const doi = asDoi(value);
    if (doi) return [{ kind: 'other', authors: [], doi }];
    return type === 'bibtex'
      ? readBibtex(value)
      : [{ kind: 'other', authors: [], title: tidy(value), url: asLink(value) }];
  });
  return works.filter(({ title, doi }) => title ?? doi);
}
