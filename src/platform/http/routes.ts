import type { IncomingMessage } from 'node:http';

/** The pattern of the route that Express matched, such as `/api/v1/tags/:tag`. */
export function routeOf(request: IncomingMessage): string {
  return String((request as { route?: { path: string | string[] } }).route?.path ?? 'other');
}
