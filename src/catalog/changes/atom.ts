/** Changes as an Atom feed (RFC 4287). Every text in it is plain text. */
import { formatName } from '../../formats/names.js';
import { escapeXml } from '../../formats/xml/escape.js';
import type { ChangeView } from './changes.schemas.js';

/** The changes that people want to hear of, and how an entry's title ends. */
export const HEADLINES: Readonly<Record<string, string>> = {
  'revision.publish': 'is published',
  'revision.yank': 'is yanked',
  'revision.unyank': 'is no longer yanked',
  'revision.replace': 'is replaced',
  'revision.quarantine': 'is quarantined',
  'revision.unquarantine': 'is no longer quarantined',
  'installable.deprecate': 'is deprecated',
  'installable.undeprecate': 'is no longer deprecated',
};

// Atom demands a time of an empty feed too, and it must not seem to change.
const NEVER = new Date(0).toISOString();

export interface Feed {
  shedUrl: string;
  url: string;
  title: string;
  /** The newest first. */
  changes: readonly ChangeView[];
}

export function writeAtom({ shedUrl, url, title, changes }: Feed): string {
  const times = changes.map(({ at }) => at).sort();
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<feed xmlns="http://www.w3.org/2005/Atom">',
    element('id', url),
    element('title', title),
    element('updated', times.at(-1) ?? NEVER),
    link('self', url),
    link('alternate', `${shedUrl}/`),
    ...changes.map((change) => entry(shedUrl, change)),
    '</feed>\n',
  ].join('\n');
}

function entry(shedUrl: string, change: ChangeView): string {
  const { cursor, at, action, owner, name, version, message } = change;
  const instead = change.replacement ?? change.successor;
  const headline = action === 'revision.replace' && !instead ? 'is no longer replaced' : HEADLINES[action];
  const title = `${formatName(change)} ${headline ?? action}`;
  const page = [owner, name, version ?? []].flat().map(encodeURIComponent).join('/');
  const summary = [message, instead && `Use ${formatName(instead)} instead.`].filter(Boolean).join('\n\n');
  return [
    '<entry>',
    // With the time, because a restored shed gives out its lost cursors again.
    element('id', `${shedUrl}/api/v1/changes#${cursor}-${Date.parse(at)}`),
    element('title', title),
    element('updated', at),
    `<author>${element('name', owner)}</author>`,
    link('alternate', `${shedUrl}/view/${page}`),
    `<category term="${escapeXml(action)}"/>`,
    element('summary', summary || `${title}.`),
    '</entry>',
  ].join('\n');
}

function element(name: string, text: string): string {
  return `<${name}>${escapeXml(text)}</${name}>`;
}

function link(relation: string, url: string): string {
  return `<link rel="${relation}" href="${escapeXml(url)}"/>`;
}
