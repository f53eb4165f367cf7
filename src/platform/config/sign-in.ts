/** The settings name the providers that people sign in with. src/accounts/providers speaks to them. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { OidcVariables } from './oidc-variables.js';
import type { Variables } from './variables.js';

type Environment = Readonly<Record<string, string | undefined>>;

export interface ProviderSettings {
  /** The name is part of the provider's routes. The operator may change it. */
  name: string;
  label: string;
  /** The issuer is who vouches for a subject, so identities are bound to it. It has no closing slash. */
  issuer: string;
  /** With `groups`, only someone whom a rule puts into a group may create an account. */
  signup: 'open' | 'groups' | 'closed';
  /** GitHub and Google have settings of their own in place of these. */
  oidc?: OidcVariables;
}

const GOOGLE = 'https://accounts.google.com';
const FIELDS = Object.keys(OidcVariables.shape);
const VARIABLE = new RegExp(`^SHED_OIDC_([A-Z0-9]+(?:_[A-Z0-9]+)*?)_(${FIELDS.join('|')})$`);

/** Lists the providers that are set up: the operator's own by name, and then GitHub and Google. */
export function readProviders(environment: Environment, env: Variables, signup: 'open' | 'closed'): ProviderSettings[] {
  const providers = Array.from(variablesByProvider(environment), ([key, given]): ProviderSettings => {
    const [name, oidc] = [key.toLowerCase().replaceAll('_', '-'), checked(key, given)];
    return { name, label: oidc.LABEL ?? key, issuer: oidc.ISSUER, signup: oidc.SIGNUP ?? signup, oidc };
  }).sort((left, right) => left.name.localeCompare(right.name));
  if (env.SHED_GITHUB_CLIENT_ID) {
    const issuer = env.SHED_GITHUB_URL;
    providers.push({ name: 'github', label: 'GitHub', issuer, signup: env.SHED_GITHUB_SIGNUP ?? signup });
  }
  if (env.SHED_GOOGLE_CLIENT_ID) {
    const issuer = env.SHED_GOOGLE_AUTH_URL.startsWith(`${GOOGLE}/`) ? GOOGLE : env.SHED_GOOGLE_AUTH_URL;
    providers.push({ name: 'google', label: 'Google', issuer, signup: env.SHED_GOOGLE_SIGNUP ?? signup });
  }
  for (const [index, { name, issuer }] of providers.entries()) {
    const twin = providers.slice(0, index).find((other) => other.issuer === issuer);
    if (twin) throw invalid(`The providers ${twin.name} and ${name} have the same issuer, ${issuer}`);
  }
  if (env.SHED_PASSWORDS === 'off' && providers.length === 0) {
    throw invalid('SHED_PASSWORDS cannot be off while no provider is set up');
  }
  return providers;
}

function variablesByProvider(environment: Environment): Map<string, Record<string, string>> {
  const found = new Map<string, Record<string, string>>();
  for (const [variable, value] of Object.entries(environment)) {
    if (!variable.startsWith('SHED_OIDC_') || !value?.trim()) continue;
    const [, key, field] = VARIABLE.exec(variable) ?? [];
    if (!key || !field) {
      throw invalid(`${variable} must be SHED_OIDC_, a name in capitals, "_" and one of ${FIELDS.join(', ')}`);
    }
    found.set(key, { ...found.get(key), [field]: value.trim() });
  }
  return found;
}

function checked(key: string, given: Record<string, string>): OidcVariables {
  const prefix = `SHED_OIDC_${key}_`;
  if (['GITHUB', 'GOOGLE'].includes(key)) throw invalid(`${prefix}* needs another name, because ${key} is built in`);
  const { data, error } = OidcVariables.safeParse(given);
  if (error)
    throw invalid(error.issues.map(({ path, message }) => `${prefix}${String(path[0])} ${message}`).join('; '));
  if (data.SIGNUP === 'groups' && !data.GROUPS?.length) throw invalid(`${prefix}SIGNUP=groups needs ${prefix}GROUPS`);
  return data;
}

function invalid(problem: string): ShedError {
  return new ShedError('invalid-setting', `${problem}.`);
}
