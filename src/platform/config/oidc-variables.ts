import { z } from 'zod';
import { ownerNameProblem } from '../../formats/names.js';
import { oneOf, webUrl } from './variables.js';

/** Whoever has this value in the claim gets the role in the group. */
export interface GroupRule {
  group: string;
  role: 'admin' | 'member';
  value: string;
}

const words = z.string().transform((list) => list.split(/[\s,]+/).filter(Boolean));

/** Each OpenID Connect provider has these variables, after `SHED_OIDC_<NAME>_`. */
export const OidcVariables = z.object({
  ISSUER: z
    .string('must be set')
    .pipe(webUrl)
    .transform((url) => url.replace(/\/\.well-known\/openid-configuration$/, ''))
    .meta({
      description: 'Turns on [sign-in with OpenID Connect](operators/sign-in.md) at this issuer URL',
      defaultText: 'none',
    }),
  CLIENT_ID: z.string('must be set').meta({ description: "The shed's client id there", defaultText: 'none' }),
  CLIENT_SECRET: z.string().optional().describe('The secret of that client, unless it is a public one'),
  CLIENT_AUTH: oneOf('basic', 'post').optional().meta({
    description: 'How the secret is sent: `basic` or `post`',
    defaultText: '`basic` if the provider offers it',
  }),
  LABEL: z
    .string()
    .regex(/^\P{Cc}{1,60}$/u, 'must be one line of up to 60 characters')
    .optional()
    .meta({ description: 'What the site calls the provider', defaultText: '`<NAME>`' }),
  SCOPES: words.optional().meta({
    description: 'The scopes to ask for, beside `openid`',
    defaultText: "those of `profile`, `email` and the groups' claim that it offers",
  }),
  SIGNUP: oneOf('open', 'groups', 'closed').optional().meta({
    description: 'Who may create an account with it: `open` for all, `groups` for those in a mapped group, or `closed`',
    defaultText: 'as `SHED_SIGNUP`',
  }),
  GROUPS: z
    .string()
    .transform((list) => list.split(/[;\r\n]/).flatMap((entry) => (entry.trim() ? [readGroupRule(entry.trim())] : [])))
    .refine((rules) => rules.every(Boolean), 'must list GROUP=VALUE or GROUP:admin=VALUE, separated by semicolons')
    .transform((rules) => rules.filter((rule) => rule !== undefined))
    .optional()
    .describe("Maps groups to the claim's values: `GROUP=VALUE` or `GROUP:admin=VALUE`, separated by semicolons"),
  GROUPS_CLAIM: z.string().default('groups').describe('The claim that lists the groups'),
  GROUPS_EXISTING: z
    .string()
    .toLowerCase()
    .pipe(words)
    .optional()
    .describe('The groups that someone has made here and that the mapping may fill all the same, comma-separated'),
});

export type OidcVariables = z.infer<typeof OidcVariables>;

/**
 * Reads `GROUP=VALUE` or `GROUP:admin=VALUE`, and returns undefined if the entry is malformed. The group comes first
 * because a value may hold any mark, as a URN or an LDAP name does.
 */
function readGroupRule(entry: string): GroupRule | undefined {
  const [, group = '', role, value] = /^([^:=\s]+)(?::(admin|member))?\s*=\s*(.+)$/i.exec(entry) ?? [];
  // Rules that were joined by commas would pass for one value that nobody has. An LDAP name has "=" before its comma.
  if (!value || ownerNameProblem(group) || /^[^=]*,\s*[\w.:-]+\s*=/.test(value)) return undefined;
  return { group: group.toLowerCase(), role: role?.toLowerCase() === 'admin' ? 'admin' : 'member', value };
}
