import { Injectable } from '@nestjs/common';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { Settings } from '../../../platform/config/settings.js';
import { SignerService } from '../../../registry/auth/signer.service.js';
import type { Snapshot } from '../snapshots.js';

const PREFIX = 'ticket:';
// Galaxy uses a ticket in its very next request.
const LIFE_MS = 5 * 60_000;

/**
 * In each install, Galaxy asks for the members and dependencies without its credential. That request repeats the keys
 * of the dependency map that Galaxy has just been given, so a closed shed puts a ticket into one. A ticket opens that
 * one answer, for one revision, for a few minutes.
 */
@Injectable()
export class InstallTicketsService {
  constructor(
    private readonly settings: Settings,
    private readonly signer: SignerService,
  ) {}

  get areNeeded(): boolean {
    return this.settings.env.SHED_REQUIRE_LOGIN;
  }

  async issue({ revision }: Snapshot): Promise<string | undefined> {
    if (!this.areNeeded) return undefined;
    const expiresAt = new Date(Date.now() + LIFE_MS);
    return PREFIX + (await this.signer.sign('install-ticket', { revisionId: revision.id }, expiresAt));
  }

  /** Returns the id of the revision that the ticket among these fields is for. */
  async redeem(fields: readonly string[]): Promise<number> {
    const ticket = fields.find((field) => field.startsWith(PREFIX));
    if (!ticket) throw new ShedError('login-required', 'You are not signed in.');
    const claims = await this.signer.verify<{ revisionId: number }>('install-ticket', ticket.slice(PREFIX.length));
    if (claims) return claims.revisionId;
    throw new ShedError('invalid-credential', "The install's ticket has expired, or was not issued by this shed.");
  }
}
