import { hasStatus } from '../../../formats/errors/fetch-error.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { type Query, Remote } from '../../../formats/toolshed/remote.js';
import type { Settings } from '../../../platform/config/settings.js';
import { type Body, Fetcher } from '../../../platform/outbound/fetcher.js';

const ANSWER = { maxBytes: 256 * 1024 * 1024, seconds: 10 * 60 };
const DOWNLOAD_SECONDS = 2 * 60 * 60;

/** An import reaches its remote under the server's rules for fetching. */
export class ImportRemote extends Remote {
  private readonly fetcher: Fetcher;
  private headers?: Record<string, string>;

  constructor(
    url: string,
    private readonly settings: Settings,
  ) {
    super(url);
    this.fetcher = new Fetcher(settings.env.SHED_FETCH_ALLOW);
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
    return String(await this.fetcher.bytes(this.urlOf(path, query).href, { ...ANSWER, headers: this.headers }));
  }

  download<Result>(path: string, query: Query, read: (body: Body) => Promise<Result>): Promise<Result> {
    const options = { maxBytes: this.settings.importLimits.uploadBytes, seconds: DOWNLOAD_SECONDS };
    return this.fetcher.fetch(this.urlOf(path, query).href, { ...options, headers: this.headers }, read);
  }
}
