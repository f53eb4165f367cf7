/** `Sheds` finds the shed that an entry names, learns its kind, and gives each shed only its own credential. */
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { type Wanted, withOrigin } from '../../formats/galaxy/wanted.js';
import { hostOf, isLoopback, isShedUrl, plainUrl, sameShed } from '../../formats/shed-url.js';
import { noLogAt } from '../../formats/tlog/checked-log.js';
import { type Cache, withCache } from '../cache/cache.js';
import type { Records } from '../cache/records.js';
import type { Client } from '../client.js';
import { savedUrls } from '../credentials.js';
import { orFailure } from '../failures.js';
import type { TrustPolicy } from '../install/trust.js';
import type { SeenLock } from '../log/locked-logs.js';
import { contextOf, type LogContext } from '../log/log-context.js';
import { CommandRemote } from '../network/remote.js';
import type { Output } from '../output.js';
import { clientFor, homeUrl, type Session } from '../session.js';
import { remembered } from './grouping.js';
import type { Supplier } from './supplier.js';

export interface FetchOptions {
  mirror?: string;
  offline?: boolean;
  /** A Tool Shed gets at most this many requests a second. */
  rate: number;
  /** A command that only asks writes no cache, and sends SHED_TOKEN to the shed of --url as most commands do. */
  isQuestion?: boolean;
  testData?: boolean;
  policy?: TrustPolicy;
  logKey?: string[];
}

export interface Surroundings {
  cache: Cache;
  output: Output;
  options: FetchOptions;
}

export function withSheds<Result>(
  { client, output, isUrlGiven }: Session,
  options: FetchOptions,
  work: (sheds: Sheds) => Promise<Result>,
): Promise<Result> {
  return withCache(options.offline ?? options.isQuestion ?? false, (cache) =>
    work(new Sheds(client.url, isUrlGiven, { cache, output, options })),
  );
}

export class Sheds {
  /** Each host maps to the URL that locks record for it. */
  private readonly urls = new Map<string, string>();
  private readonly hosts = new Map<string | undefined, Promise<string>>();
  private readonly identities = new Map<string, Promise<Records['sheds']>>();
  private readonly suppliers = new Map<string, Promise<Supplier>>();

  constructor(
    private readonly defaultUrl: string,
    private readonly isDefaultGiven: boolean,
    readonly surroundings: Surroundings,
  ) {}

  /** Returns the host of a shed that a file names, with or without a scheme. Undefined means the shed of --url. */
  hostFor(named: string | undefined, entry: Pick<Wanted, 'origin'> = {}): Promise<string> {
    return remembered(this.hosts, named, async () => {
      if (named !== undefined) return this.register(this.withScheme(named.trim()), entry);
      const { mirror = this.defaultUrl } = this.surroundings.options;
      // A Galaxy Shed's ids have its public URL, whichever address reaches it from here.
      if (mirror === this.defaultUrl) return this.register((await this.identify(mirror)).url);
      if (this.isDefaultGiven) return this.register(this.defaultUrl);
      throw new ShedError(
        'usage',
        withOrigin('An entry names no shed, and a mirror cannot say whose it is. Name that shed with --url.', entry),
      );
    });
  }

  urlOf(host: string): string {
    return this.urls.get(host) ?? `https://${host}`;
  }

  supplierOf(host: string): Promise<Supplier> {
    return remembered(this.suppliers, host, async () => {
      const address = await this.addressOf(host);
      if ((await this.identify(address)).isToolShed) {
        const { ToolShedSupplier } = await import('./tool-shed.js');
        return new ToolShedSupplier(host, new CommandRemote(address), this.surroundings);
      }
      const { GalaxyShedSupplier } = await import('./galaxy-shed.js');
      return new GalaxyShedSupplier(host, this.clientAt(address), this.surroundings);
    });
  }

  /** Returns a client for what the shed at `url` has. With `inOneShed`, the command's own shed stands in for it. */
  async clientOf(url: string, inOneShed: boolean): Promise<{ client: Client; isElsewhere: boolean }> {
    if (!inOneShed) return { client: this.clientAt(await this.addressOf(await this.hostFor(url))), isElsewhere: false };
    const { mirror } = this.surroundings.options;
    const own = [this.defaultUrl, mirror ?? (await this.identify(this.defaultUrl)).url];
    return { client: this.clientAt(mirror ?? this.defaultUrl), isElsewhere: !own.some((each) => sameShed(each, url)) };
  }

