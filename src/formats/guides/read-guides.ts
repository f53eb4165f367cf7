/** This module reads the files of a guides folder into `Guides`. All faults are told at once, each with its line. */
import { z } from 'zod';
import { type Fault, ShedError, type Warning } from '../errors/shed-error.js';
import { canonicalLanguage, isLanguageTag, languageOfLocale } from '../languages.js';
import { isNothing, optional } from '../optional.js';
import { type Keys, ShapedFile, sourceOf } from '../shaped-file.js';
import { storable } from '../text.js';
import { ContentError } from '../xml/content-error.js';
import { GUIDE_INDEX, type Entry, type Guides, messageOf } from './guides.js';
import { deadLinks, type Link, targetsIn } from './links.js';
import { readPage } from './read-page.js';
import { messagesOf, readTranslations } from './translations.js';

export interface GuideFile {
  path: string;
  bytes: Uint8Array;
}

interface ReadGuides {
  guides: Guides;
  links: Link[];
  warnings: Warning[];
}

/** The pattern captures the folder and the id or language, wherever the guides' own folder is in an archive. */
const GUIDE_FILE =
  /(?:^|\/)(?:(documents|categories)\/(.+)\.ya?ml|(pages)\/(.+)\.(?:md|markdown)|(locale)\/([^/.]+)(?:[./].*)?\.po)$/i;
const ID = /^[a-z0-9][a-z0-9._-]*(\/[a-z0-9][a-z0-9._-]*)*$/;
/** These locales hold the English messages themselves, and notes for translators. */
const NOT_TRANSLATIONS = ['en', 'qqq'];

const title = z.string().overwrite(messageOf).min(1, 'cannot be empty');
const description = optional(z.string().trim()).transform((text) => text ?? '');
const url = z
  .string()
  .trim()
  .regex(/^(https?:\/\/|mailto:|\/(?![/\\]))\S*$/i, 'must be a web address, or a path on this site');
const rank = z.preprocess((value) => (isNothing(value) ? 0 : Number(value)), z.number('must be a number'));
/** A ranked field maps names to their sort numbers, or is a plain list of names. */
const ranked = z.preprocess(
  (value) =>
    Array.isArray(value) ? Object.fromEntries(value.map((name) => [typeof name === 'string' ? name : '', 0])) : value,
  optional(z.record(z.string(), rank)).transform((names) => Object.entries(names ?? {})),
);

const Document = z.object({
  title,
  description,
  links: optional(z.array(z.object({ label: title, url }))).transform((links) => links ?? []),
  categories: ranked,
});
const Category = z.object({
  category: optional(z.string().trim().toLowerCase()),
  title,
  description,
  installables: ranked,
});

export function isGuideFile(path: string): boolean {
  return GUIDE_FILE.test(path);
}

export function translationFiles(files: readonly GuideFile[], language: string): GuideFile[] {
  return files.filter(({ path }) => canonicalLanguage(languageOfLocale(GUIDE_FILE.exec(path)?.[6] ?? '')) === language);
}

export function readGuides(files: readonly GuideFile[]): ReadGuides {
  return new GuideReader().read(files);
}

class GuideReader {
  private readonly guides: Guides = { pages: [], categories: [], documents: [], translations: {} };
  private readonly faults: Fault[] = [];
  private readonly warnings: Warning[] = [];
  private readonly links: Link[] = [];
  /** The messages are gathered with the first translation, when all English texts have been read. */
  private messages?: Map<string, Set<string>>;
  /** Each `kind/id`, such as `page/index`, maps to the file that has it. */
  private readonly claimed = new Map<string, string>();
  /** While a category's file is unreadable, an id that seems unknown may be that category's. */
  private unreadCategories = 0;

  read(files: readonly GuideFile[]): ReadGuides {
    const sorted = files.toSorted((left, right) => (left.path.toLowerCase() < right.path.toLowerCase() ? -1 : 1));
    // The files of each folder may refer only to those of the folders before it.
    for (const folder of ['categories', 'documents', 'pages', 'locale'] as const) {
      for (const file of sorted) {
        const [place, id] = GUIDE_FILE.exec(file.path.toLowerCase())?.slice(1).filter(Boolean) ?? [];
        if (place === folder && id) this.attempt(() => this[folder](id, file));
      }
    }
    const { pages, categories } = this.guides;
    if (this.faults.length === 0 && pages.length + categories.length === 0) {
      this.faults.push({ code: 'invalid-guides', message: 'There is no categories/*.yaml and no pages/*.md.' });
    }
    if (this.faults.length > 0) throw ShedError.of(this.faults);
    pages.sort((left, right) => Number(right.id === GUIDE_INDEX) - Number(left.id === GUIDE_INDEX));
    const links = storable(this.links);
    const dead = deadLinks(
      links,
      pages.map(({ id }) => id),
    );
    return { guides: storable(this.guides), links, warnings: [...this.warnings, ...dead] };
  }

