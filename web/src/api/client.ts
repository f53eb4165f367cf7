import createClient from 'openapi-fetch';
import type { paths } from './generated';
import { unreachable } from './problems';
import { withSession } from './session';
import type { InstallableRef, Page, PageQuery, RevisionRef } from './types';

export const API_URL = new URL('api/v1', document.baseURI).href;
const LARGEST_PAGE = 1000;

export function send(request: Request): Promise<Response> {
  return withSession((headers) => {
    const attempt = request.clone();
    for (const [name, value] of Object.entries(headers)) attempt.headers.set(name, value);
    return fetch(attempt).catch(() => Promise.reject(unreachable()));
  });
}

/** Every call throws an `ApiError` if it fails. */
export const api = createClient<paths>({ baseUrl: API_URL, fetch: send });

export async function bodyOf<Body>(call: Promise<{ data?: Body }>): Promise<Body> {
  return (await call).data as Body;
}

/** Every item of a list, however many pages that takes. */
export async function allOf<Item>(load: (query: PageQuery) => Promise<{ data?: Page<Item> }>): Promise<Item[]> {
  const all: Item[] = [];
  for (;;) {
    const { items, total } = await bodyOf(load({ limit: LARGEST_PAGE, offset: all.length }));
    all.push(...items);
    if (items.length === 0 || all.length >= total) return all;
  }
}

/** The options of a call whose path names this installable or revision. */
export function at<Path extends InstallableRef | RevisionRef>(path: Path): { params: { path: Path } } {
  return { params: { path } };
}
