/** These functions read the claims of OpenID Connect, of which a provider need send none but `sub`. */
import type { OidcVariables } from '../../../platform/config/oidc-variables.js';
import { addressOf, type RemoteAccount, textOf } from './provider-client.js';

export type Claims = Readonly<Record<string, unknown>>;

/** Reads an account from the userinfo, and from the ID token whatever the userinfo lacks. */
export function accountOf(userinfo: Claims, idToken: Claims = {}, oidc?: OidcVariables): RemoteAccount {
  const claims = { ...idToken, ...userinfo };
  const subject = textOf(claims.sub);
  if (subject === null) throw new Error('it names no usable subject');
  const fullName = textOf([claims.given_name, claims.family_name].map(textOf).join(' ').trim()) ?? textOf(claims.name);
  const handle = textOf(claims.preferred_username) ?? textOf(claims.email);
  // One source's word that an address is verified says nothing of the other's address.
  const verified = [userinfo, idToken].find(
    (source) => source.email && [true, 'true'].includes(source.email_verified as string),
  );
  const values = oidc ? valuesOf(claims, oidc.GROUPS_CLAIM) : [];
  return {
    subject,
    login: handle ?? fullName,
    suggestedName: handle?.split('@')[0] ?? fullName ?? '',
    email: addressOf(verified?.email),
    claimed: (oidc?.GROUPS ?? []).map(({ value }) => value).filter((value) => values.includes(value)),
  };
}

/** A claim may be absent, as Keycloak's is for someone without groups, or be one text in place of a list. */
function valuesOf(claims: Claims, name: string): string[] {
  const nested = (): unknown => name.split('.').reduce<unknown>((at, key) => (at as Claims | undefined)?.[key], claims);
  const values = [claims[name] ?? nested()].flat().filter((value) => typeof value === 'string');
  // An entitlement ends in the name of the server that keeps the group, which a rule may leave out.
  return values.flatMap((value) => [value, value.replace(/^(urn:[^#]+)#.*$/i, '$1')]);
}
