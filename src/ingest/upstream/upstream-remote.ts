import { hasStatus } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Query } from '../../formats/toolshed/remote.js';
import type { Settings } from '../../platform/config/settings.js';
import type { FetchOptions } from '../../platform/outbound/fetcher.js';
import { ImportRemote } from '../imports/readers/remote.js';
import { MIRROR_HEADER } from './upstream.js';

type Limits = Pick<FetchOptions, 'maxBytes' | 'seconds'>;

const MAX_ANSWER_BYTES = 64 * 1024 * 1024;
const FIRST_ANSWER_SECONDS = 10;
/** An upstream that is itself a mirror may hold a request for most of a minute. */
const ANSWER_SECONDS = 120;

/** The mirror reaches its upstream as an import does, with its own token and less patience, because others wait. */
export class UpstreamRemote extends ImportRemote {
  private identity?: ReturnType<ImportRemote['about']>;
  private answerSeconds = FIRST_ANSWER_SECONDS;
  private ownHeaders: Record<string, string> = {};

  constructor(
    url: string,
    private readonly own: Settings,
    signal: AbortSignal,
  ) {
    super(url, own, signal);
    this.fetcher = this.fetcher.trusting(url);
  }

  /** A Tool Shed is shown neither the token nor this shed's address. */
  override about(): ReturnType<ImportRemote['about']> {
    return (this.identity ??= super.about().then((about) => {
      const token = this.own.env.SHED_UPSTREAM_TOKEN;
      this.answerSeconds = ANSWER_SECONDS;
      if (about)
        this.ownHeaders = { [MIRROR_HEADER]: this.own.url, ...(token && { Authorization: `Bearer ${token}` }) };
      return about;
    }));
  }

  override async signIn(): Promise<void> {
    await this.text('/api/v1/me').catch((error: unknown) => {
      if (!hasStatus(error, 401)) throw error;
      const lack = this.ownHeaders.Authorization
        ? "does not accept this mirror's token"
        : 'this mirror has no token for it';
      throw new ShedError('invalid-setting', `${this.url} requires a login, and ${lack}.`);
    });
  }

  override async text(path: string, query?: Query): Promise<string> {
    const limits = { maxBytes: MAX_ANSWER_BYTES, seconds: this.answerSeconds };
    return String(await this.fetcher.bytes(this.urlOf(path, query).href, this.optionsFor(query, limits)));
  }

  protected override optionsFor(query: Query | undefined, limits: Limits): FetchOptions {
    return { ...super.optionsFor(query, limits), headers: this.ownHeaders };
  }
}
