import { pathProblem } from './archive/paths.js';

/** Whether two URLs name one shed. As in Galaxy, the scheme and a closing slash do not matter. */
export function sameShed(left: string, right: string): boolean {
  return bare(left) === bare(right);
}

function bare(url: string): string {
  return url
    .toLowerCase()
    .replace(/^https?:\/\//, '')
    .replace(/\/+$/, '');
}

/** A shed's URL without a closing slash, or undefined if the text is none. */
export function plainUrl(text: string): string | undefined {
  return /^https?:\/\/[^@?#]+$/i.test(text) && URL.canParse(text) ? new URL(text).href.replace(/\/+$/, '') : undefined;
}

/** What stands for a shed in tool ids: its URL without the scheme. */
export function hostOf(url: string): string {
  return url.replace(/^https?:\/\//, '');
}

export function isLoopback(host: string): boolean {
  return /^(([^/:]+\.)?localhost|127(\.\d+){3}|\[::1\])([:/]|$)/i.test(host);
}

/** Reports whether the URL is safe to use as folders and as part of tool ids, which Galaxy cuts at "/repos/". */
export function isShedUrl(url: string): boolean {
  return plainUrl(url) === url && pathProblem(hostOf(url)) === undefined && !/\/(repos(\/|$)|\/)|\$/.test(hostOf(url));
}
