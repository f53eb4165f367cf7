/** A place is a public page of the site. The sitemap and the page's own head must give it the same address. */
import { GUIDE_INDEX } from '../../formats/guides/guides.js';
import { type PageFacts, UNLISTED } from './page-head.js';

export const FIXED_PAGES = new Map<string, PageFacts>([
  ['', UNLISTED],
  ['tags', { title: 'Tags', description: 'Browse the tools of this shed by tag' }],
  ['groups', { title: 'Groups', description: 'The groups that publish on this shed' }],
  ['lists', { title: 'Lists', description: 'Lists of tools that people have put together' }],
]);

const PATHS = {
  fixed: (key: string): string => key,
  installable: (key: string): string => `view/${key}`,
  owner: (key: string): string => `owners/${key}`,
  tag: (key: string): string => `tags/show?name=${encodeURIComponent(key)}`,
  list: (key: string): string => `lists/${key}`,
  guide: (key: string): string =>
    key === GUIDE_INDEX ? 'guides' : `guides/${key.split('/').map(encodeURIComponent).join('/')}`,
};

export interface Place {
  kind: keyof typeof PATHS;
  key: string;
}

export function placeUrl(shedUrl: string, { kind, key }: Place): string {
  return `${shedUrl}/${PATHS[kind](key)}`;
}
