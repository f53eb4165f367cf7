/** `shed login` saves one token for each shed. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { ShedError } from '../formats/errors/shed-error.js';

export interface Credential {
  token: string;
  /** The id is set if `shed login` created the token, so that `shed logout` may revoke it. */
  tokenId?: number;
}

export function credentialsPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'galaxy-shed', 'credentials.json');
}

export function savedCredential(url: string): Credential | undefined {
  return readAll()[url];
}

export function savedUrls(): string[] {
  return Object.keys(readAll());
}

/** Saves the shed's credential, or forgets the shed if `credential` is undefined. */
export function saveCredential(url: string, credential: Credential | undefined): void {
  const path = credentialsPath();
  const sheds = { ...readAll(), [url]: credential };
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  writeFileSync(draft, `${JSON.stringify({ sheds }, null, 2)}\n`, { mode: 0o600 });
  renameSync(draft, path);
}

function readAll(): Record<string, Credential> {
  const path = credentialsPath();
  if (!existsSync(path)) return {};
  const text = readFileSync(path, 'utf8');
  try {
    const { sheds } = JSON.parse(text) as { sheds: Record<string, Credential> };
    if (Object.values(sheds).every(({ token }) => typeof token === 'string')) return sheds;
  } catch {
    // The damage is reported below, without the parser's message, which could quote a token.
  }
  throw new ShedError('file-error', `${path} is damaged. Delete it, and run \`shed login\` again.`);
}
