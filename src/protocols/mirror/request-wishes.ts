/** Each protocol names repositories and revisions in its own way. A malformed name is left for its route to refuse. */
import type { Request } from 'express';
import { CheckRequest, ResolveRequest, type WantedRequest } from '../../discovery/locks/locks.schemas.js';
import { NULL_NODE } from '../../formats/mercurial/nodes.js';
import { readCommand } from '../../formats/mercurial/wire.js';
import {
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  asChangesetId,
  formatName,
  LATEST,
  versionProblem,
} from '../../formats/names.js';
import type { Wish } from '../../ingest/upstream/wishes.js';
import { routeOf } from '../../platform/http/routes.js';
import { EnvironmentRequest } from '../exports/exports.schemas.js';
import { parseTrsId } from '../trs/editions.js';

type Part = Pick<Wish, 'kind' | 'selector'>;
type Named = { owner?: unknown; name?: unknown };

const REPOSITORY: Part = { kind: 'repository', selector: '' };
const EVERY_REVISION: Part = { kind: 'latest', selector: '' };
const MAX_CHANGESETS = 10;

/** Returns the wishes of each entry, if the route answers its entries one by one. */
export function wishesByEntry(request: Request): Wish[][] | undefined {
  switch (routeOf(request)) {
    case '/api/v1/locks/resolve':
      return ResolveRequest.safeParse(request.body).data?.wanted.map(ofWanted);
    case '/api/v1/locks/check':
      return CheckRequest.safeParse(request.body).data?.pins.map((pin) => {
        const [, owner, name, version = ''] = /^([^/]+)\/([^@]+)@(.+)$/s.exec(pin) ?? [];
        return wishes({ owner, name }, [ofVersion(version)]);
      });
    default:
      return undefined;
  }
}

export function wishesOf(request: Request): Wish[] {
  const route = routeOf(request);
  if (request.method === 'POST') return inBody(route, request.body);
  const params = request.params as Partial<Record<string, string>>;
  if (route === '/repos/:owner/:name') return wishes(params, ofMercurial(request));
  if (route.startsWith('/ga4gh/') || route.startsWith('/api/ga4gh/')) return ofTrs(params);
  if (/^\/(api\/repositories|repository)(\/|$)/.test(route)) return wishes(request.query, [ofToolShed(route, request)]);
  const { version, from, to, file, reference } = params;
  if (file !== undefined) return wishes(params, [ofChangeset(file.replace(/\.tar\.gz$/, ''))]);
  // An OCI tag escapes its version, and a digest names none, so both want all that there is.
  if (reference !== undefined) return wishes(params, [EVERY_REVISION]);
  const versions = [version, from, to].filter((each) => each !== undefined);
  return wishes(params, versions.length > 0 ? versions.map(ofVersion) : [REPOSITORY]);
}

function wishes({ owner, name }: Named, parts: Part[]): Wish[] {
  if (typeof owner !== 'string' || typeof name !== 'string') return [];
  if (anyOwnerNameProblem(owner) ?? anyInstallableNameProblem(name)) return [];
  const spelled = /[A-Z]/.test(owner + name) ? formatName({ owner, name }) : undefined;
  return parts.map((part) => ({ owner: owner.toLowerCase(), name: name.toLowerCase(), spelled, ...part }));
}

function ofVersion(version: string): Part {
  if (version === LATEST) return EVERY_REVISION;
  return versionProblem(version) ? REPOSITORY : { kind: 'revision', selector: version };
}

/** An importer names the null changeset to ask about the repository alone. */
function ofChangeset(text: unknown): Part {
  const id = typeof text === 'string' ? asChangesetId(text.trim()) : null;
  return id === null || NULL_NODE.startsWith(id) ? REPOSITORY : { kind: 'revision', selector: id };
}

function ofTool(id: string, version: string | undefined): Part {
  if (version === undefined || versionProblem(version) || versionProblem(id)) return EVERY_REVISION;
  return { kind: 'tool', selector: `${id}/${version}` };
}

/** Ephemeris and Planemo take the last of the ordered revisions for the latest. */
function ofToolShed(route: string, { query }: Request): Part {
  return route.endsWith('/get_ordered_installable_revisions') ? EVERY_REVISION : ofChangeset(query.changeset_revision);
}

/** The nodes of `known` and `common` are the client's own, so they are no wishes. */
function ofMercurial(request: Request): Part[] {
  const { name, args } = readCommand(/\?(.*)/.exec(request.url)?.[1] ?? '', (header) => request.get(header));
  const keys = (args.get(name === 'lookup' ? 'key' : 'heads') ?? '').toLowerCase().split(' ').slice(0, MAX_CHANGESETS);
  const changesets = keys.filter((key) => /^[0-9a-f]{1,40}$/.test(key) && !/^0{12,}$/.test(key));
  return changesets.length > 0 ? changesets.map((selector) => ({ kind: 'changeset', selector })) : [REPOSITORY];
}

function ofTrs({ id = '', version }: Partial<Record<string, string>>): Wish[] {
  const named = parseTrsId(id);
  if (!named) return [];
  if (named.toolId !== undefined) return wishes(named, [ofTool(named.toolId, version)]);
  return wishes(named, [ofVersion(version ?? LATEST)]);
}

function ofWanted(wanted: WantedRequest): Wish[] {
  const { version, toolId, toolVersion } = wanted;
  const parts = toolId === undefined ? [] : [ofTool(toolId, toolVersion)];
  // A workflow's step may pin a changeset and name a tool version that only a later one has.
  const withVersion = [ofVersion(version ?? LATEST), ...(toolVersion === undefined ? [] : parts)];
  return wishes(wanted, version === undefined && toolId !== undefined ? parts : withVersion);
}

/** Galaxy's one POST names only the pins of what it has been given, which are here. */
function inBody(route: string, body: unknown): Wish[] {
  const revisions = route === '/api/v1/environments' ? EnvironmentRequest.safeParse(body).data?.revisions : [];
  return (revisions ?? []).flatMap((each) => wishes(each, [ofVersion(each.version)]));
}
