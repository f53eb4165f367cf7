import { FetchError } from '../../../formats/errors/fetch-error.js';
import { type ProviderFetch, textOf } from './provider-client.js';

/** Posts a form to GitHub or Google, or reads from them with an access token. */
export async function readJson(
  fetch: ProviderFetch,
  url: string,
  { form, token }: { form?: URLSearchParams; token?: string },
): Promise<unknown> {
  const headers = { Accept: 'application/json', ...(token !== undefined && { Authorization: `Bearer ${token}` }) };
  const reply = await fetch(url, { method: form ? 'POST' : 'GET', headers, body: form });
  const body = (await reply.json().catch(() => null)) as { error?: unknown } | null;
  // GitHub reports a refusal with the status 200.
  const refusal = textOf(body?.error);
  if (reply.ok && body && refusal === null) return body;
  throw new FetchError(new URL(url), `answers with ${refusal ?? (reply.ok ? 'no JSON' : `status ${reply.status}`)}`);
}
