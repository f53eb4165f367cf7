/** Atom feeds (RFC 4287). Every text in them is plain text. */
import { escapeXml } from './xml/escape.js';

export const ATOM_TYPE = 'application/atom+xml';
export const ATOM_ENTRIES = 50;

// Atom demands a time of an empty feed too, and it must not seem to change.
const NEVER = new Date(0).toISOString();

export type AtomEntry = Record<'id' | 'title' | 'at' | 'author' | 'url' | 'category' | 'summary', string>;

export interface Feed {
  url: string;
  /** Where people read the same. */
  page: string;
  title: string;
  /** The newest first. */
  entries: readonly AtomEntry[];
}

export function writeAtom({ url, page, title, entries }: Feed): string {
  const times = entries.map(({ at }) => at).sort();
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<feed xmlns="http://www.w3.org/2005/Atom">',
    element('id', url),
    element('title', title),
    element('updated', times.at(-1) ?? NEVER),
    link('self', url),
    link('alternate', page),
    ...entries.map(entry),
    '</feed>\n',
  ].join('\n');
}

function entry({ id, title, at, author, url, category, summary }: AtomEntry): string {
  return [
    '<entry>',
    element('id', id),
    element('title', title),
    element('updated', at),
    `<author>${element('name', author)}</author>`,
    link('alternate', url),
    `<category term="${escapeXml(category)}"/>`,
    element('summary', summary),
    '</entry>',
  ].join('\n');
}

function element(name: string, text: string): string {
  return `<${name}>${escapeXml(text)}</${name}>`;
}

function link(relation: string, url: string): string {
  return `<link rel="${relation}" href="${escapeXml(url)}"/>`;
}
