import { Get, Header, Headers, Ip, Param, Post } from '@nestjs/common';
import { z } from 'zod';
import { decodeText } from '../../../formats/text.js';
import { Database } from '../../../platform/database/database.js';
import { ShedError } from '../../../platform/errors/shed-error.js';
import { Does, ValidBody } from '../../../platform/http/contract.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller } from '../../../registry/auth/access.decorators.js';
import { isSiteAdmin } from '../../../registry/auth/access-policy.js';
import { Login } from '../../../registry/auth/auth.schemas.js';
import type { Caller } from '../../../registry/auth/caller.js';
import { CredentialsService } from '../../../registry/auth/credentials.service.js';
import { PasswordsService } from '../../../registry/auth/passwords.service.js';
import { findOwner } from '../../../registry/users/owners.js';
import { NewUser } from '../../../registry/users/users.schemas.js';
import { UsersService } from '../../../registry/users/users.service.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';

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
export function actingOwner(caller: Caller): string {
  return caller.token?.groupName ?? caller.name;
}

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
    const session = await this.credentials.startSession(await this.passwords.check(name, password, address));
    return { api_key: session.token };
  }

  /** Planemo takes the first for the caller. Accounts that own nothing are no one else's business. */
  @Get('users')
  @Access('read')
  @Does('List the caller, then the users and groups that own a repository; for a site admin, all', z.array(UserView))
  async list(@TheCaller() caller: Caller | null): Promise<UserView[]> {
    const owners = await this.db.manager.query<{ name: string }[]>(
      `SELECT name FROM owners WHERE $2 OR name = $1 OR name IN (SELECT owner FROM installables WHERE review IS NULL)
       ORDER BY name = $1 DESC, name`,
      [caller ? actingOwner(caller) : '', isSiteAdmin(caller)],
    );
    return owners.map(viewUser);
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

function viewUser({ name }: { name: string }): UserView {
  return { id: name, username: name };
}
