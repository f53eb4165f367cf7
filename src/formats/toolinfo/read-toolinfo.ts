/** toolinfo.json, versions 1.0 to 1.2.2. Like Toolhub's crawler, it demands four fields; any other that is bad is left out. */
import { z } from 'zod';
import { namesIn } from '../aiidalab/app.js';
import { type Description, MAX_AUTHORS, short } from '../description.js';
import { sha256Of } from '../files.js';
import { canonicalLanguage, isLanguageTag } from '../languages.js';
import { installableNameProblem } from '../names.js';
import type { Keys, ShapedFile } from '../shaped-file.js';
import { toSynopsis } from '../shed-yml/metadata.js';
import { clipped } from '../text.js';
import type { ContentError } from '../xml/content-error.js';

export const TOOL_TYPES = [
  'web app',
  'desktop app',
  'bot',
  'gadget',
  'user script',
  'command line tool',
  'coding framework',
  'lua module',
  'template',
  'other',
] as const;

const MAX_RECORDS = 5000;
const MAX_TAGS = 30;
const MAX_ITEMS = 300;
const MAX_NAME_LENGTH = 255;

/** Every field is there, so that one which a file drops is cleared. */
export type ExternalRecord = Record<'synopsis' | 'description' | 'homepage', string> &
  Record<'title' | 'subtitle' | 'sponsor' | 'icon' | 'license' | 'sourceUrl', string | null> &
  Record<'documentationUrl' | 'bugTrackerUrl' | 'feedbackUrl', string | null> &
  Record<'tags' | 'languages' | 'technologies', string[]> & {
    authors: NonNullable<Description['authors']>;
    state: 'development' | null;
  };

export interface ToolinfoEntry {
  /** Undefined if not even that can be read. */
  name?: string;
  /** Undefined if it is refused, for the `problems`. Otherwise those are warnings. */
  record?: ExternalRecord;
  deprecation?: string;
  problems: ContentError[];
}

const required = z.string().trim().min(1, 'cannot be empty');
const url = z
  .string()
  .trim()
  .pipe(z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).max(2000));
const some = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> =>
  z.preprocess((value) => [value].flat().slice(0, MAX_ITEMS), z.array(item));
const language = z
  .string()
  .refine((code) => isLanguageTag(code) || /^(\*|x-.*)$/.test(code), 'must be a language code');
const localUrls = some(
  z.preprocess(
    (value) => (typeof value === 'string' ? { url: value } : value),
    z.object({ url, language: z.string().optional() }),
  ),
);
const person = z.preprocess(
  (value) => (typeof value === 'string' ? { name: value } : value),
  z.object({ name: required, url: url.optional().catch(undefined) }),
);

const Required = z.object({ name: required, title: required, description: required, url });
const OPTIONAL = {
  subtitle: z.string(),
  keywords: some(z.string()),
  author: z.preprocess((value) => (typeof value === 'string' ? namesIn(value) : value), some(person)),
  repository: url,
  license: z.string(),
  sponsor: some(z.string()),
  icon: url,
  deprecated: z.boolean(),
  replaced_by: url,
  experimental: z.boolean(),
  available_ui_languages: some(language),
  technology_used: some(z.string()),
  user_docs_url: localUrls,
  developer_docs_url: localUrls,
  feedback_url: localUrls,
  bugtracker_url: url,
  tool_type: z.enum(TOOL_TYPES, `must be one of: ${TOOL_TYPES.join(', ')}`),
  _language: language,
  $language: language,
};

/** One at a time, so that a long file does not hold up the server. */
export function* readToolinfo(file: ShapedFile): Generator<ToolinfoEntry> {
  const { value } = file;
  if (typeof value !== 'object' || value === null) throw file.problem([], 'must be a record, or a list of them');
  const records: unknown[] = Array.isArray(value) ? value : [value];
  if (records.length > MAX_RECORDS) throw file.problem([], `can hold at most ${MAX_RECORDS} records`);
  const taken = new Set<string | undefined>();
  for (const [index, each] of records.entries()) {
    const entry = readEntry(file, each, Array.isArray(value) ? [index] : []);
    const { name, record } = entry;
    yield record && taken.has(name)
      ? { name, problems: [file.problem([index, 'name'], 'an earlier record has it too')] }
      : entry;
    if (record) taken.add(name);
  }
}

