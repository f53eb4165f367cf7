/** A CI job proves who it is with an identity token, which its provider signs. */
import { json } from 'node:stream/consumers';
import { ShedError } from '../../formats/errors/shed-error.js';
import { plainUrl } from '../../formats/shed-url.js';
import { RemoteError } from '../failures.js';

function variable(name: string): string {
  return process.env[name]?.trim() ?? '';
}

export function isGitHubJob(): boolean {
  return variable('GITHUB_ACTIONS') === 'true' || variable('ACTIONS_ID_TOKEN_REQUEST_URL') !== '';
}

/** GitHub signs a token whenever it is asked. GitLab puts one into the job's environment when the job starts. */
export function hasOneIdentity(): boolean {
  return variable('SHED_ID_TOKEN') !== '';
}

export function isCiJob(): boolean {
  return isGitHubJob() || hasOneIdentity() || variable('GITLAB_CI') === 'true';
}

/** The audience is the URL that the token is sent to. A shed that could name its own would name another shed's. */
export async function identityFor(shedUrl: string): Promise<string> {
  if (hasOneIdentity()) return meantFor(shedUrl, variable('SHED_ID_TOKEN'));
  const [url, secret] = [variable('ACTIONS_ID_TOKEN_REQUEST_URL'), variable('ACTIONS_ID_TOKEN_REQUEST_TOKEN')];
  if (URL.canParse(url) && secret) return askGitHub(new URL(url), secret, shedUrl);

  const advice = isGitHubJob()
    ? "Give the job `permissions: id-token: write`, which a fork's pull request never gets, or set SHED_TOKEN."
    : isCiJob()
      ? `Give the job \`id_tokens: { SHED_ID_TOKEN: { aud: ${shedUrl} } }\`, or set SHED_TOKEN.`
      : 'Run this in GitHub Actions or GitLab CI. Elsewhere, use `shed token create`.';
  throw new RemoteError({ code: 'login-required', detail: "There is no CI job's identity token.", advice, errors: [] });
}

async function askGitHub(url: URL, secret: string, audience: string): Promise<string> {
  const { exchange } = await import('../network/exchange.js');
  url.searchParams.set('audience', audience);
  const headers = { Authorization: `Bearer ${secret}`, Accept: 'application/json' };
  return exchange({ method: 'GET', url, headers, repeatable: true }, async ({ status, body }) => {
    const reply = (await json(body).catch(() => null)) as { value?: unknown } | null;
    if (status === 200 && typeof reply?.value === 'string') return reply.value;
    const detail = `GitHub gave the job no identity token: ${url.origin} answers with status ${status}.`;
    throw new RemoteError({ code: 'fetch-failed', detail, advice: 'Run the job again.', errors: [] });
  });
}

/** A token for one shed is kept from every other, which could trade it there. */
async function meantFor(shedUrl: string, token: string): Promise<string> {
  const { decodeJwt } = await import('jose/jwt/decode');
  let audiences: string[];
  try {
    audiences = [decodeJwt(token).aud].flat().map(String);
  } catch {
    throw new ShedError('invalid-identity', 'SHED_ID_TOKEN is not a JWT.');
  }
  if (audiences.every((audience) => plainUrl(audience) === shedUrl)) return token;
  throw new ShedError(
    'invalid-identity',
    `SHED_ID_TOKEN is for ${audiences.join(' and ')}. Its \`aud\` must be ${shedUrl}.`,
  );
}
