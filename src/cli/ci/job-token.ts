/** A trusted job trades its identity for a token of minutes, and gets more of them for as long as it runs. */
import type { IssuedJobToken } from '../../ingest/trusted-publishers/trusted-publishers.schemas.js';
import { Client, type TokenSupply } from '../client.js';
import type { Output } from '../output.js';
import { hasOneIdentity, identityFor, isGitHubJob } from './identity.js';

export async function tradeIdentity(url: string, output: Output, owner?: string): Promise<IssuedJobToken> {
  const trade = { identityToken: await identityFor(url), owner };
  const issued = await new Client(url, undefined).send<IssuedJobToken>('POST', '/job-tokens', trade);
  // GitHub's runner reads its commands from standard error too, so standard output holds only the result.
  if (isGitHubJob()) output.note(`::add-mask::${issued.token}`);
  output.note(`This job is trusted by ${issued.owners.join(', ')}.`);
  return issued;
}

/** A failure to get a token is thrown by the client's requests, so that a command reports it like any other. */
export async function clientOfJob(url: string, output: Output): Promise<Client> {
  let present = tradeIdentity(url, output);

  async function successorOf(ended: IssuedJobToken): Promise<IssuedJobToken> {
    if (!hasOneIdentity()) return tradeIdentity(url, output);
    await new Client(url, undefined).ask('/job-tokens/renewals', { renewalToken: ended.renewalToken });
    return ended;
  }

  const supply: TokenSupply = {
    async lease() {
      const leased = present;
      const issued = await leased;
      const end = (): void => {
        if (present === leased) present = successorOf(issued);
      };
      return { token: issued.token, end };
    },
  };
  const first = await present.catch(() => undefined);
  return new Client(url, first?.token, undefined, supply);
}