  async defaultIsToolShed(): Promise<boolean> {
    return (await this.identify(this.defaultUrl)).isToolShed;
  }

  /** Reports whether the host is a Tool Shed that this run has not needed, and that may therefore be down. */
  async isIdleToolShed(host: string): Promise<boolean> {
    if (this.suppliers.has(host)) return false;
    const address = await this.addressOf(host);
    if (!this.surroundings.cache.read('sheds', address)?.isToolShed) return false;
    const identity = await orFailure(this.identify(address));
    return 'failure' in identity || identity.isToolShed;
  }

  /** Says how to check the log of the shed that answers for the host. That has no `publicUrl` if it is a mirror. */
  async logContextOf(host: string, locks: readonly SeenLock[]): Promise<LogContext> {
    const { output, options } = this.surroundings;
    const address = await this.addressOf(host);
    const identity = (await this.isIdleToolShed(host))
      ? { url: address, isToolShed: true }
      : await this.identify(address);
    const isMirror = options.mirror !== undefined && ![address, identity.url].some((url) => sameShed(url, host));
    return {
      ...contextOf({ client: this.clientAt(address), output }, locks, options.logKey),
      ...(identity.isToolShed && { remote: noLogAt(address) }),
      publicUrl: isMirror ? undefined : this.urlOf(host),
    };
  }

  private clientAt(address: string): Client {
    const { output, options } = this.surroundings;
    return clientFor(address, (options.isQuestion ? undefined : homeUrl()) ?? this.defaultUrl, output);
  }

  private async addressOf(host: string): Promise<string> {
    const { mirror } = this.surroundings.options;
    const direct = mirror ?? [this.defaultUrl, homeUrl()].find((url) => url !== undefined && hostOf(url) === host);
    if (direct !== undefined) return direct;
    // The user may reach their own shed under another address than its public one.
    const isKnown = this.isDefaultGiven || this.identities.has(this.defaultUrl);
    const own = isKnown ? await orFailure(this.identify(this.defaultUrl)) : undefined;
    return own && 'url' in own && hostOf(own.url) === host ? this.defaultUrl : this.urlOf(host);
  }

  /** Asks a shed for its kind and public URL. No credential is sent, so a Tool Shed never sees one. */
  private identify(address: string): Promise<Records['sheds']> {
    return remembered(this.identities, address, async () => {
      const { cache, options } = this.surroundings;
      const earlier = cache.read('sheds', address);
      if (options.offline) return earlier ?? { url: address, isToolShed: false };
      const remote = new CommandRemote(address);
      const about = await remote.about();
      if (!about) await remote.pace(options.rate);
      // A page that stands in for a Galaxy Shed during maintenance must not pass for a Tool Shed.
      if (!about && earlier?.isToolShed === false) await remote.json(z.array(z.unknown()), '/api/categories');
      const identity = { url: plainUrl(about?.url ?? address) ?? address, isToolShed: !about };
      cache.write('sheds', address, identity);
      return identity;
    });
  }

  /** Adds the scheme that workflows leave out: https, unless the user has this shed under http or it is on loopback. */
  private withScheme(named: string): string {
    if (/^[a-z]+:\/\//i.test(named)) return named;
    const plain = plainUrl(`http://${named}`);
    const isPlain = isLoopback(named) || [this.defaultUrl, homeUrl(), ...savedUrls()].includes(plain ?? '');
    return `${isPlain ? 'http' : 'https'}://${named}`;
  }

  private register(given: string, entry: Pick<Wanted, 'origin'> = {}): string {
    const url = plainUrl(given);
    if (url === undefined || !isShedUrl(url))
      throw new ShedError('invalid-tool-list', withOrigin(`"${given}" is not a shed's URL.`, entry));
    const host = hostOf(url);
    // If a host is named with both schemes, https wins.
    if (!this.urls.get(host)?.startsWith('https:')) this.urls.set(host, url);
    return host;
  }
}
