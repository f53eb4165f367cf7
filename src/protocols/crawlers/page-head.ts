/** A page's head is all that a link preview reads of it, and all that a search engine is sure to. */
import { tidy } from '../../formats/citation/work.js';
import { clipped } from '../../formats/text.js';
import { escapeXml } from '../../formats/xml/escape.js';

const SITE_NAME = 'Galaxy Shed';
const MAX_DESCRIPTION_LENGTH = 300;

export interface PageFacts {
  /** The title is the one that the site gives the page once it runs, without the site's name. */
  title?: string;
  description: string;
  /** A page without a canonical address asks not to be indexed. */
  url?: string;
  linkedData?: object;
}

/** An absent page and a private one get the same facts, so that the head cannot tell them apart. */
export const UNLISTED: PageFacts = { description: 'Find, publish and install Galaxy tools' };

/** The site removes the elements marked `data-page` when it moves on to another page. */
export function headOf({ title, description, url, linkedData }: PageFacts): string {
  const summary = clipped(tidy(description) ?? '', MAX_DESCRIPTION_LENGTH);
  const meta = (key: string, content: string): string => `<meta data-page ${key} content="${escapeXml(content)}" />`;
  return [
    `<title>${escapeXml([title, SITE_NAME].filter(Boolean).join(' · '))}</title>`,
    meta('name="description"', summary),
    meta('property="og:site_name"', SITE_NAME),
    meta('property="og:title"', title ?? SITE_NAME),
    meta('property="og:description"', summary),
    ...(url === undefined
      ? [meta('name="robots"', 'noindex')]
      : [meta('property="og:url"', url), `<link data-page rel="canonical" href="${escapeXml(url)}" />`]),
    ...(linkedData ? [`<script data-page type="application/ld+json">${scriptText(linkedData)}</script>`] : []),
  ].join('\n    ');
}

/** HTML has no escapes inside a script, so JSON's own keep a `</script>` or a `<!--` in users' text from acting. */
function scriptText(data: object): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}
