/** A site's guides after their files have been read. This shape is stored. Every text in it is English. */
import type { InstallableName } from '../names.js';

export interface GuideLink {
  label: string;
  url: string;
}

export interface GuideDocument {
  id: string;
  title: string;
  description: string;
  links: GuideLink[];
}

/** `rank` orders it in its category; equal ranks go by title. */
export type Entry = { rank: number } & ({ document: string } | { installable: InstallableName });

export interface GuideCategory {
  id: string;
  title: string;
  description: string;
  entries: Entry[];
}

/** Markdown, cut so that each `prose` is one message for translators. */
export type Piece = { markup: string } | { prose: string };

export type Block = { pieces: Piece[] } | { category: string } | { document: string };

export interface GuidePage {
  /** Its path below pages/, in lower case and without `.md`. */
  id: string;
  title: string;
  blocks: Block[];
}

/** From English texts to those of one language. */
export type Translations = [english: string, translated: string][];

export interface Guides {
  pages: GuidePage[];
  categories: GuideCategory[];
  documents: GuideDocument[];
  translations: Partial<Record<string, Translations>>;
}

/** The page with this id is the guides' front page. */
export const GUIDE_INDEX = 'index';

export const NO_GUIDES: Guides = { pages: [], categories: [], documents: [], translations: {} };

/** The key of a text: rewrapping it must not orphan its translations. */
export function messageOf(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Label and URL are one message, so that a translation can lead to a translated page. */
export function messageOfLink({ label, url }: GuideLink): string {
  return `[${messageOf(label)}](${url})`;
}
