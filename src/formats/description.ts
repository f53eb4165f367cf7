/** What a revision's files say of their software. It fills the parts of a record that its maintainers leave empty. */
import { posix } from 'node:path';
import type { CitationFile } from './citation/read-cff.js';
import { creatorsOf } from './citation/tool-credits.js';
import { type Author, distinctAuthors } from './citation/work.js';
import type { Contents } from './contents.js';
import { clipped } from './text.js';

export const STATES = ['registered', 'development', 'stable'] as const;
export const MAX_AUTHORS = 100;
export const MAX_TITLE_LENGTH = 255;

export interface Description {
  title?: string;
  subtitle?: string;
  authors?: Pick<Author, 'name' | 'affiliation' | 'orcid' | 'url'>[];
  icon?: string;
  state?: (typeof STATES)[number];
  technologies?: string[];
  documentationUrl?: string;
  bugTrackerUrl?: string;
}

const TECHNOLOGIES: Record<string, { file: RegExp; package: RegExp }> = {
  Java: { file: /\.(java|jar)$/i, package: /^openjdk$/i },
  JavaScript: { file: /\.[cm]?js$/i, package: /^nodejs$/i },
  Julia: { file: /\.jl$/i, package: /^julia$/i },
  Jupyter: { file: /\.ipynb$/i, package: /^jupyter/i },
  Perl: { file: /\.p[lm]$/i, package: /^perl($|-)/i },
  Python: { file: /\.py$/i, package: /^python$/i },
  R: { file: /\.(r|rscript|rmd)$/i, package: /^(r|bioconductor)($|-)/i },
  Ruby: { file: /\.rb$/i, package: /^ruby$/i },
  Shell: { file: /\.(ba)?sh$/i, package: /^bash$/i },
};

/** `paths` are without test data. */
export function describeContents(
  { tools, declarations: { plugins, workflows } }: Omit<Contents, 'description'>,
  paths: readonly string[],
  citation: CitationFile | undefined,
): Description {
  // One of several tools does not speak for the rest.
  const parts: { name: string; description?: string | null }[] =
    tools.length > 0 ? tools.map(({ summary }) => summary) : [...plugins, ...workflows];
  const only = parts.length === 1 ? parts[0] : undefined;
  const creators = [...tools.map(({ details }) => details), ...workflows].flatMap(creatorsOf);
  const authors = citation?.software.authors.length ? citation.software.authors : distinctAuthors(creators);
  const packages = tools.flatMap(({ summary }) => summary.requirements.map(({ name }) => name));
  const icons = tools.flatMap(({ summary, icon }) => (icon ? posix.join(posix.dirname(summary.path), icon) : []));
  return {
    title: short(citation?.software.title ?? only?.name),
    subtitle: short(only?.description),
    authors: authors.slice(0, MAX_AUTHORS).map(({ name, affiliation, orcid, url }) => {
      return { name: clipped(name, MAX_TITLE_LENGTH), affiliation: short(affiliation), orcid, url };
    }),
    icon: icons.find((icon) => paths.includes(icon)),
    technologies: Object.entries(TECHNOLOGIES).flatMap(([technology, signs]) =>
      paths.some((path) => signs.file.test(path)) || packages.some((name) => signs.package.test(name))
        ? technology
        : [],
    ),
  };
}

export function short(text: string | null | undefined): string | undefined {
  return clipped(text?.replace(/\s+/g, ' ').trim() ?? '', MAX_TITLE_LENGTH) || undefined;
}
