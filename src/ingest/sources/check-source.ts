import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import { isGitUrl, parseReleaseLine, subdirectoryOf } from '../../formats/git/release-line.js';
import { webUrl } from '../../platform/outbound/fetcher.js';
import type { Source } from './source.entities.js';
import { OPTIONS_BY_KIND, type SourceKind } from './sources.schemas.js';

export function kindOf(url: string): SourceKind {
  if (isGitUrl(url)) return 'git';
  if (/\.git(@|#|$)/i.test(url)) throw new ShedError('invalid-release-line', 'A release line starts with git+.');
  return /\.ya?ml([?#]|$)/i.test(url) ? 'aiidalab' : 'toolinfo';
}

/** Refuses a source for any fault that shows without fetching it. */
export function checkSource({ kind, url, name, options }: Pick<Source, 'kind' | 'url' | 'name' | 'options'>): void {
  const foreign = Object.keys(options).filter((option) => !(option in OPTIONS_BY_KIND[kind].shape));
  if (name && kind !== 'git') foreign.push('name');
  const refuse = (path: string, message: string): Fault => ({ code: 'invalid-request', path, message });
  if (foreign.length > 0)
    throw ShedError.of(foreign.map((path) => refuse(path, `is not for a source of the kind ${kind}.`)));
  if (kind !== 'git') {
    for (const each of [url, options.categoriesUrl ?? url]) webUrl(each);
    return;
  }
  const { selection } = parseReleaseLine(url);
  subdirectoryOf(options.subdirectory ?? '');
  if (options.version && selection.kind === 'tags') {
    throw ShedError.of([refuse('version', 'is for a line that names one commit.')]);
  }
  if (options.deriveVersion && (selection.kind === 'tags' || options.version)) {
    throw ShedError.of([refuse('deriveVersion', 'is for a line that names one branch, and no version.')]);
  }
}
