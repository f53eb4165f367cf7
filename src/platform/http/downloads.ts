import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { systemCodeOf } from '../errors/shed-error.js';

// Only types that cannot run script. SVG can.
const PASSIVE_TYPES: Partial<Record<string, string>> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
};

export interface Download {
  name: string;
  sha256: string;
  size: number;
  open(): Promise<Readable>;
}

/** Sends users' bytes in a way that no browser will run. They are opened only if the client is to get them. */
export async function sendDownload(response: Response, download: Download): Promise<void> {
  response.set({ ETag: `"${download.sha256}"`, 'Cache-Control': 'private, no-cache' });
  if (response.req.fresh) {
    response.status(304).end();
    return;
  }
  const content = response.req.method === 'HEAD' ? undefined : await download.open();
  const imageType = PASSIVE_TYPES[extname(download.name).toLowerCase()];
  if (!imageType) response.attachment(download.name);
  response.set({
    'Content-Type': imageType ?? 'application/octet-stream',
    'Content-Length': String(download.size),
    'Content-Security-Policy': "default-src 'none'; sandbox",
  });
  await sendStream(response, content ? whole(content, download) : []);
}

/** A blob that was cut short must break the connection, not leave the client waiting for the rest. */
export async function* whole(
  content: AsyncIterable<Buffer>,
  { sha256, size }: Pick<Download, 'sha256' | 'size'>,
): AsyncGenerator<Buffer> {
  let sent = 0;
  for await (const chunk of content) {
    sent += chunk.length;
    if (sent > size) break;
    yield chunk;
  }
  if (sent !== size) throw new Error(`The blob ${sha256} is damaged: it should have ${size} bytes.`);
}

/** A client that hangs up is no failure. */
export async function sendStream(response: Response, content: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<void> {
  try {
    await pipeline(content, response);
  } catch (error) {
    if (!['ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE'].includes(systemCodeOf(error) ?? '')) throw error;
  }
}
