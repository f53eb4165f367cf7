import type { Command } from 'commander';
import type {
  NewRecoveryCodes,
  SecondFactorView,
  SetupView,
  TurnedOff,
  TurnedOn,
} from '../../accounts/second-factor/second-factor.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Client, route } from '../client.js';
import { day, examples, facts } from '../output.js';
import { ask } from '../prompt.js';
import { type Session, whoAmI, withSession } from '../session.js';
import { describeTokens, offerRevoking, renewLogin, REVOKE_OPTION, startSession } from './sign-in.js';

const PATH = '/me/second-factor';
const NEXT_CODE = 'Next code of your app, or another recovery code';

export function addSecondFactorCommands(program: Command): void {
  const factor = program
    .command('second-factor')
    .description('protect your password with the codes of an authenticator app')
    .addHelpText('after', examples('shed second-factor on', 'shed second-factor status'));
  factor
    .command('status')
    .description('show whether it is on, and which groups require it')
    .action(withSession(status));
  factor
    .command('on')
    .description('turn it on, or move it to another app')
    .option(...REVOKE_OPTION)
    .action(withSession(turnOn));
  factor.command('off').description('turn it off').action(withSession(turnOff));
  factor.command('recovery-codes').description('replace your recovery codes').action(withSession(renewCodes));
}

async function status({ client, output }: Session): Promise<void> {
  const view = await client.get<SecondFactorView>(route`/users/${(await whoAmI(client)).name}/second-factor`);
  const groups = view.requiredBy.map(({ group, suspendedAt }) =>
    suspendedAt ? `${group} (you are suspended)` : group,
  );
  output.result(
    view,
    facts({
      'Second factor': view.since ? `on, since ${day(view.since)}` : 'off',
      'Recovery codes': view.since && `${view.recoveryCodesLeft} left`,
      'Required by': groups.join(', '),
    }),
  );
}

async function turnOn(session: Session, options: { revokeTokens?: boolean }): Promise<void> {
  const { client, output } = session;
  const { fresh, name, isOn } = await signInAfresh(client, 'either');
  const { secret, uri } = await fresh.send<SetupView>('POST', `${PATH}/setup`);
  output.note(`Add this key to your authenticator app: ${secret.replace(/.{4}(?!$)/g, '$& ')}`);
  output.note(`Some apps take it as a link: ${uri}`);
  const revokeTokens = options.revokeTokens ?? (await offerRevoking(session, name));
  const code = await ask('Code that the app shows for this key');
  const currentCode = isOn
    ? await ask('Next code of the earlier key, or another recovery code', { secret: true })
    : undefined;
  const { session: renewed, ...done } = await fresh.send<TurnedOn>('POST', PATH, {
    secret,
    code,
    currentCode,
    revokeTokens,
  });
  output.result(done, ['The second factor is on.', ...describeTokens(done), ...describeCodes(done.recoveryCodes)]);
  await renewLogin(client, renewed);
}

async function turnOff({ client, output }: Session): Promise<void> {
  const { fresh, name, requiredBy } = await signInAfresh(client, 'on');
  for (const { group } of requiredBy) {
    output.note(`Going on suspends you in ${group}, until you have a factor again and another admin confirms you.`);
  }
  const { session } = await fresh.send<TurnedOff>('POST', `${PATH}/off`, {
    code: await ask(NEXT_CODE, { secret: true }),
  });
  output.result({ name }, 'The second factor is off.');
  await renewLogin(client, session);
}

async function renewCodes({ client, output }: Session): Promise<void> {
  const { fresh } = await signInAfresh(client, 'on');
  const code = await ask(NEXT_CODE, { secret: true });
  const { session, recoveryCodes } = await fresh.send<NewRecoveryCodes>('POST', `${PATH}/recovery-codes`, { code });
  output.result({ recoveryCodes }, ['The earlier recovery codes no longer work.', ...describeCodes(recoveryCodes)]);
  await renewLogin(client, session);
}

/** A saved token is not enough to change the factor, so this asks for the password, and for a code if one is needed. */
async function signInAfresh(
  client: Client,
  needed: 'on' | 'either',
): Promise<{ fresh: Client; name: string; isOn: boolean } & Pick<SecondFactorView, 'requiredBy'>> {
  const { name, hasPassword } = await whoAmI(client);
  const { since, requiredBy } = await client.get<SecondFactorView>(route`/users/${name}/second-factor`);
  const isOn = since !== null;
  if (needed === 'on' && !isOn) {
    throw new ShedError('no-second-factor', `${name} has no second factor.`, [], 'Run `shed second-factor on`.');
  }
  if (!hasPassword) {
    throw new ShedError(
      'usage',
      `${name} has no password to sign in with here.`,
      [],
      'Use the account page of the site.',
    );
  }
  const token = await startSession(client.url, name, await ask('Password', { secret: true }));
  return { fresh: new Client(client.url, token), name, isOn, requiredBy };
}

function describeCodes(codes: readonly string[]): string[] {
  return ['Keep these recovery codes apart from the app. Each works once, and they are shown only now:', ...codes];
}
