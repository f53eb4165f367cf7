/** An issuer signs the identity tokens of CI jobs. SHED_TRUSTED_ISSUERS names those that the shed believes. */
import { isLoopback, plainUrl } from '../../formats/shed-url.js';

export const CI_PROVIDERS = ['github', 'gitlab'] as const;
export type CiProvider = (typeof CI_PROVIDERS)[number];

export interface Issuer {
  provider: CiProvider;
  /** The URL is the claim `iss` of its tokens. */
  url: string;
  /** The site is where the repositories are, such as https://github.com. */
  site: string;
  api: string;
}

const PUBLIC_ISSUERS = { github: 'https://token.actions.githubusercontent.com', gitlab: 'https://gitlab.com' };

/** Reads an entry of the setting, which is `PROVIDER` or `PROVIDER=URL`. Returns undefined if it is malformed. */
export function readIssuer(entry: string): Issuer | undefined {
  const [, name, given] = /^(\w+)(?:=(.*))?$/.exec(entry) ?? [];
  const provider = CI_PROVIDERS.find((each) => each === name?.toLowerCase());
  const url = provider && plainUrl(given ?? PUBLIC_ISSUERS[provider]);
  // Whoever could alter the keys on their way here could publish as any job.
  if (!url || !(url.startsWith('https:') || isLoopback(new URL(url).host))) return undefined;
  if (provider === 'gitlab') return { provider, url, site: url, api: `${url}/api/v4` };

  const [, server] = /^(.+)\/_services\/token$/.exec(url) ?? [];
  if (server) return { provider, url, site: server, api: `${server}/api/v3` };
  // In GitHub's cloud, an enterprise may have a path of its own after the host, or a domain under ghe.com.
  const [, domain] = /^https:\/\/token\.actions\.(githubusercontent\.com|[\w-]+\.ghe\.com)(\/[\w-]+)?$/.exec(url) ?? [];
  const host = domain?.replace(/^githubusercontent\.com$/, 'github.com');
  return host ? { provider, url, site: `https://${host}`, api: `https://api.${host}` } : undefined;
}
