/** The schema lists every environment variable that the server reads. docs/settings.md gets its table from it. */
import { z } from 'zod';
import { DEFAULT_LIMITS } from '../../formats/limits.js';
import { TOOL_SHED_RATE } from '../../formats/pacing.js';
import { readAllowed, readException } from '../outbound/addresses.js';
import { readIssuer } from './issuers.js';
import { MAIL_VARIABLES } from './mail.js';

const MIB = 1024 * 1024;

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

export function oneOf<const Value extends string>(...values: [Value, ...Value[]]): z.ZodType<Value> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `must be ${values.join(' or ')}`));
}

export const webUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL', abort: true })
  .refine((url) => !/[@?#]/.test(url), 'cannot hold a user name, a query or a fragment')
  .transform((url) => new URL(url).href.replace(/\/+$/, ''));

const flag = (fallback: boolean): z.ZodType<boolean> => z.stringbool('must be true or false').default(fallback);
const count = wholeNumber(1, 1_000_000_000);
const owners = z
  .string()
  .toLowerCase()
  .transform((list) => list.split(/[\s,]+/).filter(Boolean))
  .refine((names) => names.every((name) => /^[\w.-]+$/.test(name)), 'must list owners, such as iuc,devteam')
  .optional();

export const Variables = z.object({
  SHED_URL: webUrl
    .refine((url) => !/\/repos(\/|$)/.test(new URL(url).pathname), 'cannot hold "/repos", where Galaxy splits tool ids')
    .optional()
    .meta({
      description: 'The public URL. It ends up in tool ids, so choose it before the first publish',
      defaultText: '`http://localhost:<port>`',
    }),
  SHED_HOST: z.string().default('127.0.0.1').describe('The address to listen on'),
  SHED_PORT: wholeNumber(0, 65535).default(9009).describe('The port to listen on; 0 takes any free one'),
  SHED_DATA_DIR: z.string().default('./storage').describe('Where blobs and the embedded database are kept'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL')
    .optional()
    .meta({ description: 'An external PostgreSQL, 15 or later', defaultText: 'embedded' }),
  SHED_DATABASE_POOL: wholeNumber(4, 1000)
    .default(14)
    .describe("The size of an instance's pool of database connections. It opens two more, and writes get at most half"),
  SHED_DATABASE_WAIT_SECONDS: wholeNumber(0, 86_400)
    .default(60)
    .describe('How long a starting shed waits for an external database that does not answer yet'),
  SHED_POSTGRES_BIN: z.string().optional().meta({
    description:
      "The folder with the embedded database's `postgres` and `initdb`, or `npm` for the build in the package",
    defaultText: "the system's, else `npm`",
  }),
  SHED_S3_URL: webUrl.optional().meta({
    description: 'Keeps the blobs in this S3 bucket: its URL, with an optional prefix',
    defaultText: 'the data directory',
  }),
  SHED_S3_REGION: z
    .string()
    .regex(/^[\w-]+$/, 'must be the name of a region, such as eu-west-1')
    .default('us-east-1')
    .describe("The bucket's region"),
  SHED_S3_ACCESS_KEY_ID: z
    .string()
    .regex(/^[!-~]+$/, 'must be ASCII, without spaces')
    .optional()
    .meta({
      description: 'A key that may list, read, write and delete there',
      defaultText: "the AWS SDK's credentials, such as a role",
    }),
  SHED_S3_SECRET_ACCESS_KEY: z.string().optional().describe('The secret of that key'),
  SHED_ADMIN_TOKEN: z
    .string()
    .min(32, 'must be 32 or more characters')
    .optional()
    .describe('Any string of 32 or more characters; acts as the site admin `admin`'),
  SHED_SIGNUP: oneOf('open', 'closed').optional().meta({
    description: '`open` or `closed`. Site admins can always create accounts',
    defaultText: '`open` while `SHED_URL` is local',
  }),
  SHED_REQUIRE_LOGIN: flag(false).describe(
    '`true` puts every read behind a credential. Galaxy then [needs a token](operators/closed-shed.md)',
  ),
  SHED_REQUIRE_REVIEW: flag(false).describe('`true` hides each new installable until a site admin approves it'),
  SHED_RUN_JOBS: flag(true).describe(
    '`false` keeps this instance from visiting sources and the upstream, sending webhooks and mail, and freeing blobs',
  ),
  SHED_SESSION_MINUTES: wholeNumber(1, 10_080).default(60).describe('How long the JWT from a sign-in lasts'),
  SHED_RATE_LIMIT: z
    .union([oneOf('off'), count], 'must be a number of requests a minute, or off')
    .default(60_000)
    .describe('Requests a minute per client address, or `off`'),
  SHED_STALL_SECONDS: wholeNumber(1, 3600)
    .default(120)
    .describe('How long a client may send or read nothing in the middle of a request'),
  SHED_WAIT_SECONDS: wholeNumber(1, 3600)
    .default(30)
    .describe('How long a write or a costly read waits for its turn before it is refused'),
  SHED_COSTLY_READS: wholeNumber(1, 64).default(2).describe('How many costly reads an instance works on at once'),
  SHED_CACHE_MIB: wholeNumber(0, 65_536)
    .default(64)
    .describe('Memory for replies to anonymous reads; 0 turns the cache off'),
  SHED_LOG_LEVEL: oneOf('error', 'warn', 'info', 'debug')
    .default('info')
    .describe('`error`, `warn`, `info` (also each write) or `debug` (also each read)'),
  SHED_TRUSTED_PROXIES: wholeNumber(0, 10)
    .default(0)
    .describe('How many reverse proxies stand in front. Above 0, client addresses come from `X-Forwarded-For`'),
  SHED_FETCH_ALLOW: z
    .string()
    .toLowerCase()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine(
      (hosts) => hosts.every((host) => readAllowed(host)),
      'must list hosts, such as localhost, 10.0.0.5:8080 or 10.0.0.0/8',
    )
    .optional()
    .describe('Private hosts that the shed may fetch from, comma-separated: `HOST`, `HOST:PORT` or `ADDRESS/BITS`'),
  SHED_FETCH_PROXY: z
    .string()
    .transform((text) => (text.includes('://') ? text : `http://${text}`))
    .refine(
      (url) => /^https?:\/\/[^/?#]+\/?$/i.test(url) && URL.canParse(url),
      'must be a URL such as http://USER:PASSWORD@proxy.example.org:3128, with any "/", "?" or "#" in the password percent-encoded',
    )
    .optional()
    .describe('The HTTP proxy for all that the shed fetches, as `http://[USER:PASSWORD@]HOST:PORT` or with `https`'),
  SHED_FETCH_NO_PROXY: z
    .string()
    .toLowerCase()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine(
      (hosts) => hosts.every((host) => readException(host)),
      'must list hosts, such as example.org, 10.0.0.5:8080 or 10.0.0.0/8',
    )
    .optional()
    .describe(
      'Hosts that are reached without the proxy, written as in `SHED_FETCH_ALLOW`. A name covers those below it',
    ),
  SHED_FETCH_PROXY_RESOLVES: flag(false).describe(
    'Lets the proxy look names up. The proxy must then refuse private addresses itself',
  ),
  SHED_TRUSTED_ISSUERS: z
    .string()
    .default('github,gitlab')
    .transform((list) =>
      /^none$/i.test(list)
        ? []
        : list
            .split(/[\s,]+/)
            .filter(Boolean)
            .map(readIssuer),
    )
    .refine(
      (issuers) => issuers.every(Boolean),
      'must be none, or list github, gitlab, github=https://HOST/_services/token or gitlab=https://HOST',
    )
    .transform((issuers) => issuers.filter((issuer) => issuer !== undefined))
    .meta({
      description:
        'Whose CI jobs [can be trusted](authors/trusted-publishing.md#self-hosted-providers): `github`, `gitlab`, `github=URL` and `gitlab=URL`, comma-separated; or `none`',
      defaultText: '`github,gitlab`',
    }),
  ...MAIL_VARIABLES,
  SHED_JOB_TOKEN_MINUTES: wholeNumber(1, 120).default(15).describe("How long a trusted CI job's token lasts"),
  SHED_IMPORT_RATE: z
    .union([oneOf('off'), wholeNumber(1, 1000)], 'must be a number of requests a second, or off')
    .default(TOOL_SHED_RATE)
    .describe('Requests a second that the imports of one process send to a Tool Shed, or `off`'),
  SHED_IMPORT_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be ASCII, without spaces')
    .optional()
    .describe('A token for the Galaxy Shed that `shed admin import` reads, if that requires a login'),

  SHED_UPSTREAM: webUrl
    .optional()
    .describe('Makes this shed a [mirror](operators/mirror.md) of the Tool Shed or Galaxy Shed at this URL'),
  SHED_UPSTREAM_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be ASCII, without spaces')
    .optional()
    .describe('A read token for an upstream that is a Galaxy Shed'),
  SHED_UPSTREAM_ALLOW: owners.meta({ description: 'The only owners to mirror, comma-separated', defaultText: 'all' }),
  SHED_UPSTREAM_DENY: owners.describe('Owners that are never mirrored, comma-separated'),
  SHED_UPSTREAM_WAIT_SECONDS: wholeNumber(1, 3600)
    .default(50)
    .describe('How long a request waits for a fetch, before it is told to ask again'),
  SHED_UPSTREAM_REFRESH_MINUTES: wholeNumber(1, 525_600)
    .default(360)
    .describe('How often each mirrored repository is compared with the upstream'),
  SHED_UPSTREAM_MISS_MINUTES: wholeNumber(1, 10_080)
    .default(10)
    .describe('How long the mirror remembers that the upstream lacks something'),
  SHED_UPSTREAM_ANONYMOUS_FETCHES: wholeNumber(0, 1_000_000)
    .default(2000)
    .describe('The fetches an hour that all who are not signed in can cause. One address gets half of them'),
  SHED_UPSTREAM_MAX_MIB: count.default(102_400).describe('The size at which the mirror takes no further repositories'),

  SHED_MAX_UPLOAD_MIB: count.default(DEFAULT_LIMITS.uploadBytes / MIB).describe('The size of an uploaded archive'),
  SHED_MAX_UNPACKED_MIB: count.default(DEFAULT_LIMITS.unpackedBytes / MIB).describe('Its size when unpacked'),
  SHED_MAX_ENTRIES: count.default(DEFAULT_LIMITS.entries).describe('The number of entries in an archive'),
  SHED_MAX_PARSED_FILE_MIB: count
    .default(DEFAULT_LIMITS.parsedFileBytes / MIB)
    .describe('The size of one XML or YAML file that is parsed'),
  SHED_MAX_MACRO_NODES: count
    .default(DEFAULT_LIMITS.macroNodes)
    .describe('The XML nodes that macros may expand to in one tool'),
  SHED_MAX_IMPORT_MIB: count.default(4096).describe('The history of one imported repository, unpacked'),
  SHED_MAX_GIT_MIB: count.default(1024).describe("A source's git repository, and the files of one of its commits"),
  SHED_MAX_VISIT_MINUTES: wholeNumber(1, 1440)
    .default(30)
    .describe('One visit to a source. The next goes on from there'),

  SHED_QUOTA_MIB: count.default(102_400).describe("The stored bytes of one owner's revisions"),
  SHED_QUOTA_INSTALLABLES: count.default(20_000).describe('The installables of one owner'),
  SHED_QUOTA_REVISIONS_A_DAY: count.default(20_000).describe('The new revisions of one owner in 24 hours'),

  SHED_MAX_READ_MIB: wholeNumber(64, 65_536)
    .default(128)
    .describe('The heap of a process that reads an upload. One that needs more is refused'),
  SHED_MAX_READ_SECONDS: wholeNumber(1, 3600).default(60).describe('The time that reading one upload may take'),
  SHED_READERS: wholeNumber(1, 64).optional().meta({
    description: 'How many uploads are read at once, each in a process of its own',
    defaultText: '2, or 1 with under 1 GiB of memory',
  }),
  SHED_PASSWORDS: oneOf('on', 'off')
    .default('on')
    .describe('`off` leaves [providers](operators/sign-in.md) as the only way in, for every account but `admin`'),
  SHED_GITHUB_CLIENT_ID: z.string().optional().describe('Turns on sign-in with GitHub'),
  SHED_GITHUB_CLIENT_SECRET: z.string().optional().describe('The secret of that OAuth app'),
  SHED_GITHUB_SIGNUP: oneOf('open', 'closed').optional().meta({
    description: 'Whether someone who signs in with GitHub may create an account: `open` or `closed`',
    defaultText: 'as `SHED_SIGNUP`',
  }),
  SHED_GITHUB_URL: webUrl.default('https://github.com').describe('For GitHub Enterprise'),
  SHED_GITHUB_API_URL: webUrl.default('https://api.github.com').describe('For GitHub Enterprise'),
  SHED_GOOGLE_CLIENT_ID: z.string().optional().describe('Turns on sign-in with Google'),
  SHED_GOOGLE_CLIENT_SECRET: z.string().optional().describe('The secret of that OAuth client'),
  SHED_GOOGLE_SIGNUP: oneOf('open', 'closed').optional().meta({
    description: 'Whether someone who signs in with Google may create an account: `open` or `closed`',
    defaultText: 'as `SHED_SIGNUP`',
  }),
  SHED_GOOGLE_AUTH_URL: webUrl
    .default('https://accounts.google.com/o/oauth2/v2/auth')
    .describe("Google's authorisation endpoint"),
  SHED_GOOGLE_TOKEN_URL: webUrl.default('https://oauth2.googleapis.com/token').describe("Google's token endpoint"),
  SHED_GOOGLE_USERINFO_URL: webUrl
    .default('https://openidconnect.googleapis.com/v1/userinfo')
    .describe("Google's profile endpoint"),
});

export type Variables = z.infer<typeof Variables>;
