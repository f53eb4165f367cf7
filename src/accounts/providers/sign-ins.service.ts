import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { ownerNameProblem } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { userNamed } from '../../registry/access/caller.js';
import type { SessionView } from '../../registry/auth/auth.schemas.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { EndedSession } from '../../registry/auth/ended-session.entity.js';
import { UserCreated } from '../../registry/events.js';
import { Owner, User } from '../../registry/owners/owner.entities.js';
import { claimName, lockUser } from '../../registry/owners/owners.js';
import { requireEnabled } from '../../registry/users/passwords.service.js';
import { emailTaken } from '../../registry/users/users.service.js';
import type { Linker, Trip } from './handshake.service.js';
import { IdentitiesService, identityTaken, lockIdentities, lookUpIdentity } from './identities.service.js';
import { Providers } from './providers.js';
import type { PendingView, ProviderSignUp } from './providers.schemas.js';
import { type Arrival, issueTicket, redeemTicket } from './tickets.js';

/** A question is the refusal of a sign-in, with what its holder needs to choose an account and go on. */
export interface Question {
  refusal: ShedError;
  pending: PendingView;
}

/** Decides which account an arrival signs in to. Neither an equal name nor an equal address has a say in that. */
@Injectable()
export class SignInsService {
  constructor(
    private readonly db: Database,
    private readonly providers: Providers,
    private readonly identities: IdentitiesService,
    private readonly credentials: CredentialsService,
  ) {}

  async receive(arrival: Arrival, { linker, returnTo }: Trip): Promise<SessionView | Question> {
    const outcome = await this.db.write(null, async (tx): Promise<User | Question> => {
      await lockIdentities(tx);
      if (linker) await requireSignedIn(tx, linker);
      const ask = async (
        refusal: ShedError,
        choices: Pick<PendingView, 'heldBy' | 'newAccount'>,
      ): Promise<Question> => {
        const who = { label: arrival.provider.label, login: arrival.account.login };
        return { refusal, pending: { ticket: await issueTicket(tx, arrival), ...who, ...choices } };
      };
      const heldBy = (await lookUpIdentity(tx, arrival))?.userName ?? null;
      const name = linker?.name ?? heldBy;
      if (heldBy !== null && heldBy !== name) return ask(identityTaken(arrival, heldBy), { heldBy, newAccount: null });
      if (name !== null) return this.admit(tx, name, arrival);
      if (!mayCreateAccount(arrival)) return ask(unlinked('signup-closed', arrival), { heldBy, newAccount: null });

      const newAccount = await proposeAccount(tx, arrival);
      // A program written for GitHub or Google has no page to ask on, and expects a session. It gets one unless the
      // name or the address hints at an earlier account.
      const isPlain = newAccount.name !== '' && !newAccount.nameTaken && !newAccount.emailTaken;
      if (isPlain && returnTo === undefined && !arrival.provider.oidc) return this.create(tx, arrival, newAccount);
      return ask(unlinked('account-needed', arrival), { heldBy, newAccount });
    });
    return outcome instanceof User ? this.credentials.startSession(outcome) : outcome;
  }

  async signUp({ ticket, ...account }: ProviderSignUp): Promise<SessionView> {
    const user = await this.db.write(null, async (tx) => {
      await lockIdentities(tx);
      const arrival = await redeemTicket(tx, this.providers, ticket);
      if (!mayCreateAccount(arrival)) throw unlinked('signup-closed', arrival);
      return this.create(tx, arrival, account);
    });
    return this.credentials.startSession(user);
  }

  private async create(
    tx: EntityManager,
    arrival: Arrival,
    { name, email }: Omit<ProviderSignUp, 'ticket'>,
  ): Promise<User> {
    await claimName(tx, name, 'user');
    if (!(await insertUnlessTaken(tx, User, { name, email: email === undefined ? arrival.account.email : email }))) {
      if (email) throw emailTaken(email);
      await tx.insert(User, { name });
    }
    UserCreated.emit(tx, userNamed(name), { owner: name });
    return this.admit(tx, name, arrival);
  }

  private async admit(tx: EntityManager, name: string, arrival: Arrival): Promise<User> {
    await this.identities.attach(tx, name, arrival);
    return requireEnabled(await tx.findOneByOrFail(User, { name }));
  }
}

/** A link may not outlast the session that began it, as on a shared computer or after the password was changed. */
async function requireSignedIn(tx: EntityManager, { name, sessionEpoch, sessionId }: Linker): Promise<void> {
  const hasEnded = sessionId !== undefined && (await tx.existsBy(EndedSession, { id: sessionId }));
  if (!hasEnded && (await lockUser(tx, name)).sessionEpoch === sessionEpoch) return;
  throw new ShedError('oauth-failed', `The session of ${name} has ended, so nothing was linked.`);
}

function mayCreateAccount({ provider, account }: Arrival): boolean {
  return provider.signup === 'open' || (provider.signup === 'groups' && account.claimed.length > 0);
}

function unlinked(code: 'signup-closed' | 'account-needed', { provider }: Arrival): ShedError {
  return new ShedError(code, `No account here is linked to this ${provider.label} account.`);
}

async function proposeAccount(
  db: EntityManager,
  { account }: Arrival,
): Promise<NonNullable<PendingView['newAccount']>> {
  const cleaned = account.suggestedName
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-')
    .slice(0, 70);
  const [name, { email }] = [ownerNameProblem(cleaned) ? '' : cleaned, account];
  const isKnown = email !== null && (await db.existsBy(User, { email }));
  return { name, nameTaken: await db.existsBy(Owner, { name }), email, emailTaken: isKnown };
}
