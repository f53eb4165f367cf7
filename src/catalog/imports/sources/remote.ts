import type { z } from 'zod';
import { storableText } from '../../../formats/text.js';
import type { Settings } from '../../../platform/config/settings.js';
import { ShedError } from '../../../platform/errors/shed-error.js';
import { type Body, Fetcher, FetchError } from '../../../platform/outbound/fetcher.js';

type Query = Record<string, string | undefined>;

const ANSWER = { maxBytes: 256 * 1024 * 1024, seconds: 10 * 60 };
const DOWNLOAD_SECONDS = 2 * 60 * 60;

/** Another shed, over HTTP. Every reply is checked, because nothing says that it is what it claims to be. */
export class Remote {
  private readonly fetcher: Fetcher;
  private headers?: Record<string, string>;

  constructor(
    readonly url: string,
    private readonly settings: Settings,
  ) {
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

  async json<Schema extends z.ZodType>(schema: Schema, path: string, query?: Query): Promise<z.output<Schema>> {
    const parsed = schema.safeParse(parseJson(await this.text(path, query)));
    if (parsed.success) return parsed.data;
    const { path: field = [], message = '' } = parsed.error.issues[0] ?? {};
    throw this.unexpected(path, field.length > 0 ? ` (${field.join('.')}: ${message})` : '');
  }

  download<Result>(path: string, query: Query, read: (body: Body) => Promise<Result>): Promise<Result> {
    const options = { maxBytes: this.settings.importLimits.uploadBytes, seconds: DOWNLOAD_SECONDS };
    return this.fetcher.fetch(this.urlOf(path, query).href, { ...options, headers: this.headers }, read);
  }

  unexpected(path: string, detail = ''): FetchError {
    return new FetchError(this.urlOf(path), `does not answer as a shed${detail}`, 200);
  }

  private urlOf(path: string, query: Query = {}): URL {
    const url = new URL(this.url + path);
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, value);
    return url;
  }
}

/** A path, with each value escaped. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof FetchError && statuses.some((status) => status === error.status);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => (typeof value === 'string' ? storableText(value) : value));
  } catch {
    return undefined;
  }
}
