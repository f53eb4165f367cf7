/**
 * A cache key is an installable's `owner/name`. A reply with that key may tell of the installable and of all that it
 * leads to, by pins, replacements and successors at any depth, and of nothing else that a write can change.
 *
 * Routes and events that are not listed in this folder are safe: any write drops such a route's replies, and such an
 * event drops every reply. test/api/cache-coherence.test.ts compares each listed route with a fresh reply.
 */
import type { WriteKeys } from '../../platform/database/write-watcher.js';
import type { ReplyKeys } from '../../platform/http/response-cache.js';
import { dependentsOf } from './dependents.js';
import { touchedBy } from './keyed-events.js';
import { keyOfReply } from './keyed-routes.js';

export const CACHE_KEYS: ReplyKeys & WriteKeys = { keyOfReply, touchedBy, dependentsOf };
