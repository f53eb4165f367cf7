/** Points a document's links and images at the files of its revision, or at other guides. Nothing is loaded from anywhere else. */
import type { RevisionFile, RevisionRef } from '../api/types';
import { isWebUrl } from '../format';
import { viewPath } from '../links';
import { imageTypeOf, loadContent } from './file-content';

export type Source = InArchive | { guide: string };

interface InArchive {
  revision: RevisionRef;
  files: RevisionFile[];
  /** The file that the document is in. */
  path: string;
}

export function resolveReferences(content: DocumentFragment, source: Source): void {
  for (const link of content.querySelectorAll('a')) resolveLink(link, source);
  for (const image of content.querySelectorAll('img')) resolveImage(image, source);
}

function resolveLink(link: HTMLAnchorElement, source: Source): void {
  const target = link.getAttribute('href') ?? '';
  if (isWebUrl(target) || /^mailto:/i.test(target)) {
    link.rel = 'nofollow ugc noreferrer';
    return;
  }
  const route = 'guide' in source ? guideRoute(source.guide, target) : fileRoute(source, target);
  if (target.startsWith('#')) link.dataset.heading = target.slice(1);
  else if (route) link.dataset.route = route;

  if (link.dataset.heading) link.href = location.pathname + location.search + target;
  else if (link.dataset.route) link.href = `.${link.dataset.route}`;
  else link.replaceWith(...link.childNodes);
}

function fileRoute({ revision, files, path: document }: InArchive, target: string): string | undefined {
  const path = pathFrom(document, target);
  const exists = files.some((file) => file.path === path || file.path.startsWith(`${path}/`));
  return exists ? viewPath(revision, `files/${path}`) : undefined;
}

function guideRoute(page: string, target: string): string | undefined {
  if (/^\/(?![/\\])/.test(target)) return target;
  return /^[^:]+\.md(#|$)/i.test(target) ? `/guides/${pathFrom(page, target).slice(0, -3)}` : undefined;
}

function resolveImage(image: HTMLImageElement, source: Source): void {
  const target = image.getAttribute('src') ?? '';
  const name = target.slice(target.lastIndexOf('/') + 1);
  image.removeAttribute('src');
  image.alt ||= name;

  const file = isWebUrl(target) || 'guide' in source ? undefined : findImage(target, source);
  const giveUp = (): void => image.replaceWith(standIn(image, target));
  if (!file || 'guide' in source) giveUp();
  else {
    loadContent(source.revision, file).then((content) => {
      if (content.kind === 'image') image.src = content.url;
      else giveUp();
    }, giveUp);
  }
}

/** Tool help names images relative to static/images, or after a variable such as `$PATH_TO_IMAGES`. */
function findImage(target: string, { files, path }: InArchive): RevisionFile | undefined {
  const images = files.filter((file) => imageTypeOf(file.path));
  const exact = pathFrom(path, target);
  const name = exact.slice(exact.lastIndexOf('/') + 1);
  return images.find((file) => file.path === exact) ?? images.find((file) => `/${file.path}`.endsWith(`/${name}`));
}

function standIn(image: HTMLImageElement, target: string): HTMLElement {
  const text = `[Image: ${image.alt}]`;
  if (!isWebUrl(target) || image.closest('a'))
    return Object.assign(document.createElement('span'), { textContent: text });
  return Object.assign(document.createElement('a'), {
    textContent: text,
    href: target,
    rel: 'nofollow ugc noreferrer',
  });
}

function pathFrom(document: string, target: string): string {
  try {
    const base = `file:///${document.split('/').map(encodeURIComponent).join('/')}`;
    return decodeURIComponent(new URL(target, base).pathname).replace(/^\/|\/$/g, '');
  } catch {
    return target;
  }
}
