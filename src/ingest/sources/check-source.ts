import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { isGitUrl, parseReleaseLine, subdirectoryOf } from '../../formats/git/release-line.js';
import { rawFileOf, releaseLineOf } from '../../formats/git/web-address.js';
import { webUrl } from '../../platform/outbound/fetcher.js';
import type { Source } from './source.entities.js';
import { OPTIONS_BY_KIND, type SourceAddress, type SourceKind, type SourceOptions } from './sources.schemas.js';

/** Returns the kind, unless it is given, and the URL that a source of that kind needs for this address. */
export function readAddress(address: string, given?: SourceKind): SourceAddress {
  const line = isGitUrl(address) ? address : releaseLineOf(address, given === 'git');
  const kind = given ?? (line ? 'git' : /\.ya?ml([?#]|$)/i.test(address) ? 'aiidalab' : 'toolinfo');
  return { kind, url: (kind === 'git' ? line : rawFileOf(address)) ?? address };
}

/** A source keeps its kind, unless another is given or its new URL is plainly one of another kind. */
export function changedAddress(source: SourceAddress, { url, kind }: Partial<SourceAddress>): SourceAddress {
  if (kind !== undefined && kind !== source.kind) return readAddress(url ?? source.url, kind);
  if (url === undefined || url === source.url) return { kind: source.kind, url: source.url };
  const guess = readAddress(url, kind);
  const isPlain = guess.kind === 'git' || (source.kind === 'git' && /\.(json|ya?ml)([?#]|$)/i.test(url));
  return isPlain ? guess : readAddress(url, source.kind);
}

export function optionsFor(kind: SourceKind, options: SourceOptions): SourceOptions {
  return Object.fromEntries(Object.entries(options).filter(([option]) => option in OPTIONS_BY_KIND[kind].shape));
}

/** Refuses a source for any fault that shows without fetching it. */
export async function checkSource({
  kind,
  url,
  name,
  options,
}: Pick<Source, 'kind' | 'url' | 'name' | 'options'>): Promise<void> {
  const foreign = Object.keys(options).filter((option) => !(option in optionsFor(kind, options)));
  if (name && kind !== 'git') foreign.push('name');
  if (foreign.length > 0) throw refusal(foreign, `is not for a source of the kind ${kind}.`);
  if (kind !== 'git') {
    if (isGitUrl(url)) throw refusal(['kind'], 'must be git for a release line.');
    await atField('url', () => webUrl(url));
    await atField('categoriesUrl', () => webUrl(options.categoriesUrl ?? url));
    return;
  }
  const { selection } = await atField('url', () => parseReleaseLine(url));
  await atField('subdirectory', () => subdirectoryOf(options.subdirectory ?? ''));
  if (options.version && selection.kind === 'tags') throw refusal(['version'], 'is for a line that names one commit.');
  if (options.deriveVersion && (selection.kind === 'tags' || options.version)) {
    throw refusal(
      ['deriveVersion'],
      'is for a line that names one branch, such as @main without a colon, and no version.',
    );
  }
}

function refusal(paths: readonly string[], message: string): ShedError {
  return ShedError.of(paths.map((path) => ({ code: 'invalid-request', path, message })));
}
