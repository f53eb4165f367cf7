import type { Command } from 'commander';
import { ShedError } from '../formats/errors/shed-error.js';
import { plainUrl } from '../formats/shed-url.js';
import type { MeView } from '../registry/auth/auth.schemas.js';
import type { OwnerView } from '../registry/users/users.schemas.js';
import { isCiJob } from './ci/identity.js';
import { Client, route } from './client.js';
import { savedCredential } from './credentials.js';
import { Output } from './output.js';

export interface CommonOptions {
  url?: string;
  json?: boolean;
}

/** Every client command works with a session. */
export interface Session {
  client: Client;
  output: Output;
  /** The flag is true if --url or SHED_URL names the shed. Otherwise the shed on this machine is meant. */
  isUrlGiven: boolean;
}

export function openSession({ url: given, json = false }: CommonOptions): Session {
  const url = shedUrl(given);
  const output = new Output(json);
  return { client: clientFor(url, url, output), output, isUrlGiven: (given ?? homeUrl()) !== undefined };
}

/** Makes a client. SHED_TOKEN goes only to `tokenUrl`, and any other shed gets what `shed login` saved for it. */
export function clientFor(url: string, tokenUrl: string, output: Output): Client {
  const named = url === tokenUrl ? process.env.SHED_TOKEN?.trim() : undefined;
  const whenEnded = (): void => output.note('Your sign-in has ended. `shed login` starts a new one.');
  return named ? new Client(url, named) : new Client(url, savedCredential(url)?.token, whenEnded);
}

/** Returns the shed that SHED_URL names, which is the one that SHED_TOKEN is for. */
export function homeUrl(): string | undefined {
  return plainUrl(process.env.SHED_URL?.trim() ?? '');
}

function shedUrl(given: string | undefined): string {
  const text = given ?? (process.env.SHED_URL?.trim() || `http://localhost:${process.env.SHED_PORT?.trim() || 9009}`);
  const url = plainUrl(text);
  if (url === undefined) {
    const source = given === undefined ? 'SHED_URL' : '--url';
    throw new ShedError('invalid-setting', `${source} must be a plain URL, such as https://shed.example.org.`);
  }
  return url;
}

/** Makes a commander action of a function that takes the session, then the arguments, then the options. */
export function withSession<Args extends unknown[]>(
  handler: (session: Session, ...args: Args) => Promise<void>,
): (this: Command, ...args: Args) => Promise<void> {
  return function (...args) {
    return handler(openSession(this.optsWithGlobals()), ...args);
  };
}

/**
 * Makes the action of a command that publishes. In CI and without a credential, it acts as the job. A dry run does not,
 * because it has to work in any pull request, and GitLab's one identity token is needed for the publish that follows.
 */
export function withJobSession<Args extends unknown[]>(
  handler: (session: Session, ...args: Args) => Promise<void>,
): (this: Command, ...args: Args) => Promise<void> {
  return async function (...args) {
    const options = this.optsWithGlobals<CommonOptions & { dryRun?: boolean }>();
    const session = openSession(options);
    if (session.client.token !== undefined || options.dryRun || !isCiJob()) return handler(session, ...args);
    const { clientOfJob } = await import('./ci/job-token.js');
    return handler({ ...session, client: await clientOfJob(session.client.url, session.output) }, ...args);
  };
}

export function whoAmI(client: Client): Promise<MeView> {
  return client.get('/me');
}

/** Returns the route of a user or a group, or without a name that of the caller. */
export async function ownerRoute(client: Client, name: string | undefined): Promise<string> {
  if (name === undefined) return route`/users/${(await whoAmI(client)).name}`;
  const { kind } = await client.get<OwnerView>(route`/owners/${name}`);
  return route`/${kind}s/${name}`;
}
