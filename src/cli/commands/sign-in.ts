/** The commands that sign in, or change how one signs in, share these steps. */
import { hostname } from 'node:os';
import type { Removed } from '../../accounts/second-factor/second-factor.schemas.js';
import type { SessionView, TokensLeft, TokenView } from '../../registry/auth/auth.schemas.js';
import { Client, route } from '../client.js';
import { issueToken } from './token.js';
import { credentialsPath, saveCredential, savedCredential } from '../credentials.js';
import { hasCode, unless } from '../failures.js';
import { count, day, table } from '../output.js';
import { answerTo, canAsk, confirm } from '../prompt.js';
import { type Session, whoAmI } from '../session.js';

const LOGIN_DAYS = 365;
const LOGIN_SCOPES = ['read', 'publish', 'yank', 'annotate', 'curate', 'manage'] as const;

export const CODE_LABEL = 'Code of your authenticator app, or a recovery code';
export const CODE_OPTION = ['--code <code>', 'the code of your second factor, in place of the question'] as const;
export const REVOKE_OPTION = ['--revoke-tokens', 'also revoke the API tokens that would go on working'] as const;

/** Sends a request that holds a password. If the shed then wants a code, it asks for one and sends the request again. */
export async function withCode<Reply>(
  given: string | undefined,
  send: (code?: string) => Promise<Reply>,
): Promise<Reply> {
  try {
    return await send(given);
  } catch (error) {
    const code = hasCode(error, 'code-required') && (await answerTo(CODE_LABEL, { secret: true }));
    if (!code) throw error;
    return send(code);
  }
}

/** A saved token that has ended must not stand in the way of getting a new one, so none is sent. */
export async function startSession(url: string, name: string, password: string, given?: string): Promise<string> {
  const client = new Client(url, undefined);
  return (await withCode(given, (code) => client.send<SessionView>('POST', '/auth/login', { name, password, code })))
    .token;
}

/** A session's JWT lasts only minutes, so it is exchanged for an API token. Any other token is saved as it is. */
export async function saveLogin(url: string, token: string): Promise<{ name: string; message: string }> {
  const client = new Client(url, token);
  const me = await whoAmI(client);
  const isSession = me.token === null && /^eyJ[\w-]+\.[\w-]+\.[\w-]+$/.test(token);
  const issued = isSession
    ? await issueToken(client, LOGIN_DAYS, {
        name: `shed login on ${hostname()}`.slice(0, 100),
        scopes: me.siteAdmin ? [...LOGIN_SCOPES, 'admin'] : [...LOGIN_SCOPES],
        endsWithPassword: true,
      })
    : undefined;
  if (savedCredential(url)?.token !== token) await revokeSaved(url);
  saveCredential(url, { token: issued?.token ?? token, tokenId: issued?.id });
  return { name: me.name, message: `Signed in to ${url} as ${me.name}. The token is in ${credentialsPath()}.` };
}

/** Replaces the token of `shed login`, if the command used it, after a change that has ended it. */
export async function renewLogin({ url, token }: Client, session: SessionView | null): Promise<void> {
  const saved = savedCredential(url);
  if (session && saved?.tokenId !== undefined && saved.token === token) await saveLogin(url, session.token);
}

/** A pasted token may be in use elsewhere, so only one that `login` made is revoked. */
export async function revokeSaved(url: string): Promise<void> {
  const saved = savedCredential(url);
  if (saved?.tokenId === undefined) return;
  const revoking = new Client(url, saved.token).send('DELETE', '/tokens/current');
  await unless(['invalid-credential', 'account-disabled'], revoking);
}

/** On a terminal, shows the tokens that would outlast a change, and asks whether to revoke them with it. */
export async function offerRevoking({ client, output }: Session, user: string): Promise<boolean> {
  if (!canAsk()) return false;
  const tokens = await client.all<TokenView>(route`/users/${user}/tokens`, { lasting: 'true' });
  if (tokens.length === 0) return false;
  for (const line of ['These API tokens would go on working:', ...tokenTable(tokens)]) output.note(line);
  return confirm('Revoke them too? [y/N]');
}

export function describeTokens({ remainingTokens, revokedTokens }: TokensLeft): string[] {
  const advice = 'End one with `shed token revoke ID`.';
  return [
    ...(revokedTokens.length > 0
      ? [`Revoked ${count(revokedTokens.length, 'API token')}:`, ...tokenTable(revokedTokens)]
      : []),
    ...(remainingTokens.length > 0
      ? ['These API tokens go on working:', ...tokenTable(remainingTokens), advice]
      : ['No API token remains.']),
  ];
}

export function describeRemoval(user: string, { suspendedIn }: Removed): string[] {
  return [
    `${user} has no second factor now, and is signed out. The password is as it was.`,
    ...suspendedIn.map((group) => `They are suspended in ${group} until they have a new one and are confirmed there.`),
  ];
}

function tokenTable(tokens: readonly TokenView[]): string[] {
  const used = (time: string | null): string => (time ? `last used ${day(time)}` : 'never used');
  return table(tokens.map(({ id, name, scopes, lastUsedAt }) => ['', id, name, scopes.join(','), used(lastUsedAt)]));
}
