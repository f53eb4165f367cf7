/** All that is chosen and typed in the builder. Each user has a draft for each suite, which outlasts Back and a reload. */
import { ref, watch } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import type { InstallableRef, InstallableType, RevisionRef } from '../../api/types';
import { fullName, isForGalaxy, parseName, TYPE_NAMES } from '../../format';
import { readStored, store } from '../../storage';
import { listRevisions } from '../installable/context';
import { mergeMembers } from './merge-members';

/** A suite's head is its latest revision or, while it has none, its newest. */
interface Head {
  version?: string;
  isLatest: boolean;
  members: RevisionRef[];
}

export interface Draft {
  user: string;
  /** The source is `owner/name` for a draft that follows that suite's head, `owner/name@version`, or empty. */
  source: string;
  /** The draft will be a revision of the target. Without one, a new suite is made of `planned`. */
  target?: InstallableRef;
  planned: InstallableRef & { synopsis: string };
  /** The members take account of the target up to this head. */
  seen?: Head;
  /** The news says what was last taken in from a later head. */
  news?: string[];
  members: RevisionRef[];
  version: string;
  message: string;
  isPrivate: boolean;
}

export type Identity = Pick<Draft, 'user' | 'source'>;

function blank({ user, source }: Identity): Draft {
  const planned = { owner: user, name: '', synopsis: '' };
  return { user, source, planned, members: [], version: '', message: '', isPrivate: false };
}

const keyOf = ({ user, source }: Identity): string => `suite-draft ${user} ${source}`;
const NONE = { user: '', source: '' };

export const draft = ref(blank(NONE));
// Only a change is stored, so merely looking at a suite leaves no draft behind.
watch(draft, (now, before) => now === before && save(now), { deep: true, flush: 'sync' });

function save(changed: Draft): void {
  store('sessionStorage', keyOf(changed), changed);
}

function stored(identity: Identity): Draft | undefined {
  // A browser may refuse to store anything, and the last draft then lasts until a reload.
  const inMemory = keyOf(draft.value) === keyOf(identity) ? draft.value : undefined;
  return (readStored('sessionStorage', keyOf(identity)) as Draft | undefined) ?? inMemory;
}

export function forgetDraft(): void {
  store('sessionStorage', keyOf(draft.value), undefined);
  draft.value = blank(NONE);
}

/** Returns the user's draft for that source, brought up to date, or else a new one. */
export async function openDraft({ user, source }: Identity): Promise<Draft> {
  if (!source) return stored({ user, source }) ?? blank({ user, source });

  const { version: asked, ...name } = parseName(source);
  const { suite, mayPublish, head } = await loadSuite(name);
  const from = asked === 'latest' || asked === head.version ? undefined : asked;
  const identity = { user, source: from ? `${fullName(suite)}@${from}` : fullName(suite) };
  const target = mayPublish ? suite : undefined;
  const earlier = stored(identity);
  if (earlier) return caughtUp({ ...earlier, target }, head);

  const start = from ? await loadRevision({ ...suite, version: from }) : head;
  return { ...blank(identity), target, seen: head, members: start.members.map(pinOf), isPrivate: start.isPrivate };
}

/** Tells whether the target has another head than the one that the draft has seen. */
export async function isBehind({ target, seen }: Draft): Promise<boolean> {
  return !!target && (await loadSuite(target)).head.version !== seen?.version;
}

export async function catchUp(): Promise<void> {
  const current = draft.value;
  if (current.target) Object.assign(current, caughtUp(current, (await loadSuite(current.target)).head));
}

function caughtUp(stale: Draft, head: Head): Draft {
  if (!stale.target || head.version === stale.seen?.version) return { ...stale, seen: head };
  const fresh = {
    ...stale,
    ...mergeMembers(stale.members, stale.seen?.members ?? [], head.members.map(pinOf)),
    seen: head,
  };
  save(fresh);
  return fresh;
}

interface Start {
  members: RevisionRef[];
  isPrivate: boolean;
}

async function loadSuite(
  name: InstallableRef,
): Promise<{ suite: InstallableRef; mayPublish: boolean; head: Head & Start }> {
  const { owner, name: ownName, type, role, latest } = await bodyOf(api.GET('/installables/{owner}/{name}', at(name)));
  const suite = { owner, name: ownName };
  if (type !== 'suite') throw new Error(`${fullName(suite)} is not a suite. Its type is ${TYPE_NAMES[type]}.`);
  const version = latest ?? (await listRevisions(suite)).find(({ quarantined }) => !quarantined)?.version;
  const start = version ? await loadRevision({ ...suite, version }) : { members: [], isPrivate: false };
  return { suite, mayPublish: role !== null, head: { ...start, version, isLatest: latest !== null } };
}

async function loadRevision(name: RevisionRef): Promise<Start> {
  const revision = await bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}', at(name)));
  return { members: revision.members.map(pinOf), isPrivate: !revision.public && !revision.held };
}

function pinOf({ owner, name, version }: RevisionRef): RevisionRef {
  return { owner, name, version };
}

type Candidate = InstallableRef & { type: InstallableType; latest: string | null };

export function isMember(candidate: InstallableRef): boolean {
  return draft.value.members.some((member) => fullName(member) === fullName(candidate));
}

export function canJoin(candidate: Candidate): boolean {
  const { target } = draft.value;
  return (
    candidate.latest !== null && isForGalaxy(candidate.type) && (!target || fullName(target) !== fullName(candidate))
  );
}

export function addMember(candidate: Candidate): void {
  const { owner, name, latest } = candidate;
  if (latest && canJoin(candidate) && !isMember(candidate)) draft.value.members.push({ owner, name, version: latest });
}

export function removeMember(member: InstallableRef): void {
  draft.value.members = draft.value.members.filter((other) => fullName(other) !== fullName(member));
}
