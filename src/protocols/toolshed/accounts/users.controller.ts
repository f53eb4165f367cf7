import { Get, Header, Headers, Ip, Param, Post } from '@nestjs/common';
import { z } from 'zod';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { decodeText } from '../../../formats/text.js';
import { Database } from '../../../platform/database/database.js';
import { Does, ValidBody } from '../../../platform/http/contract.js';
import type { Pace } from '../../../platform/http/pace.js';
import { ThePace } from '../../../platform/http/paced-replies.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller } from '../../../registry/access/access.decorators.js';
import { actingOwner, type Caller } from '../../../registry/access/caller.js';
import { isSiteAdmin } from '../../../registry/access/policy.js';
import { Login } from '../../../registry/auth/auth.schemas.js';
import { CredentialsService } from '../../../registry/auth/credentials.service.js';
import { findOwner } from '../../../registry/owners/owners.js';
import { PasswordsService } from '../../../registry/users/passwords.service.js';
import { NewUser } from '../../../registry/users/users.schemas.js';
import { UsersService } from '../../../registry/users/users.service.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';
import { listOwners } from './list-owners.js';

const UserView = z.object({ id: z.string(), username: z.string() }).meta({ id: 'ToolShedUser' });
const AccountView = UserView.extend({ is_admin: z.boolean() });
const NewAccount = z.object({
  username: NewUser.shape.name,
  email: NewUser.shape.email,
  password: NewUser.shape.password,
});

type UserView = z.infer<typeof UserView>;
type AccountView = z.infer<typeof AccountView>;
type NewAccount = z.infer<typeof NewAccount>;

/** The Tool Shed has no groups, so to its clients a group's token is the key of a user with the group's name. */
@ToolShedRoutes('api')
export class ToolShedUsersController {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly passwords: PasswordsService,
    private readonly credentials: CredentialsService,
  ) {}

  @Get('authenticate/baseauth')
  @Access('open')
  @Does('Sign in with `Authorization: Basic`. The key lasts as long as a session', z.object({ api_key: z.string() }))
  @Header('Cache-Control', 'no-store')
  async signIn(@Headers() headers: { authorization?: string }, @Ip() address: string): Promise<{ api_key: string }> {
    // BioBlend leaves out the word "Basic".
    const encoded = /^(?:Basic +)?(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    const parts = /^(?<name>[^:]*):(?<password>.*)$/s.exec(decodeText(Buffer.from(encoded, 'base64')).text);
    if (!parts) throw new ShedError('invalid-request', 'Authorization: must be the base64 of "e-mail:password".');
    const { name, password } = validate(Login, { ...parts.groups });
    const user = await this.passwords.check(name, password, address).catch(pointToTokens);
    return { api_key: (await this.credentials.startSession(user)).token };
  }

  @Get('users')
  @Access('read')
  @Does('List the caller, then the users and groups that own a repository; for a site admin, all', z.array(UserView))
  async list(@ThePace() pace: Pace, @TheCaller() caller: Caller | null): Promise<UserView[]> {
    const owners = await pace.rows((limit) => listOwners(this.db.manager, caller, limit), 'Ask for a user by name.');
    return pace.map(owners, viewUser);
  }

  @Post('users')
  @Access('site.admin')
  @Does('Create an account', AccountView)
  async create(@TheCaller() caller: Caller, @ValidBody(NewAccount) given: NewAccount): Promise<AccountView> {
    const account = await this.users.signUp(caller, { ...given, name: given.username });
    return { ...viewUser(account), is_admin: account.siteAdmin };
  }

  @Get('users/current')
  @Access('signed-in')
  @Does("Show the caller; for a group's token, the group", AccountView)
  current(@TheCaller() caller: Caller): AccountView {
    return { ...viewUser({ name: actingOwner(caller) }), is_admin: isSiteAdmin(caller) };
  }

  @Get('users/:userId')
  @Access('read')
  @Does('Show a user or a group. The id is the name', UserView)
  async show(@Param('userId') id: string): Promise<UserView> {
    return viewUser(await findOwner(this.db.manager, id));
  }
}

/** These clients can send no code, and they show only an error's message. */
function pointToTokens(error: unknown): never {
  if (!(error instanceof ShedError) || error.code !== 'code-required') throw error;
  const advice = 'Create an API token on your account page, and give it as the key in place of e-mail and password.';
  throw new ShedError(
    'code-required',
    `This account has a second factor, so a password is not enough. ${advice}`,
    [],
    advice,
  );
}

function viewUser({ name }: { name: string }): UserView {
  return { id: name, username: name };
}
