/** These functions find the guides' links, and follow them as the site would. Other hosts are never asked. */
import { GUIDE_INDEX } from './guides.js';
import MarkdownIt from 'markdown-it';
import type { Warning } from '../errors/shed-error.js';
import { SITE_PATH } from '../site-paths.js';
import type { Place } from '../xml/content-error.js';

export interface Link extends Place {
  target: string;
  /** A relative target starts from this page. It is empty for a link that is not on a page. */
  from: string;
}

const markdown = new MarkdownIt({ html: true });
const ANCHOR = /<a\s[^<>]*?\bhref\s*=\s*["']?([^"'\s<>]+)/gi;
const LEADS_ELSEWHERE = /^((https?|ftp):\/\/|mailto:|#)/i;

/** Returns the target of each link in a Markdown text, with the line in which it stands. */
export function targetsIn(text: string): { target: string; line: number }[] {
  const found: { target: string; line: number }[] = [];
  let line = 1;
  for (const block of markdown.parse(text, {})) {
    if (block.map) line = block.map[0] + 1;
    for (const token of block.children ?? [block]) {
      if (token.type.endsWith('break')) line++;
      if (token.type === 'link_open') found.push({ target: String(token.attrGet('href')), line });
      if (!token.type.startsWith('html_')) continue;
      for (const [, target = ''] of token.content.matchAll(ANCHOR)) found.push({ target, line });
    }
  }
  return found;
}

/** Returns the segments of the site's path that a link leads to, or undefined if it leads to none. */
export function segmentsOf({ target, from }: Link): string[] | undefined {
  const isOnSite = /^\/(?![/\\])/.test(target);
  if (!isOnSite && !/^[^:]+\.md(#|$)/i.test(target)) return undefined;
  const pathname = URL.parse(target, `file:///${from}`)?.pathname ?? '';
  const path = isOnSite ? pathname : `/guides${pathname.slice(0, -'.md'.length)}`;
  return SITE_PATH.test(path) ? path.toLowerCase().split('/').filter(Boolean) : undefined;
}

/** Warns of the links that are dead on any shed. Only the shed knows whether it has what the others name. */
export function deadLinks(links: readonly Link[], pages: readonly string[]): Warning[] {
  return links.flatMap((link) => {
    if (LEADS_ELSEWHERE.test(link.target)) return [];
    const segments = segmentsOf(link);
    if (!segments) return deadLink(link, 'it is no web address, no path of a page on this site, and no .md file');
    const page = segments.slice(1).join('/');
    const isAbsent = segments[0] === 'guides' && !['', GUIDE_INDEX, ...pages].includes(page);
    return isAbsent ? deadLink(link, `there is no page "${page}"`) : [];
  });
}

export function deadLink({ path, line, target }: Link, cause: string): Warning {
  return { code: 'dead-link', path, line, message: `The link to ${target} is dead: ${cause}.` };
}
