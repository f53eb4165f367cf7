import type { InstallableRef } from './api/types';

function pathOf(...segments: string[]): string {
  return `/${segments.map((segment) => encodeURIComponent(segment).replaceAll('%2B', '+')).join('/')}`;
}

/** The page of an installable or one of its revisions; `below` is a tab, such as `files/README.md`. */
export function viewPath({ owner, name, version }: InstallableRef & { version?: string | null }, below = ''): string {
  if (below) return pathOf('view', owner, name, version ?? 'latest', ...below.split('/'));
  return version ? pathOf('view', owner, name, version) : pathOf('view', owner, name);
}

export function comparePath({ owner, name }: InstallableRef, from: string, to: string): string {
  return `${viewPath({ owner, name, version: to }, 'compare')}?from=${encodeURIComponent(from)}`;
}

export function ownerPath(name: string): string {
  return pathOf('owners', name);
}

/** In the query, because a tag may be `..`, which no path can hold. */
export function tagPath(name: string): string {
  return `/tags/show?name=${encodeURIComponent(name)}`;
}

export function doiUrl(doi: string): string {
  const bare = doi.replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:\s*)/i, '');
  return `https://doi.org/${encodeURIComponent(bare).replaceAll('%2F', '/')}`;
}

/** Of `edam:topic_0080` or `wikidata:Q7020`. */
export function topicUrl(topic: string): string {
  return topic.replace('edam:', 'https://edamontology.org/').replace('wikidata:', 'https://www.wikidata.org/wiki/');
}