  private categories(stem: string, source: GuideFile): void {
    this.unreadCategories++;
    const { file, data } = this.shaped(Category, source);
    if (data) this.unreadCategories--;
    const id = this.claim('category', data?.category ?? stem, source);
    if (!data) return;
    const entries = data.installables.flatMap(([text, rank], index): Entry[] => {
      const [, owner, name] = /^([\w.-]+)\/([\w-]+)$/.exec(text.trim().toLowerCase()) ?? [];
      if (owner && name) return [{ rank, installable: { owner, name } }];
      this.refuse(file.problem(keysOf(file, 'installables', text, index), 'must be OWNER/NAME'));
      return [];
    });
    this.noteLinks(file, ['description'], targetsIn(data.description));
    this.guides.categories.push({ id, title: data.title, description: data.description, entries });
  }

  private documents(stem: string, source: GuideFile): void {
    const id = this.claim('document', stem, source);
    const { file, data } = this.shaped(Document, source);
    if (!data) return;
    const { categories, ...document } = data;
    this.guides.documents.push({ id, ...document });
    this.noteLinks(file, ['description'], targetsIn(document.description));
    for (const [index, link] of document.links.entries()) {
      this.noteLinks(file, ['links', index, 'url'], [{ target: link.url }]);
    }
    for (const [index, [name, rank]] of categories.entries()) {
      const category = this.guides.categories.find((each) => each.id === name.trim().toLowerCase());
      if (category) category.entries.push({ rank, document: id });
      else this.warn(file.problem(keysOf(file, 'categories', name, index), `there is no category "${name}"`));
    }
  }

  private pages(stem: string, source: GuideFile): void {
    const { path, bytes } = source;
    const { page, embeds, links } = readPage(this.claim('page', stem, source), sourceOf(path, bytes));
    this.guides.pages.push(page);
    for (const link of links) this.links.push({ ...link, path, from: page.id });
    for (const { kind, id, line } of embeds.filter((embed) => !this.claimed.has(`${embed.kind}/${embed.id}`))) {
      if (kind === 'category' && this.unreadCategories > 0) continue;
      this.refuse(new ContentError('invalid-content', { path, line }, `There is no ${kind} "${id}".`));
    }
  }

  private locale(locale: string, { path, bytes }: GuideFile): void {
    const name = languageOfLocale(locale);
    if (!isLanguageTag(name)) {
      throw new ContentError(
        'invalid-content',
        { path, line: 1 },
        `"${name}" is no language code, such as de or pt-BR.`,
      );
    }
    const translations = readTranslations(path, bytes);
    if (NOT_TRANSLATIONS.includes(name) || translations.length === 0) return;
    (this.guides.translations[canonicalLanguage(name)] ??= []).push(...translations);
    this.messages ??= messagesOf(this.guides);
    for (const [english, translated] of translations) {
      const [place] = this.messages.get(english) ?? [];
      if (place === undefined) continue;
      const from = /^pages\/(.*)/.exec(place)?.[1] ?? '';
      // A link that the English text has too is checked there.
      const known = targetsIn(english).map(({ target }) => target);
      for (const { target } of targetsIn(translated))
        if (!known.includes(target)) this.links.push({ target, path, from });
    }
  }

  private noteLinks(file: ShapedFile, keys: Keys, found: readonly { target: string }[]): void {
    for (const { target } of found) this.links.push({ ...file.problem(keys, '').place, target, from: '' });
  }

  private shaped<Schema extends z.ZodObject>(
    schema: Schema,
    { path, bytes }: GuideFile,
  ): { file: ShapedFile; data?: z.output<Schema> } {
    const file = ShapedFile.yaml(sourceOf(path, bytes));
    const { data, problems } = file.check(schema);
    for (const problem of problems) this.refuse(problem);
    const unknown = data ? Object.keys(file.value as object).filter((key) => !(key in schema.shape)) : [];
    for (const key of unknown) this.warn(file.problem([key], 'is not used'));
    return { file, data };
  }

  private claim(kind: string, id: string, { path }: GuideFile): string {
    const first = this.claimed.get(`${kind}/${id}`);
    const problem = first
      ? `${first} is also the ${kind} "${id}".`
      : `The id "${id}" may hold only letters, digits, ".", "_" and "-".`;
    if (first || !ID.test(id)) throw new ContentError('invalid-content', { path, line: 1 }, problem);
    this.claimed.set(`${kind}/${id}`, path);
    return id;
  }

  private attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof ContentError)) throw error;
      this.refuse(error);
    }
  }

  private refuse({ place, message }: ContentError): void {
    this.faults.push({ code: 'invalid-guides', ...place, message });
  }

  private warn({ place, message }: ContentError): void {
    this.warnings.push({ code: 'odd-guide', ...place, message });
  }
}

/** Returns where a name of a `ranked` field stands, in either of the field's forms. */
function keysOf(file: ShapedFile, field: string, name: string, index: number): Keys {
  return [field, Array.isArray((file.value as Record<string, unknown>)[field]) ? index : name];
}