function readEntry(file: ShapedFile, value: unknown, within: Keys): ToolinfoEntry {
  const given = z.record(z.string(), z.unknown()).safeParse(value).data ?? {};
  const { data, problems } = file.check(Required, value, within);
  const name = typeof given.name === 'string' && given.name.trim() ? nameOf(given.name) : undefined;
  if (!data) return { name, problems };

  function read<Field extends keyof typeof OPTIONAL>(field: Field): z.output<(typeof OPTIONAL)[Field]> | undefined {
    if ((given[field] ?? '') === '') return undefined;
    const checked = file.check(OPTIONAL[field], given[field], [...within, field]);
    problems.push(...checked.problems);
    return checked.data as ReturnType<typeof read<Field>>;
  }
  const own = read('_language') ?? read('$language') ?? 'en';
  const link = (field: 'user_docs_url' | 'developer_docs_url' | 'feedback_url'): string | undefined => {
    const links = read(field);
    return (links?.find((each) => (each.language ?? own) === own) ?? links?.[0])?.url;
  };
  const keywords = read('keywords')?.flatMap((each) => each.toLowerCase().split(',')) ?? [];
  const record: ExternalRecord = {
    title: short(data.title) ?? null,
    subtitle: short(read('subtitle')) ?? null,
    synopsis: toSynopsis(clipped(data.description.split(/\r?\n\s*\n/)[0] ?? '', 2000)),
    description: clipped(data.description, 50_000),
    homepage: data.url,
    sourceUrl: read('repository') ?? null,
    license: distinct([read('license') ?? ''], 200)[0] ?? null,
    tags: distinct([...keywords, read('tool_type') ?? ''], 100).slice(0, MAX_TAGS),
    authors: (read('author') ?? [])
      .slice(0, MAX_AUTHORS)
      .map((author) => ({ ...author, name: short(author.name) ?? '' })),
    sponsor: short(read('sponsor')?.join(', ')) ?? null,
    icon: read('icon') ?? null,
    state: read('experimental') ? 'development' : null,
    languages: (read('available_ui_languages') ?? []).filter(isLanguageTag).map(canonicalLanguage),
    technologies: distinct(read('technology_used') ?? [], 255).slice(0, 50),
    documentationUrl: link('user_docs_url') ?? link('developer_docs_url') ?? null,
    bugTrackerUrl: read('bugtracker_url') ?? null,
    feedbackUrl: link('feedback_url') ?? null,
  };
  const replacement = read('replaced_by');
  const deprecation = replacement ? `It is replaced by ${replacement}` : 'Its authors advise against it.';
  return { name, record, deprecation: read('deprecated') ? clipped(deprecation, 2000) : undefined, problems };
}

function distinct(texts: string[], length: number): string[] {
  return [...new Set(texts.flatMap((text) => clipped(short(text) ?? '', length).trim() || []))];
}

/** Toolhub's rule. Where ours allows less, a hash keeps apart the names that would become one. */
export function nameOf(given: string): string {
  const slug = clipped(given, MAX_NAME_LENGTH)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^\s*toolforge\./, 'toolforge-')
    .replace(/[^\p{L}\p{N}_\s-]/gu, '')
    .replace(/[\s-]+/g, '-')
    .replace(/^[-_]+|[-_]+$/g, '');
  if (!installableNameProblem(slug)) return slug;
  const plain = slug
    .normalize('NFKD')
    .replace(/[^a-z0-9_-]/g, '')
    .replace(/^[-_]+/, '');
  return [plain.slice(0, 70), sha256Of(slug || given).slice(0, 8)].filter(Boolean).join('-');
}
