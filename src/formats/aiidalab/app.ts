/** What AiiDAlab knows of one release of an app, under its own names. These shapes are stored, and are public. */
import { z } from 'zod';
import { asLink } from '../citation/work.js';
import { type Description, MAX_AUTHORS, short, STATES } from '../description.js';

const text = z.string().trim().max(10_000);
const texts = z.array(text).max(1000);
const link = text.refine(asLink, 'must be a URL').overwrite((url) => asLink(url) ?? url);

const Citation = z.union(
  [
    z.object({
      authors: texts,
      journal: text,
      year: text,
      doi: text,
      title: text.optional(),
      volume: text.optional(),
      issue: text.optional(),
      pages: text.optional(),
    }),
    z.object({ text, link: link.optional() }),
  ],
  'needs `text`, or `authors`, `journal`, `year` and `doi`',
);

export const AppMetadata = z
  .object({
    title: text,
    description: text,
    authors: text,
    categories: texts,
    documentation_url: link,
    external_url: link,
    logo: link,
    requires: z.record(z.string(), texts),
    state: z.preprocess((value) => (typeof value === 'string' ? value.toLowerCase() : value), z.enum(STATES)),
    version: text,
    citations: z.array(Citation).max(100),
  })
  .partial()
  .meta({ id: 'AppMetadata' });

export const AppEnvironment = z
  .object({ python_requirements: texts, jupyter_requirements: texts })
  .partial()
  .meta({ id: 'AppEnvironment' });

export const AppCategory = z.object({ title: text, description: text.default('') });

export const App = z.object({ metadata: AppMetadata, environment: AppEnvironment }).meta({ id: 'App' });

export type AppMetadata = z.infer<typeof AppMetadata>;
export type AppEnvironment = z.infer<typeof AppEnvironment>;
export type AppCategory = z.infer<typeof AppCategory>;
export type App = z.infer<typeof App>;

/** What a source says of a release in place of its files. Each part replaces the whole. */
export interface Overrides extends Partial<App> {
  /** The definitions of the categories that it is in, by id. */
  categories?: Partial<Record<string, AppCategory>>;
}

export function withOverrides(app: App, overrides: Overrides | null | undefined): App {
  return { metadata: overrides?.metadata ?? app.metadata, environment: overrides?.environment ?? app.environment };
}

export function describeApp({
  title,
  authors,
  logo,
  state,
  documentation_url: documentation,
}: AppMetadata): Description {
  return {
    title: short(title),
    authors: authors ? namesIn(authors) : undefined,
    icon: logo,
    state,
    documentationUrl: documentation,
  };
}

export function namesIn(authors: string): { name: string }[] {
  const names = authors.split(',').flatMap((name) => short(name) ?? []);
  return [...new Set(names)].slice(0, MAX_AUTHORS).map((name) => ({ name }));
}
