/**
 * The people of the access test. The group `lab` owns `lab/sorter`, and `:user` is `leader`.
 * The tokens are leader's: `narrowToken` may read and publish, but only `lab/other`; `readToken` may only read.
 */
export const ACTORS = [
  'anonymous',
  'outsider',
  'moderator',
  'member',
  'maintainer',
  'leader',
  'narrowToken',
  'readToken',
  'admin',
] as const;
export type Actor = (typeof ACTORS)[number];

/** Who gets past the guard. Written out here, so that the test does not merely repeat the policy. */
export const AUDIENCES = {
  /** Also under SHED_REQUIRE_LOGIN. */
  always: ACTORS,
  everyone: ACTORS,
  signedIn: ACTORS.filter((actor) => actor !== 'anonymous'),
  people: ['outsider', 'moderator', 'member', 'maintainer', 'leader', 'admin'],
  publishers: ['outsider', 'moderator', 'member', 'maintainer', 'leader', 'narrowToken', 'admin'],
  members: ['member', 'leader', 'admin'],
  insiders: ['member', 'maintainer', 'leader', 'readToken', 'admin'],
  maintainers: ['member', 'maintainer', 'leader', 'admin'],
  leader: ['leader', 'admin'],
  moderators: ['moderator', 'admin'],
  siteAdmin: ['admin'],
} satisfies Record<string, readonly Actor[]>;

/** `METHOD /path`, as the controller declares it, and who may call it. */
export type RouteTable = Record<string, keyof typeof AUDIENCES>;
