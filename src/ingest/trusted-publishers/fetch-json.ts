import { json } from 'node:stream/consumers';
import type { z } from 'zod';
import { FetchError } from '../../formats/errors/fetch-error.js';
import type { Issuer } from '../../platform/config/issuers.js';
import type { Settings } from '../../platform/config/settings.js';
import { fetcherFor } from '../../platform/outbound/fetcher.js';

export type FetchJson = <Shape>(url: string, shape: z.ZodType<Shape>) => Promise<Shape>;

const LIMITS = { maxBytes: 1024 * 1024, seconds: 10, once: true, headers: { Accept: 'application/json' } };

export function jsonFetcherFor(issuer: Issuer, settings: Settings): FetchJson {
  const fetcher = fetcherFor(settings).trusting(issuer.url);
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
