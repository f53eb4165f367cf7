import { json } from 'node:stream/consumers';
import type { z } from 'zod';
import { FetchError } from '../../formats/errors/fetch-error.js';
import type { Issuer } from '../../platform/config/issuers.js';
import { Fetcher } from '../../platform/outbound/fetcher.js';

export type FetchJson = <Shape>(url: string, shape: z.ZodType<Shape>) => Promise<Shape>;

const LIMITS = { maxBytes: 1024 * 1024, seconds: 10, once: true, headers: { Accept: 'application/json' } };

/** The operator has named the issuer, so it may be private. SHED_FETCH_ALLOW would open it to users' URLs as well. */
export function jsonFetcherFor(issuer: Issuer, allowed: readonly string[] = []): FetchJson {
  const { hostname, port, protocol } = new URL(issuer.url);
  const fetcher = new Fetcher([...allowed, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`]);
  return (url, shape) =>
    fetcher.fetch(url, LIMITS, async (body, reply) => {
      const document = await json(body).catch((error: unknown) => {
        if (!(error instanceof SyntaxError)) throw error;
      });
      const { success, data } = shape.safeParse(document);
      if (!success) throw new FetchError(reply.url, `does not answer as the issuer ${issuer.url} would`);
      return data;
    });
}
