import type { IncomingMessage } from 'node:http';

/** Returns the pattern of the route that Express matched, such as `/api/v1/tags/:tag`. */
export function routeOf(request: IncomingMessage): string {
  return String((request as { route?: { path: string | string[] } }).route?.path ?? 'other');
}

/** Returns the URL of a route below /api/v1, and leaves out the parameters that are empty. */
export function apiUrl(shedUrl: string, route: string, query: Record<string, string | number | undefined>): string {
  const url = new URL(`${shedUrl}/api/v1/${route}`);
  for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, String(value));
  return url.href;
}
