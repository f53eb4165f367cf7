/** Points a document's links and images at the files of its revision. Nothing is loaded from anywhere else. */
import type { RevisionFile, RevisionRef } from '../api/types';
import { isWebUrl } from '../format';
import { viewPath } from '../links';
import { imageTypeOf, loadContent } from './file-content';

export interface Source {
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
  const path = pathFrom(source.path, target);
  const exists = source.files.some((file) => file.path === path || file.path.startsWith(`${path}/`));
  if (target.startsWith('#')) link.dataset.heading = target.slice(1);
  else if (exists) link.dataset.route = viewPath(source.revision, `files/${path}`);

  if (link.dataset.heading) link.href = location.pathname + location.search + target;
  else if (link.dataset.route) link.href = `.${link.dataset.route}`;
  else link.replaceWith(...link.childNodes);
}

function resolveImage(image: HTMLImageElement, source: Source): void {
  const target = image.getAttribute('src') ?? '';
  const name = target.slice(target.lastIndexOf('/') + 1);
  image.removeAttribute('src');
  image.alt ||= name;

  const file = isWebUrl(target) ? undefined : findImage(target, source);
  const giveUp = (): void => image.replaceWith(standIn(image, target));
  if (!file) giveUp();
  else {
    loadContent(source.revision, file).then((content) => {
      if (content.kind === 'image') image.src = content.url;
      else giveUp();
    }, giveUp);
  }
}

/** Tool help names images relative to static/images, or after a variable such as `$PATH_TO_IMAGES`. */
function findImage(target: string, { files, path }: Source): RevisionFile | undefined {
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
