import { hasStatus } from '../../../formats/errors/fetch-error.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { type Pacer, TOOL_SHED_RATE } from '../../../formats/pacing.js';
import { type Query, Remote } from '../../../formats/toolshed/remote.js';
import type { Settings } from '../../../platform/config/settings.js';
import { type Body, type Fetcher, fetcherFor, type FetchOptions } from '../../../platform/outbound/fetcher.js';

const ANSWER = { maxBytes: 256 * 1024 * 1024, seconds: 10 * 60 };
const DOWNLOAD_SECONDS = 2 * 60 * 60;

/** An import reaches its remote under the server's rules for fetching. All imports of a process keep one pace. */
export class ImportRemote extends Remote {
  private readonly fetcher: Fetcher;
  private readonly pacer: Pacer;
  private headers?: Record<string, string>;

  constructor(
    url: string,
    private readonly settings: Settings,
    private readonly signal?: AbortSignal,
  ) {
    super(url);
    this.fetcher = fetcherFor(settings);
    this.pacer = this.fetcher.pacerOf(url);
    // A shed is taken for a Tool Shed until it says otherwise, because many imports may start at once.
    this.pacer.rate ??= this.toolShedRate;
  }

  override async about(): ReturnType<Remote['about']> {
    const about = await super.about();
    this.pacer.rate = about ? Infinity : this.toolShedRate;
    return about;
  }

  /** Only a shed that requires a login is shown the token. */
  async signIn(): Promise<void> {
    const token = this.settings.env.SHED_IMPORT_TOKEN;
    if (token !== undefined) this.headers = { Authorization: `Bearer ${token}` };
    await this.text('/api/v1/me').catch((error: unknown) => {
      if (!hasStatus(error, 401)) throw error;
      throw new ShedError(
        'invalid-setting',
        `${this.url} requires a login, so SHED_IMPORT_TOKEN must be a token of it.`,
      );
    });
  }

  async text(path: string, query?: Query): Promise<string> {
    return String(await this.fetcher.bytes(this.urlOf(path, query).href, this.optionsFor(query, ANSWER)));
  }

  download<Result>(path: string, query: Query, read: (body: Body) => Promise<Result>): Promise<Result> {
    const limits = { maxBytes: this.settings.importLimits.uploadBytes, seconds: DOWNLOAD_SECONDS };
    return this.fetcher.fetch(this.urlOf(path, query).href, this.optionsFor(query, limits), read);
  }

  private optionsFor(query: Query | undefined, limits: typeof ANSWER): FetchOptions {
    // A busy Mercurial server answers with 500. In the API, a 500 is a fault that lasts.
    return { ...limits, headers: this.headers, signal: this.signal, retriesAfter500: query?.cmd !== undefined };
  }

  private get toolShedRate(): number {
    const rate = this.settings.env.SHED_IMPORT_RATE ?? TOOL_SHED_RATE;
    return rate === 'off' ? Infinity : rate;
  }
}
