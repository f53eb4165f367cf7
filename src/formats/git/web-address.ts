/** People name a repository by the address in their browser, or by the one that they clone it from. */

const KNOWN_HOSTS = /^(?:www\.)?(github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)$/;
/** Each pattern splits a page's path into the repository, the kind of page and the rest. */
const PAGES = [
  // Only GitLab has this separator, and only Gitea and Forgejo have these words, so any host will do.
  { path: /^(\/.+?)\/-\/([^/]+)(\/.*)?$/, anyHost: true },
  { path: /^(\/[^/]+\/[^/]+)\/(src\/(?:branch|tag|commit))(\/.+)$/, anyHost: true },
  // A company's own GitHub is known only by the page of a folder.
  { path: /^(\/[^/]+\/[^/@]+)\/(tree)(\/.+)$/, anyHost: true },
  { path: /^(\/[^/]+\/[^/@]+)\/(releases\/tag|[^/]+)(\/.*)?$/, anyHost: false },
];
const FOLDER_PAGES = /^(tree|src|src\/\w+)$/;
const ONE_COMMIT_PAGES = /^(commit|tags|releases|releases\/tag|src\/tag|src\/commit)$/;
const TAG_OR_COMMIT = /^(v?\d+(\.\d+)+([-+].*)?|v\d+|[0-9a-f]{40})$/i;
/** A hidden file, such as .shed.yml, belongs to a package. */
const DATA_FILE = /\/[^/.][^/]*\.(json|ya?ml)$/i;
/** These paths of a git host give bytes, and not a page. */
const NO_PAGE = /^\/api\/|\/(raw|releases\/(latest\/)?download)(\/|$)/;

interface Page {
  repository: string;
  kind: string;
  /** These are the segments of the path that follow the kind. The first is a branch, a tag or a commit. */
  rest: string[];
}

/**
 * Returns the release line that an address stands for, or undefined if it is not known to be a repository's. A branch
 * stands for all of its tags. With `isRepository`, any web address is taken for one.
 */
export function releaseLineOf(address: string, isRepository = false): string | undefined {
  const url = parsed(address);
  if (!url || (!isRepository && (DATA_FILE.test(url.pathname) || NO_PAGE.test(url.pathname)))) return undefined;
  const page = pageOf(url);
  if (page) return `git+${page.repository}@${selectionOf(page, url)}`;
  const path = url.pathname.replace(/\/+$/, '');
  const isKnown = /\.git(@|$)/i.test(path) || (isForge(url) && path.split('/').length > 2);
  if (!isKnown && !isRepository) return undefined;
  // The address is a line that only lacks its prefix.
  if (path.includes('@')) return `git+${url.href}`;
  // A fragment names a folder only in a line. In a browser it is a heading, such as #readme.
  const folder = /\.git$/i.test(path) ? url.hash : '';
  return `git+${url.origin}${path}@:${folder}`;
}

/** Returns the address of a file's own bytes, if `address` is that of a page which shows a JSON or YAML file. */
export function rawFileOf(address: string): string | undefined {
  const url = parsed(address);
  const page = url && DATA_FILE.test(url.pathname) ? pageOf(url) : undefined;
  if (!url || !page || url.searchParams.has('raw') || !/^(blob|src(\/\w+)?)$/.test(page.kind)) return undefined;
  const separator = url.pathname.includes('/-/') ? '/-/' : '/';
  return `${page.repository}${separator}${page.kind.replace(/blob|src/, 'raw')}/${page.rest.join('/')}`;
}

function parsed(address: string): URL | undefined {
  const spelled = address.replace(/^(?:ssh:\/\/)?git@([^/:]+)[:/]/i, 'https://$1/');
  const isBare = KNOWN_HOSTS.test(spelled.split('/')[0]?.toLowerCase() ?? '');
  const url = URL.parse(isBare ? `https://${spelled}` : spelled);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  url.hostname = KNOWN_HOSTS.exec(url.hostname)?.[1] ?? url.hostname;
  return url;
}

function isForge({ hostname }: URL): boolean {
  return KNOWN_HOSTS.test(hostname) || hostname.startsWith('gitlab.');
}

function pageOf(url: URL): Page | undefined {
  // GitLab's groups nest, so only its separator tells where a repository's path ends.
  const hasShortPaths = isForge(url) && !url.hostname.startsWith('gitlab.');
  for (const { path, anyHost } of PAGES) {
    const [, repository, kind, rest = ''] = (anyHost || hasShortPaths ? path.exec(url.pathname) : null) ?? [];
    if (repository && kind) return { repository: url.origin + repository, kind, rest: rest.split('/').filter(Boolean) };
  }
  return undefined;
}

function selectionOf({ kind, rest: [ref, ...path] }: Page, { searchParams }: URL): string {
  const isFolder = FOLDER_PAGES.test(kind);
  if (!ref || !(isFolder || kind === 'blob' || (ONE_COMMIT_PAGES.test(kind) && ref !== 'latest'))) return ':';
  const type = kind === 'src/branch' ? 'heads' : searchParams.get('ref_type');
  const isOneCommit = ONE_COMMIT_PAGES.test(kind) || (type ? type === 'tags' : TAG_OR_COMMIT.test(ref));
  const folder = (isFolder ? path : path.slice(0, -1)).map(unescaped).join('/');
  return `${ref}${isOneCommit ? '' : ':'}${folder && `#${folder}`}`;
}

function unescaped(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
