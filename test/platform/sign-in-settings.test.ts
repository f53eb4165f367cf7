import { expect, test } from '@jest/globals';
import { Settings } from '../../src/platform/config/settings.js';

const LAB = { SHED_OIDC_LAB_ISSUER: 'https://id.example.org/realms/lab', SHED_OIDC_LAB_CLIENT_ID: 'shed' };

test.each(['/', '/.well-known/openid-configuration', ' \r'])('an issuer that ends in %j is the same issuer', (end) => {
  const { providers } = new Settings({
    ...LAB,
    SHED_OIDC_LAB_ISSUER: LAB.SHED_OIDC_LAB_ISSUER + end,
    SHED_OIDC_OLD_ISSUER: '',
  });
  expect(providers).toMatchObject([{ name: 'lab', issuer: LAB.SHED_OIDC_LAB_ISSUER }]);
});

test('a provider creates accounts as SHED_SIGNUP says, unless it has a setting of its own', () => {
  const github = { SHED_GITHUB_CLIENT_ID: 'id', SHED_GITHUB_CLIENT_SECRET: 'secret' };
  const settings = new Settings({ ...LAB, ...github, SHED_SIGNUP: 'closed', SHED_OIDC_LAB_SIGNUP: 'Open' });
  expect([settings.signupOpen, ...settings.providers.map(({ signup }) => signup)]).toEqual([false, 'open', 'closed']);
});

test.each([
  [{ SHED_OIDC_LAB_CLIENT_ID: '' }, 'SHED_OIDC_LAB_CLIENT_ID must be set'],
  [{ SHED_OIDC_LAB_ISSUER: '' }, 'SHED_OIDC_LAB_ISSUER must be set'],
  [{ SHED_OIDC_LAB_ISSUER: 'id.example.org' }, 'SHED_OIDC_LAB_ISSUER must be an http'],
  [{ SHED_OIDC_LAB_SECRET: 'hidden' }, 'SHED_OIDC_LAB_SECRET must be SHED_OIDC_, a name'],
  [{ SHED_OIDC_ISSUER: 'https://id.example.org' }, 'SHED_OIDC_ISSUER must be SHED_OIDC_, a name'],
  [{ SHED_OIDC_GITHUB_CLIENT_ID: 'id' }, 'GITHUB is built in'],
  [{ SHED_OIDC_LAB_GROUPS: '/lab=lab' }, 'SHED_OIDC_LAB_GROUPS must list'],
  [{ SHED_OIDC_LAB_GROUPS: 'lab=/lab,core=/core' }, 'separated by semicolons'],
  [{ SHED_OIDC_LAB_SIGNUP: 'groups' }, 'needs SHED_OIDC_LAB_GROUPS'],
  [{ SHED_OIDC_TWIN_ISSUER: `${LAB.SHED_OIDC_LAB_ISSUER}/`, SHED_OIDC_TWIN_CLIENT_ID: 'id' }, 'the same issuer'],
  [{ SHED_OIDC_LAB_ISSUER: '', SHED_OIDC_LAB_CLIENT_ID: '', SHED_PASSWORDS: 'off' }, 'while no provider is set up'],
])('%j is refused', (change, problem) => {
  expect(() => new Settings({ ...LAB, ...change })).toThrow(problem);
});
