import type { Resolution, ResolvedRevision, WantedRequest } from '../../discovery/locks/locks.schemas.js';
import type { Finding, Warning } from '../../formats/errors/shed-error.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import type { Client } from '../client.js';
import { isAnswerTo } from '../log/answers.js';

const WANTED_PER_REQUEST = 4000;
const UNANSWERED: Finding = { code: 'checksum-mismatch', message: "The shed's answer lacks a revision." };

type Outcome = { wish: Wanted; name: RevisionName | null; warnings: Warning[] } & (
  { revision: ResolvedRevision; problem?: undefined } | { revision?: undefined; problem: Finding<string> }
);

export interface Resolved {
  /** The URL is the shed's public one. */
  url: string;
  /** Each wish has one outcome, in the same order. `name` is set even where the revision cannot be installed. */
  outcomes: Outcome[];
  found: { wish: Wanted; revision: ResolvedRevision; warnings: Warning[] }[];
  missing: { wish: Wanted; problem: Finding<string> }[];
  warnings: Finding<string>[];
  /** The revisions that were found, and all that they need, are keyed by `owner/name@version`. */
  revisions: Map<string, ResolvedRevision>;
}

export async function resolve(client: Client, wanted: readonly Wanted[]): Promise<Resolved> {
  let url = client.url;
  const [answers, revisions] = [new Map<string, Resolution['results'][number]>(), new Map<string, ResolvedRevision>()];
  const keyOf = (wish: Wanted): string => JSON.stringify(requestFor(wish));
  const requests = distinct(wanted.map(requestFor));
  for (let start = 0; start < requests.length; start += WANTED_PER_REQUEST) {
    const batch = requests.slice(start, start + WANTED_PER_REQUEST);
    const reply = await client.ask<Resolution>('/locks/resolve', { wanted: batch });
    url = reply.url;
    for (const revision of reply.revisions) revisions.set(formatName(revision), revision);
    for (const [index, result] of reply.results.entries()) answers.set(keyOf(batch[index] ?? {}), result);
  }
  const outcomes = wanted.map((wish): Outcome => {
    const { revision: name = null, problem, warnings = [] } = answers.get(keyOf(wish)) ?? {};
    const revision = name && revisions.get(formatName(name));
    const common = { wish, name, warnings: warnings as Warning[] };
    if (name && !isAnswerTo(wish, revision ?? name))
      return { ...common, problem: { ...UNANSWERED, message: `The shed answers with ${formatName(name)}.` } };
    return revision && !problem ? { ...common, revision } : { ...common, problem: problem ?? UNANSWERED };
  });
  // A revision that nothing leads to would get into a lock, and be installed from there.
  const needed = new Set(outcomes.flatMap(({ revision }) => (revision ? formatName(revision) : [])));
  for (const label of needed) {
    const { members = [], dependencies = [] } = revisions.get(label) ?? {};
    for (const pin of [...members, ...dependencies]) needed.add(formatName(pin));
  }
  for (const label of revisions.keys()) if (!needed.has(label)) revisions.delete(label);
  const once = [...new Map(outcomes.map((outcome) => [wishKey(outcome.wish), outcome])).values()];
  return {
    ...{ url, revisions, outcomes },
    found: once.flatMap(({ wish, revision, warnings }) => (revision ? { wish, revision, warnings } : [])),
    missing: once.flatMap(({ wish, problem }) => (problem ? { wish, problem } : [])),
    warnings: distinct([...otherSheds(wanted, [url, client.url]), ...once.flatMap(({ warnings }) => warnings)]),
  };
}

function requestFor({ owner, name, version, toolId, toolVersion }: Wanted): WantedRequest {
  return { owner, name, version, toolId, toolVersion };
}

/** Wishes that differ only in where they stand are one wish. */
function wishKey(wish: Wanted): string {
  return JSON.stringify({ ...wish, origin: undefined });
}

function otherSheds(wanted: readonly Wanted[], ownUrls: readonly string[]): Finding[] {
  const others = wanted.flatMap(({ shed }) => (shed && !ownUrls.some((url) => sameShed(url, shed)) ? shed : []));
  return others.map((shed) => ({
    code: 'other-shed',
    message: `Tools of ${shed} were looked up by name in ${ownUrls[0] ?? ''}. Galaxy gives them other ids from there.`,
  }));
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
