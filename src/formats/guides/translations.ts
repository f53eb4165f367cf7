/** These functions read translations from gettext files, and write the messages for translators. */
import { type GetTextTranslation, po } from 'gettext-parser';
import iconv from 'iconv-lite';
import { messageOf as causeOf } from '../errors/shed-error.js';
import { decodeAs, decodeText } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { lineAt } from '../xml/markup.js';
import { type Guides, messageOf, messageOfLink, type Translations } from './guides.js';

/** Leaves out the translations that are empty or marked as fuzzy, so that those fall back to English. */
export function readTranslations(path: string, bytes: Uint8Array): Translations {
  return readEntries(path, bytes).current.flatMap(({ msgid, msgstr: [translated = ''], comments }): Translations => {
    const isUsable = translated.trim() && !/\bfuzzy\b/.test(comments?.flag ?? '');
    return isUsable ? [[messageOf(msgid), translated.trim()]] : [];
  });
}

function readEntries(path: string, bytes: Uint8Array): Record<'current' | 'obsolete', GetTextTranslation[]> {
  if (bytes.length === 0) {
    const message = 'It is empty, as `>` leaves a file before it is read. Update it with --output, or remove it.';
    throw new ContentError('invalid-content', { path, line: 1 }, message);
  }
  const guess = decodeText(bytes);
  const declared = /charset=([\w-]+)/i.exec(guess.text)?.[1] ?? '';
  const trusted = guess.assumed && iconv.encodingExists(declared) && !/^utf/i.test(declared);
  const text = (trusted ? decodeAs(bytes, declared) : guess.text).replace(/\r\n?/g, '\n');
  try {
    const { translations, obsolete } = po.parse(text, { validation: true });
    const [current = [], old = []] = [translations, obsolete].map((contexts) =>
      Object.values(contexts?.[''] ?? {}).filter(({ msgid }) => msgid),
    );
    return { current, obsolete: old };
  } catch (error) {
    throw new ContentError('invalid-content', { path, line: lineOfFault(text, causeOf(error)) }, causeOf(error));
  }
}

/** Finds the line of a fault, for which the parser names either a line or an entry. */
function lineOfFault(text: string, fault: string): number {
  const [, line] = /at line (\d+)/.exec(fault) ?? [];
  const [, entry = ''] = /"(.{1,40}?)(?:"|.{0,2000}")/s.exec(fault) ?? [];
  // The parser has counted the line break that it objects to.
  return line
    ? Number(line) - Number(fault.includes('End-of-line'))
    : lineAt(text, Math.max(0, text.lastIndexOf(`"${entry}`)));
}

/** Returns each message, with the files that have it. */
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

/** Writes a template, or updates a language's files. A translation that is no longer used stays as obsolete. */
export function writeMessages(
  guides: Guides,
  language?: string,
  files: readonly { path: string; bytes: Uint8Array }[] = [],
): string {
  const read = files.map(({ path, bytes }) => readEntries(path, bytes));
  const earlier = [...read.flatMap(({ obsolete }) => obsolete), ...read.flatMap(({ current }) => current)];
  const known = new Map(earlier.map((entry) => [messageOf(entry.msgid), entry]));
  const messages = messagesOf(guides);
  const entries = [...messages].map(([msgid, places]): [string, GetTextTranslation] => {
    const { msgstr = [''], comments } = known.get(msgid) ?? {};
    return [msgid, { msgid, msgstr, comments: { ...comments, reference: [...places].join('\n') } }];
  });
  const unused = [...known].filter(([msgid, { msgstr }]) => !messages.has(msgid) && msgstr[0]);
  const headers = {
    ...(language && { Language: language }),
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
  };
  const [translations, obsolete] = [{ '': Object.fromEntries(entries) }, { '': Object.fromEntries(unused) }];
  return po.compile({ charset: 'utf-8', headers, translations, obsolete }).toString();
}
