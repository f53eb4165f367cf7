import type supertest from 'supertest';
import type { Client } from '../support/client.js';
import { type Job, type Provider, useCiProviders } from '../support/ci-providers.js';
import { useShed } from '../support/shed.js';

/** A shed that knows the stand-ins, with short ways to trust a workflow and to act as its job. */
export function useTrustingShed(env: () => Record<string, string> = () => ({})) {
  const ci = useCiProviders();
  const shed = useShed(() => ({ ...ci.settings, ...env() }));
  const send = (identityToken: string, owner?: string) => shed.anonymous.post('/job-tokens', { identityToken, owner });
  const trade = async (job: Job, provider: Provider = 'github', owner?: string) =>
    send(await ci.identity(provider, shed.url, job), owner);
  return {
    ci,
    shed,
    send,
    trade,
    /** Trusts the stand-in's default workflow. */
    async trust(admin: Client, owner: string, repository: string, fields: Record<string, unknown> = {}) {
      const workflow = fields.provider === 'gitlab' ? undefined : 'publish.yml';
      const request = { provider: 'github', repository, workflow, ...fields };
      return (await admin.post(`/owners/${owner}/trusts`, request).expect(201)).body;
    },
    async jobOf(repository: string, job: Job = {}) {
      const identity = await ci.identity('github', shed.url, { repository, ...job });
      return shed.as((await send(identity).expect(201)).body.token);
    },
  };
}

/** The code and the detail of a refusal, or else the status. */
export async function answer(request: supertest.Response | PromiseLike<supertest.Response>) {
  const { status, body } = await request;
  return status < 300 ? status : `${body.code}: ${body.detail}`;
}
