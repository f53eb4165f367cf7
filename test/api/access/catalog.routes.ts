import type { RouteTable } from './audiences.js';

export default {
  'GET /api/v1/changes': 'everyone',
  'GET /api/v1/changes.atom': 'everyone',
  'POST /api/v1/locks/resolve': 'everyone',
  'POST /api/v1/locks/check': 'everyone',
  'PUT /api/v1/owners/:owner/controller': 'siteAdmin',

  'GET /api/v1/installables/:owner/:name/record': 'everyone',
  'PATCH /api/v1/installables/:owner/:name/annotations': 'people',
  'GET /api/v1/vocabularies': 'everyone',
  'PUT /api/v1/vocabularies/:vocabulary/:term': 'siteAdmin',
  'DELETE /api/v1/vocabularies/:vocabulary/:term': 'siteAdmin',

  'GET /api/v1/edits': 'everyone',
  'GET /api/v1/edits.atom': 'everyone',
  'GET /api/v1/edits/:edit': 'everyone',
  'GET /api/v1/edits/:edit/diff': 'everyone',
  // What follows depends on the edit or the list; see test/catalog.
  'POST /api/v1/edits/:edit/revert': 'signedIn',
  'POST /api/v1/edits/:edit/undo': 'signedIn',
  'PUT /api/v1/edits/:edit/hidden': 'moderators',
  'DELETE /api/v1/edits/:edit/hidden': 'moderators',
  'PUT /api/v1/edits/:edit/patrolled': 'moderators',

  'GET /api/v1/lists': 'everyone',
  'POST /api/v1/lists': 'people',
  'GET /api/v1/lists/:list': 'everyone',
  'PATCH /api/v1/lists/:list': 'people',
  'DELETE /api/v1/lists/:list': 'people',
  'PUT /api/v1/lists/:list/items/:owner/:name': 'people',
  'DELETE /api/v1/lists/:list/items/:owner/:name': 'people',
  'PUT /api/v1/lists/:list/featured': 'siteAdmin',
  'DELETE /api/v1/lists/:list/featured': 'siteAdmin',
  'POST /api/v1/lists/:list/suite': 'publishers',
  'GET /api/v1/lists/:list/tool-list': 'everyone',
  'GET /api/v1/me/favourites': 'people',
  'GET /api/v1/me/favourites/:owner/:name': 'people',
  'PUT /api/v1/me/favourites/:owner/:name': 'people',
  'DELETE /api/v1/me/favourites/:owner/:name': 'people',

  'GET /api/v1/guides': 'everyone',
  'PUT /api/v1/guides': 'siteAdmin',
  'DELETE /api/v1/guides': 'siteAdmin',
} satisfies RouteTable;
