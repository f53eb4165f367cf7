/** A `{$ref: URL}` anywhere in a document stands for what it points at. */
import { ShedError } from '../errors/shed-error.js';

/** Gives the parsed document at a URL without a fragment. */
export type Load = (url: string) => Promise<unknown>;

const MAX_DEPTH = 64;
const [MAX_VALUES_EACH, MAX_VALUES] = [20_000, 500_000];

/** Returns a resolver for the parts of the document at `base`. Each part has a size limit, and so have all together. */
export function referenceResolver(base: string, load: Load): (value: unknown) => Promise<unknown> {
  let [values, limit] = [0, 0];
  async function resolve(part: unknown, from: string, trail: readonly string[], depth: number): Promise<unknown> {
    if (++values > limit || depth > MAX_DEPTH) throw invalid('With its references, it is too large or too deep.');
    if (typeof part !== 'object' || part === null) return part;
    if ('$ref' in part && typeof part.$ref === 'string') {
      const url = URL.parse(part.$ref, from);
      if (!url) throw invalid(`$ref: "${part.$ref}" is no URL.`);
      const { href, hash } = url;
      if (trail.includes(href)) throw invalid(`$ref: ${href} leads back to itself.`);
      url.hash = '';
      return resolve(pointAt(await load(url.href), hash.slice(1), href), url.href, [...trail, href], depth + 1);
    }
    const all = Object.entries(part);
    // Listing the entries has cost that much already, so they count even though they will not be resolved.
    if (values + all.length > limit) values += all.length;
    const entries: [string, unknown][] = [];
    for (const [key, item] of all) entries.push([key, await resolve(item, from, trail, depth + 1)]);
    return Array.isArray(part) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }
  return (value) => {
    limit = Math.min(values + MAX_VALUES_EACH, MAX_VALUES);
    return resolve(value, base, [], 0);
  };
}

/** Follows a JSON Pointer (RFC 6901), whose first slash may be left out. */
function pointAt(document: unknown, fragment: string, url: string): unknown {
  const pointer = new URLSearchParams(`=${fragment.replace(/[+&]/g, encodeURIComponent)}`).get('') ?? '';
  const keys = pointer === '' ? [] : pointer.replace(/^\//, '').split('/');
  return keys.reduce((part, escaped) => {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    if (typeof part === 'object' && part !== null && Object.hasOwn(part, key))
      return (part as Record<string, unknown>)[key];
    throw invalid(`$ref: ${url} names "${key}", which is not there.`);
  }, document);
}

function invalid(detail: string): ShedError {
  return new ShedError('invalid-content', detail);
}
