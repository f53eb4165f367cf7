import type { RevisionRef } from '../../api/types';
import { fullName } from '../../format';

type Members = readonly RevisionRef[];

/**
 * Takes into `mine` what has changed between `before` and `now`, and tells each change in words. Where both have moved
 * one pin, `now` wins, so that a draft never undoes what its author has not seen.
 */
export function mergeMembers(mine: Members, before: Members, now: Members): { members: RevisionRef[]; news: string[] } {
  const byName = (members: Members): Map<string, RevisionRef> => new Map(members.map((each) => [fullName(each), each]));
  const [merged, was, is] = [byName(mine), byName(before), byName(now)];
  const news: string[] = [];
  for (const name of new Set([...was.keys(), ...is.keys()])) {
    const [old, theirs, own] = [was.get(name), is.get(name), merged.get(name)];
    if (old?.version === theirs?.version) continue;
    let note = '';
    if (old && !own) note = theirs ? ' Your draft still drops it.' : '';
    else if (own && own.version !== old?.version && own.version !== theirs?.version)
      note = ` You had chosen ${own.version}.`;

    if (!theirs) merged.delete(name);
    else if (own ?? !old) merged.set(name, theirs);
    const change = theirs
      ? `${old ? `moved from ${old.version} to` : 'was added at'} ${theirs.version}`
      : 'was dropped';
    news.push(`${name} ${change}.${note}`);
  }
  return { members: [...merged.values()], news };
}
