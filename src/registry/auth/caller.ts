import type { GroupRole } from '../groups/group.entities.js';
import type { ApiToken } from './api-token.entity.js';

/** The site admin that every shed starts with, and that SHED_ADMIN_TOKEN acts as. */
export const FIRST_ADMIN = 'admin';

/** Who sent a request. Where it may be anonymous, the type is `Caller | null`. */
export interface Caller {
  name: string;
  via: 'session' | 'token' | 'setting' | 'source';
  /** What the account is; the policy's `isSiteAdmin` says whether this credential may act as one. */
  siteAdmin: boolean;
  moderator: boolean;
  sessionEpoch: number;
  groups: ReadonlyMap<string, GroupRole>;
  token: ApiToken | null;
}
