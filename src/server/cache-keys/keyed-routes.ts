import type { IncomingMessage } from 'node:http';
import { formatName } from '../../formats/names.js';
import { routeOf } from '../../platform/http/routes.js';
import { parseTrsId } from '../../protocols/trs/editions.js';
import { PREFIXES as TRS_PREFIXES } from '../../protocols/trs/trs-routes.js';
import type { GuardedRequest } from '../../registry/access/access.decorators.js';

type Naming = (request: GuardedRequest) => { owner?: unknown; name?: unknown } | undefined;

const inPath: Naming = ({ access }) => access.installable;
const inQuery: Naming = ({ query }) => query;
const inTrsId: Naming = ({ params }) => parseTrsId(String(params.id));

const INSTALLABLE = '/api/v1/installables/:owner/:name';
const REVISION = `${INSTALLABLE}/revisions/:version`;
const TRS_TOOLS = TRS_PREFIXES.map((prefix) => `/${prefix}/tools/:id`);
const TRS_VERSIONS = TRS_TOOLS.map((tool) => `${tool}/versions/:version`);

/** Each of these routes answers of one installable, which its request names in the way that is given. */
export const KEYED_ROUTES = new Map([
  ...routes(inPath, [INSTALLABLE, '/api/v1/installables/:installableId', `${INSTALLABLE}/revisions`, REVISION]),
  ...routes(inPath, [REVISION], ['/archive', '/files', '/files/*path', '/tools', '/signature']),
  ...routes(inPath, [REVISION], ['/install-plan', '/upgrade-path']),
  ...routes(inPath, ['/repos/:owner/:name'], ['', '/archive/:file']),
  ...routes(inPath, ['/api/repositories/:installableId'], ['', '/metadata']),
  ...routes(inPath, ['/repository/static/images/:installableId/*path']),
  ...routes(inQuery, ['/api/repositories/'], ['get_repository_revision_install_info', 'install_info']),
  ...routes(inQuery, ['/api/repositories/'], ['get_ordered_installable_revisions', 'updates']),
  ...routes(inQuery, ['/repository/'], ['previous_changeset_revisions', 'updated_changeset_revisions']),
  ...routes(inQuery, ['/repository/'], ['next_installable_changeset_revision', 'get_changeset_revision_and_ctx_rev']),
  ...routes(
    inQuery,
    ['/repository/get_'],
    ['ctx_rev', 'repository_dependencies', 'tool_dependencies', 'repository_type'],
  ),
  ...routes(
    inPath,
    ['/v2/:owner/:name', '/v2/by/id/:installableId'],
    ['/tags/list', '/manifests/:reference', '/blobs/:digest'],
  ),
  ...routes(inTrsId, TRS_TOOLS, ['', '/versions']),
  ...routes(inTrsId, TRS_VERSIONS, ['', '/:type/descriptor', '/:type/descriptor/*path']),
  ...routes(inTrsId, TRS_VERSIONS, ['/:type/tests', '/:type/files', '/containerfile']),
]);

export function keyOfReply(request: IncomingMessage): string | undefined {
  const { owner, name } = KEYED_ROUTES.get(routeOf(request))?.(request as GuardedRequest) ?? {};
  // With an empty name, `get_ordered_installable_revisions` goes by an id instead.
  if (!owner || !name || typeof owner !== 'string' || typeof name !== 'string') return undefined;
  return formatName({ owner, name }).toLowerCase();
}

function routes(naming: Naming, starts: readonly string[], ends: readonly string[] = ['']): [string, Naming][] {
  return starts.flatMap((start) => ends.map((end): [string, Naming] => [start + end, naming]));
}
