import { z } from 'zod';
import { describeIssue } from '../errors/describe-issue.js';
import { FetchError, hasStatus } from '../errors/fetch-error.js';
import { storableText } from '../text.js';

export type Query = Record<string, string | undefined>;

const About = z.object({ software: z.literal('galaxy-shed'), url: z.string().optional(), requireLogin: z.boolean() });

/**
 * A remote is another shed, over HTTP. Every reply is checked, because nothing says that it is what it claims to be.
 * The server and the command each supply the transport, which throws a FetchError for any status but 200.
 */
export abstract class Remote {
  constructor(readonly url: string) {}

  abstract text(path: string, query?: Query): Promise<string>;

  /** Calls `read` again if the body breaks off. */
  abstract download<Result>(
    path: string,
    query: Query,
    read: (body: AsyncIterable<Buffer>) => Promise<Result>,
  ): Promise<Result>;

  async json<Schema extends z.ZodType>(schema: Schema, path: string, query?: Query): Promise<z.output<Schema>> {
    const parsed = schema.safeParse(parseJson(await this.text(path, query)), { error: describeIssue });
    if (parsed.success) return parsed.data;
    const { path: field = [], message = '' } = parsed.error.issues[0] ?? {};
    throw this.unexpected(path, field.length > 0 ? ` (${field.join('.')}: ${message})` : '');
  }

  /** Returns undefined for a Tool Shed. A Galaxy Shed speaks that poorer API too, so only a clear "no" counts. */
  about(): Promise<z.infer<typeof About> | undefined> {
    return this.json(About, '/api/v1/about').catch((error: unknown) => {
      if (!hasStatus(error, 200, 404)) throw error;
      return undefined;
    });
  }

  unexpected(path: string, detail = ''): FetchError {
    return new FetchError(this.urlOf(path), `does not answer as a shed${detail}`, 200);
  }

  protected urlOf(path: string, query: Query = {}): URL {
    const url = new URL(this.url + path);
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, value);
    return url;
  }
}

/** Builds a path, with each value escaped. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => (typeof value === 'string' ? storableText(value) : value));
  } catch {
    return undefined;
  }
}
