/** AiiDAlab names releases with a release line: `git+URL[@LINE][#SUBDIRECTORY]`. */
import { leavesArchive, normalizePath } from '../archive/paths.js';
import { ShedError } from '../errors/shed-error.js';

export const ALL_BRANCHES = '*';

export type Selection =
  /** Without a ref, the tip of the default branch is meant. */
  | { kind: 'commit'; ref?: string }
  /** Without a branch, the default one is meant. An empty end of the range is the branch's tip. */
  | { kind: 'tags'; branch?: string; range?: { after: string; until: string } };

export interface ReleaseLine {
  /** The repository's URL has no `git+`. */
  repository: string;
  selection: Selection;
  subdirectory: string;
}

export function isGitUrl(url: string): boolean {
  return /^git\+/i.test(url);
}

export function parseReleaseLine(text: string): ReleaseLine {
  const [, origin, path = '', fragment = ''] =
    /^git\+(https?:\/\/[^/?#@\s]+)([^?#\s]*)(?:#(.*))?$/i.exec(text.trim()) ?? [];
  if (!origin || !URL.canParse(origin)) {
    throw invalid('A release line is git+https://HOST/PATH[@LINE], without a user name or a query.');
  }
  const at = path.includes('@') ? path.lastIndexOf('@') : path.length;
  return {
    repository: new URL(origin + path.slice(0, at)).href.replace(/\/+$/, ''),
    selection: parseSelection(decoded(path.slice(at + 1))),
    subdirectory: subdirectoryOf(decoded(fragment)),
  };
}

export function subdirectoryOf(text: string): string {
  const path = normalizePath(text.replace(/^\/+/, '')).replace(/^\.$|\/+$/, '');
  if (leavesArchive(path)) throw invalid(`The subdirectory "${text}" is not in the repository.`);
  return path;
}

function parseSelection(line: string): Selection {
  const [, ref = '', range] = /^([^:]*)(?::(.*))?$/s.exec(line) ?? [];
  if (ref === ALL_BRANCHES && !range) throw invalid('`*` needs a range, such as @*:v1..');
  if (range === undefined) return { kind: 'commit', ref: ref || undefined };
  if (range === '') return { kind: 'tags', branch: ref || undefined };
  const [, after, until] = /^([^:\s]*)\.\.([^:\s]*)$/.exec(range) ?? [];
  if (after === undefined || until === undefined) {
    throw invalid(
      `"${range}" is no range. Write @${ref}:${range}^.. for that tag and all later ones, or @${range} for it alone.`,
    );
  }
  return { kind: 'tags', branch: ref || undefined, range: { after, until } };
}

/** Decodes escaped ASCII, because a browser's address bar turns `^` into `%5E`. */
function decoded(text: string): string {
  return text.replace(/%(2[1-9a-f]|[3-6][\da-f]|7[\da-e])/gi, decodeURIComponent);
}

function invalid(detail: string): ShedError {
  return new ShedError('invalid-release-line', detail);
}
