/** The client sends signed requests to S3 with node:http, because Node 20's fetch keeps a streamed upload in memory. */
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import type { BlobSource } from './blob-store.js';

export const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 200;
const MAX_DOCUMENT_BYTES = 8 * 1024 * 1024;
const NO_BODY = sha256Of('');
// S3 asks for a request to be sent again after these codes, as after a 429 or a 5xx.
const PASSING_CODES = ['RequestTimeout', 'OperationAborted'];

export interface S3Options {
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
  /** The bucket may stay silent for this long while the shed waits for it. */
  silenceMs?: number;
}

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'DELETE';
  url: string;
  headers?: Record<string, string>;
  body?: BlobSource;
}

/** `reason` is S3's error code, or the system's where there was no answer. Neither gives away where the bucket is. */
export class S3Failure extends ShedError {
  constructor(
    readonly reason: string,
    readonly status?: number,
    readonly region?: string,
  ) {
    super('unavailable', `The bucket ${status === undefined ? 'does not answer' : 'refused a request'} (${reason}).`);
  }

  get mayPass(): boolean {
    const { status, reason } = this;
    return status === undefined || status >= 500 || status === 429 || PASSING_CODES.includes(reason);
  }
}

export class S3Client {
  private readonly signingKeys = new Map<string, ArrayBuffer>();
  private readonly silenceMs: number;

  constructor(readonly options: S3Options) {
    this.silenceMs = options.silenceMs ?? 15_000;
  }

  /** Sends a request. Read the reply's body with `chunksOf`, or destroy it. */
  send(request: S3Request): Promise<IncomingMessage> {
    return withRetries(() => this.sendOnce(request));
  }

  /** Sends a request whose reply is small, and reads that whole. */
  fetch(request: S3Request): Promise<{ headers: IncomingMessage['headers']; text: string }> {
    return withRetries(async () => {
      const reply = await this.sendOnce(request);
      return { headers: reply.headers, text: await this.textOf(reply) };
    });
  }

  /** Yields a reply's body. The clock runs only while it waits, so a slow reader is not taken for a silent bucket. */
  async *chunksOf(reply: IncomingMessage): AsyncGenerator<Buffer> {
    const watch = (): NodeJS.Timeout => setTimeout(() => reply.destroy(new S3Failure('timeout')), this.silenceMs);
    let timer = watch();
    try {
      for await (const chunk of reply as AsyncIterable<Buffer>) {
        clearTimeout(timer);
        yield chunk;
        timer = watch();
      }
    } catch (error) {
      throw asFailure(error);
    } finally {
      clearTimeout(timer);
    }
  }

  private async sendOnce({ method, url, headers, body }: S3Request): Promise<IncomingMessage> {
    // S3 refuses a body that does not have this hash, so nothing can arrive damaged.
    const unsigned = { ...headers, 'x-amz-content-sha256': body?.sha256 ?? NO_BODY };
    const signing = { ...this.options, service: 's3', cache: this.signingKeys };
    const signed = await new AwsV4Signer({ ...signing, method, url, headers: unsigned }).sign();
    const length = body ? { 'content-length': String(body.size) } : {};
    const reply = await this.exchange({
      method,
      url,
      body,
      headers: { ...Object.fromEntries(signed.headers), ...length } as Record<string, string>,
    });
    const status = reply.statusCode ?? 0;
    if (status < 300) return reply;
    const text = await this.textOf(reply);
    const element = (name: string): string | undefined => new RegExp(`<${name}>([\\w.-]{1,80})<`).exec(text)?.[1];
    const region = reply.headers['x-amz-bucket-region']?.toString() ?? element('Region');
    throw new S3Failure(element('Code') ?? `HTTP ${status}`, status, region);
  }

  private exchange({ method, url, headers, body }: S3Request): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const options = { method, headers, timeout: this.silenceMs };
      const request = (url.startsWith('https:') ? httpsRequest : httpRequest)(url, options);
      request.setTimeout(this.silenceMs, () => request.destroy(new S3Failure('timeout')));
      request.on('error', (error) => reject(asFailure(error)));
      request.once('response', (reply) => {
        request.setTimeout(0);
        // A refusal can come before the whole body has gone.
        reply.once('end', () => request.writableFinished || request.destroy());
        resolve(reply);
      });
      if (!body) {
        request.end();
        return;
      }
      const content = body.open().once('error', (error) => {
        reject(error);
        request.destroy();
      });
      content.pipe(request).once('close', () => content.destroy());
    });
  }

  private async textOf(reply: IncomingMessage): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunksOf(reply)) {
      size += chunk.length;
      if (size > MAX_DOCUMENT_BYTES) throw new S3Failure('a reply without end', reply.statusCode);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  }
}

/** Tries again after a passing failure. Every request that the store makes is harmless to repeat. */
async function withRetries<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof S3Failure) || !error.mayPass || attempt === ATTEMPTS) throw error;
      await sleep(FIRST_PAUSE_MS * attempt ** 2 * (0.5 + Math.random() / 2));
    }
  }
}

function asFailure(error: unknown): S3Failure {
  return error instanceof S3Failure ? error : new S3Failure(systemCodeOf(error) ?? messageOf(error));
}
