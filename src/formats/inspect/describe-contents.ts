import { posix } from 'node:path';
import type { CitationFile } from '../citation/read-cff.js';
import { creatorsOf } from '../citation/tool-credits.js';
import { distinctAuthors } from '../citation/work.js';
import { type Description, MAX_AUTHORS, MAX_TITLE_LENGTH, short } from '../description.js';
import { clipped } from '../text.js';
import type { Contents } from './contents.js';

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

/** Describes the software from what its files say. `paths` must leave out test data. */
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
