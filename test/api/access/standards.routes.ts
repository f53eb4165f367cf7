import type { RouteTable } from './audiences.js';

const below = (prefixes: string[], paths: string[]) => prefixes.flatMap((prefix) => paths.map((path) => prefix + path));

const TRS_VERSION = '/tools/:id/versions/:version';
const TRS = [
  ...['/service-info', '/toolClasses', '/tools', '/tools/:id', '/tools/:id/versions'],
  ...below([TRS_VERSION], ['', '/containerfile']),
  ...below([`${TRS_VERSION}/:type`], ['/descriptor', '/descriptor/*path', '/tests', '/files']),
];

const READS = [
  ...below(
    ['/api/v1/installables/:owner/:name/revisions/:version'],
    ['/citation', '/credits', '/sbom', '/environment', '/addresses'],
  ),
  ...below(['/ga4gh/trs/v2', '/api/ga4gh/trs/v2'], TRS),
  '/v2',
  ...below(['/v2/:owner/:name', '/v2/by/id/:installableId'], ['/tags/list', '/manifests/:reference', '/blobs/:digest']),
];

export default {
  ...Object.fromEntries(READS.map((path) => [`GET ${path}`, 'everyone' as const])),
  'POST /api/v1/environments': 'everyone',
  'GET /api/v1/toolinfo.json': 'everyone',
  'GET /aiidalab/api/v1/apps_index.json': 'everyone',
  'GET /aiidalab/api/v1/apps/:app.json': 'everyone',
} satisfies RouteTable;
