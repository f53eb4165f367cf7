/** Gettext files: reading translations, and writing the messages for translators. */
import { po, type GetTextTranslation } from 'gettext-parser';
import iconv from 'iconv-lite';
import { messageOf as causeOf } from '../../platform/errors/shed-error.js';
import { decodeAs, decodeText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { lineAt } from '../xml/markup.js';
import { type Guides, messageOf, messageOfLink, type Translations } from './guides.js';

/** Without what is empty or marked as fuzzy, which falls back to English. */
export function readTranslations(path: string, bytes: Uint8Array): Translations {
  const guess = decodeText(bytes);
  const declared = /charset=([\w-]+)/i.exec(guess.text)?.[1] ?? '';
  const trusted = guess.assumed && iconv.encodingExists(declared) && !/^utf/i.test(declared);
  const text = (trusted ? decodeAs(bytes, declared) : guess.text).replace(/\r\n?/g, '\n');
  try {
    const entries = Object.values(po.parse(text, { validation: true }).translations[''] ?? {});
    return entries.flatMap(({ msgid, msgstr: [translated = ''], comments }): Translations => {
      const isUsable = msgid && translated.trim() && !/\bfuzzy\b/.test(comments?.flag ?? '');
      return isUsable ? [[messageOf(msgid), translated.trim()]] : [];
    });
  } catch (error) {
    throw new ContentError('invalid-content', { path, line: lineOfFault(text, causeOf(error)) }, causeOf(error));
  }
}

/** The parser names either a line or an entry. */
function lineOfFault(text: string, fault: string): number {
  const [, line] = /at line (\d+)/.exec(fault) ?? [];
  const [, entry = ''] = /"(.{1,40}?)(?:"|.{0,2000}")/s.exec(fault) ?? [];
  // It has counted the line break that it objects to.
  return line
    ? Number(line) - Number(fault.includes('End-of-line'))
    : lineAt(text, Math.max(0, text.lastIndexOf(`"${entry}`)));
}

/** Each message, with the files that have it. */
export function messagesOf({ pages, categories, documents }: Guides): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  const add = (place: string, texts: string[]): void => {
    for (const message of texts.map(messageOf).filter(Boolean)) {
      found.set(message, (found.get(message) ?? new Set<string>()).add(place));
    }
  };
  for (const { id, title, blocks } of pages) {
    const pieces = blocks.flatMap((block) => ('pieces' in block ? block.pieces : []));
    add(`pages/${id}`, [title, ...pieces.flatMap((piece) => ('prose' in piece ? piece.prose : []))]);
  }
  for (const { id, title, description } of categories) add(`categories/${id}`, [title, description]);
  for (const { id, title, description, links } of documents) {
    add(`documents/${id}`, [title, description, ...links.map(messageOfLink)]);
  }
  return found;
}

/** A template, or for a language its file brought up to date. */
export function writeMessages(guides: Guides, language?: string): string {
  const known = new Map(guides.translations[language ?? '']);
  const entries = [...messagesOf(guides)].map(([msgid, places]): [string, GetTextTranslation] => [
    msgid,
    { msgid, msgstr: [known.get(msgid) ?? ''], comments: { reference: [...places].join('\n') } },
  ]);
  const headers = {
    ...(language && { Language: language }),
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
  };
  return po.compile({ charset: 'utf-8', headers, translations: { '': Object.fromEntries(entries) } }).toString();
}
