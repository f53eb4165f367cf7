/** A git host signs a push to prove that it is the sender. The body is never parsed: a push only asks for a visit. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Request } from 'express';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';

/** GitHub sends no larger push. */
const MAX_MIB = 25;
const SIGNATURE_HEADERS = ['X-Hub-Signature-256', 'X-Gitea-Signature', 'X-Forgejo-Signature', 'X-Hub-Signature'];

/** Tells the body parsers to skip a push, because its signature is over the bytes as they were sent. */
export function isPush({ url = '' }: IncomingMessage): boolean {
  return /^\/api\/v1\/sources\/[^/]+\/push\/?(\?|$)/i.test(url);
}

export async function isSignedWith(request: Request, secret: string): Promise<boolean> {
  // GitLab sends the secret itself.
  const token = request.get('X-Gitlab-Token');
  if (token !== undefined) return isSame(token, secret);
  const signature = SIGNATURE_HEADERS.map((name) => request.get(name)).find(Boolean);
  if (!signature) return false;

  const hmac = createHmac('sha256', secret);
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_MIB * 1024 * 1024)
      throw new ShedError('request-too-large', `A push can have ${MAX_MIB} MiB.`);
    hmac.update(chunk);
  }
  return isSame(signature.toLowerCase().replace(/^sha256=/, ''), hmac.digest('hex'));
}

function isSame(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256Of(given)), Buffer.from(sha256Of(expected)));
}
