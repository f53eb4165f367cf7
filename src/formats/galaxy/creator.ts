import type { Creator } from './contents.js';

/** Reads a creator, which tools and workflows both describe with the fields of schema.org. */
export function readCreator(kind: string, field: (name: string) => string | null): Creator {
  const [givenName, familyName] = [field('givenName'), field('familyName')];
  return {
    kind: kind.toLowerCase() === 'person' ? 'person' : 'organization',
    name: field('name') ?? ([givenName, familyName].filter(Boolean).join(' ') || null),
    givenName,
    familyName,
    identifier: field('identifier'),
    email: field('email'),
    url: field('url'),
  };
}
